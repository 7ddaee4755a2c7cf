package squeeze.io.internal.population;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.io.InputException;
import squeeze.io.Messages;

/**
 * Every answer of a run, kept under {@code --out} until the run ends. A search is a function of its
 * answers, so one that is started again retraces its steps at once, and ends as if it had never
 * stopped.
 */
public final class Journal {

  /** A run that is shorter than this, in nanoseconds, writes nothing. */
  private static final long SAVE_EVERY = 2_000_000_000L;

  private final @Nullable Path file;
  private final Map<Long, double[]> known = new HashMap<>();
  private final StringBuilder unsaved = new StringBuilder();
  private long lastSaved = System.nanoTime();
  private long resumed;

  /** Whether the file has its first line, and why it lacks some answers, if it does. */
  private boolean isBegun;

  private String failure = "";

  /** Reads any journal in a folder, which must be of the inputs that have this fingerprint. */
  public Journal(Optional<Path> folder, String verb, Supplier<String> fingerprint) {
    String format = "squeeze " + verb + ", format 1, ";
    file = folder.map(own -> own.resolve(verb + ".journal")).orElse(null);
    String header = file == null ? "" : format + fingerprint.get();
    if (file == null || !Files.exists(file)) {
      unsaved.append(header);
      return;
    }
    try {
      List<String> lines = Files.readAllLines(file, StandardCharsets.ISO_8859_1);
      String first = lines.isEmpty() ? "" : lines.get(0);
      if (lines.size() <= 1 && (format.startsWith(first) || first.startsWith(format))) {
        // It holds no answer, as when the disk was full.
        unsaved.append(header);
        return;
      }
      isBegun = true;
      if (!first.equals(header)) {
        throw new InputException(
            "--out: "
                + file
                + " is of an unfinished run on other inputs or options; choose another folder, or"
                + " delete that file to start again");
      }
      lines.stream().skip(1).map(line -> line.split(" ", -1)).forEach(this::restore);
    } catch (IOException e) {
      throw new InputException("--out: cannot read " + file + ": " + Messages.reason(e), e);
    }
  }

  /**
   * A line is a key, the numbers' bits and a check on them, so that one which a crash has cut short
   * is passed over.
   */
  private void restore(String[] words) {
    if (words.length >= 2 && Stream.of(words).allMatch(word -> word.matches("[0-9a-f]{1,16}"))) {
      long[] bits = Stream.of(words).mapToLong(word -> Long.parseUnsignedLong(word, 16)).toArray();
      double[] numbers =
          Arrays.stream(bits, 1, bits.length - 1).mapToDouble(Double::longBitsToDouble).toArray();
      if (check(bits[0], numbers) == bits[bits.length - 1]) {
        known.put(bits[0], numbers);
      }
    }
  }

  private static long check(long key, double[] numbers) {
    return Strata.mix(key + Arrays.hashCode(numbers));
  }

  /**
   * Returns the answer that an earlier run saved under a key, or else does the work. Several
   * threads may ask at once.
   */
  public double[] answer(long key, Supplier<double[]> work) {
    double[] numbers = saved(key);
    if (numbers == null) {
      numbers = work.get();
      note(key, numbers);
    }
    return numbers;
  }

  /** Returns a key for some numbers. */
  public static long key(double[] numbers) {
    return Arrays.stream(numbers)
        .mapToLong(Double::doubleToLongBits)
        .reduce(1, (key, bits) -> Strata.mix(key + bits));
  }

  private synchronized double @Nullable [] saved(long key) {
    double[] numbers = known.remove(key);
    resumed += numbers == null ? 0 : 1;
    return numbers;
  }

  private synchronized void note(long key, double[] numbers) {
    if (file != null) {
      LongStream bits =
          Stream.of(
                  LongStream.of(key),
                  Arrays.stream(numbers).mapToLong(Double::doubleToLongBits),
                  LongStream.of(check(key, numbers)))
              .flatMapToLong(some -> some);
      unsaved.append(bits.mapToObj(Long::toHexString).collect(Collectors.joining(" ", "\n", "")));
    }
    if (System.nanoTime() - lastSaved > SAVE_EVERY) {
      save();
    }
  }

  /** Returns how many answers came from an earlier run. */
  public long resumed() {
    return resumed;
  }

  private void save() {
    finish(false);
  }

  /** Returns why the last save failed, if it did. The run goes on without it. */
  public Optional<String> failure() {
    return Optional.of(failure).filter(text -> !text.isEmpty());
  }

  /** Saves what is new, or once the run has ended removes the file. */
  public void finish(boolean hasEnded) {
    try {
      if (file != null && hasEnded) {
        Files.deleteIfExists(file);
      } else if (file != null) {
        Files.createDirectories(file.toAbsolutePath().getParent());
        Files.writeString(
            file,
            unsaved,
            StandardOpenOption.CREATE,
            isBegun ? StandardOpenOption.APPEND : StandardOpenOption.TRUNCATE_EXISTING);
        isBegun = true;
      }
      unsaved.setLength(0);
      failure = "";
    } catch (IOException e) {
      failure =
          "--out: cannot "
              + (hasEnded ? "remove " : "save the progress to ")
              + file
              + ": "
              + Messages.reason(e);
    }
    lastSaved = System.nanoTime();
  }
}
