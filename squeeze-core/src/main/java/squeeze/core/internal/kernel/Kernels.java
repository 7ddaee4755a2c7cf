package squeeze.core.internal.kernel;

import java.util.Optional;

/**
 * Chooses each thread's kernel.
 *
 * <p>Vector code is slower than scalar code until the JIT has compiled it, which takes longer than
 * a small problem does. So a process starts on the scalar kernel, and changes over once it has
 * spent about as long there as the change costs. The system property {@code squeeze.kernel} can pin
 * {@code scalar} or {@code vector}.
 */
public final class Kernels {
  private static final String MODULE = "jdk.incubator.vector";
  private static final String CHOICE = System.getProperty("squeeze.kernel", "auto");
  private static final ThreadLocal<Kernel> SCALAR = ThreadLocal.withInitial(ScalarKernel::new);
  private static final ThreadLocal<Kernel> FASTEST =
      ThreadLocal.withInitial(() -> vector().orElseGet(ScalarKernel::new));

  /** Elements left before changing over. A lost update only delays that, so no lock is needed. */
  private static long allowance = CHOICE.equals("vector") ? 0 : 6_000_000;

  private Kernels() {}

  /** Returns this thread's kernel, for a job on about so many array elements. */
  public static Kernel get(long elements) {
    if (allowance <= 0) {
      return FASTEST.get();
    }
    if (!CHOICE.equals("scalar")) {
      allowance -= elements;
    }
    return SCALAR.get();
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
