package squeeze.core.internal.kernel;

import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Chooses each thread's kernel.
 *
 * <p>Vector code is far slower than scalar code until the JIT has compiled it, which takes longer
 * than a small problem does. So a process starts on the scalar kernel. Once it has done enough work
 * there, a background thread exercises the vector kernel until that is the faster, and then all
 * threads change over. The system property {@code squeeze.kernel} can pin {@code scalar} or {@code
 * vector}.
 */
public final class Kernels {
  private static final String MODULE = "jdk.incubator.vector";
  private static final String CHOICE = System.getProperty("squeeze.kernel", "auto");
  private static final ThreadLocal<Kernel> SCALAR = ThreadLocal.withInitial(ScalarKernel::new);
  private static final ThreadLocal<Kernel> FASTEST =
      ThreadLocal.withInitial(() -> vector().orElseGet(ScalarKernel::new));

  private static final AtomicBoolean WARMING = new AtomicBoolean(!CHOICE.equals("auto"));

  /** Elements left before warming up. A lost update only delays that, so no lock is needed. */
  private static long allowance = 15_000_000;

  private static volatile boolean warm = CHOICE.equals("vector");

  private Kernels() {}

  /** Returns this thread's kernel, for a job on about so many array elements. */
  public static Kernel get(long elements) {
    if (warm) {
      return FASTEST.get();
    }
    if (allowance > 0) {
      allowance -= elements;
    } else if (!WARMING.get() && !WARMING.getAndSet(true)) {
      Thread thread = new Thread(() -> vector().ifPresent(Kernels::warmUp), "squeeze-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
    return SCALAR.get();
  }

  private static void warmUp(Kernel vector) {
    Kernel scalar = new ScalarKernel();
    long deadline = System.nanoTime() + 5_000_000_000L;
    for (int round = 0; System.nanoTime() - deadline < 0; round++) {
      exercise(vector, 2 * Kernel.WIDTH, 250);
      if (round >= 30) {
        if (exercise(vector, 512, 2) < exercise(scalar, 512, 2)) {
          break;
        }
        // It has been called often enough, and is waiting for the compiler, which needs the core.
        LockSupport.parkNanos(20_000_000);
      }
    }
    warm = true;
  }

  /** Runs every loop of a kernel, and returns the nanoseconds taken. */
  private static long exercise(Kernel kernel, int length, int times) {
    double[] x = new SplittableRandom(1).doubles(length, 1, 2).toArray();
    double[] row = new double[length];
    double[] level = new double[length];
    double[] inverse = new double[length];
    double[] out = new double[length];
    Power[] powers = {new Power(0.5), new Power(0.5), new Power(1.5)};
    long start = System.nanoTime();
    for (int time = 0; time < times; time++) {
      row[1] = time % 5 * 0.2;
      kernel.level(powers[time % 3], x, x, level, inverse);
      kernel.change(powers[time % 3], x, x, level, inverse, 1 - 2 * (time % 2), row);
      kernel.add(x, kernel.dot(x, row), row, out);
      kernel.addFour(x, kernel.excess(x, row), x, x, x, x, out);
      kernel.raise(out, x);
      kernel.rank(out, level, x);
      kernel.countAbove(x, level, out);
    }
    return System.nanoTime() - start;
  }

  /** Returns a new vector kernel, if this JVM and processor can run one. */
  static synchronized Optional<Kernel> vector() {
    try {
      if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
        // The launcher exports this package to us. Loading the module late, as the JDK does for
        // its agents, saves start-up time and the warning that --add-modules prints.
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, MODULE);
      }
      return Optional.of(
          Class.forName(Kernels.class.getPackageName() + ".VectorKernel")
              .asSubclass(Kernel.class)
              .getDeclaredConstructor()
              .newInstance());
    } catch (ReflectiveOperationException | LinkageError unavailable) {
      return Optional.empty();
    }
  }
}
