package squeeze.cli;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import squeeze.io.Job;
import squeeze.io.Result;
import squeeze.io.UnsavedResultException;
import squeeze.io.internal.Messages;

/** A verb on an input, with the values of its options. One that takes no value has "true". */
record Invocation(Verb verb, Path input, Map<Flag, List<String>> options) {
  /**
   * Reads a plain and correct command line. Loading picocli takes longer than a small job does, so
   * it is left for help, mistakes and anything unusual.
   */
  static Optional<Invocation> ofPlain(String[] args) {
    for (Verb verb : Verb.values()) {
      if (args.length > 1 && verb.word().equals(args[0])) {
        try {
          return ofPlain(verb, args);
        } catch (InvalidPathException e) {
          return Optional.empty();
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<Invocation> ofPlain(Verb verb, String[] args) {
    List<String> inputs = new ArrayList<>();
    Map<Flag, List<String>> options = new EnumMap<>(Flag.class);
    for (int at = 1; at < args.length; at++) {
      if (!args[at].startsWith("-")) {
        inputs.add(args[at]);
        continue;
      }
      String[] parts = args[at].split("=", 2);
      Flag flag = null;
      for (Flag own : verb.flags) {
        flag = parts[0].equals("--" + own.word()) ? own : flag;
      }
      if (flag == null || (options.containsKey(flag) && !flag.repeats())) {
        return Optional.empty();
      }
      String value;
      if (flag.label.isEmpty()) {
        value = parts.length == 1 ? "true" : "";
      } else {
        value = parts.length == 2 ? parts[1] : ++at < args.length ? args[at] : "";
      }
      if (value.isEmpty() || value.startsWith("-")) {
        return Optional.empty();
      }
      List<String> values = options.getOrDefault(flag, new ArrayList<>());
      values.add(flag.isPath() ? Path.of(value).toString() : value);
      options.put(flag, values);
    }
    return inputs.size() == 1
        ? Optional.of(new Invocation(verb, Path.of(inputs.get(0)), options))
        : Optional.empty();
  }

  private boolean isOn(Flag flag) {
    return options.getOrDefault(flag, List.of()).contains("true");
  }

  /** Runs the job, prints its result, and returns the exit code. */
  int run(Terminal terminal) throws IOException {
    Job job = Job.of(verb.word(), input).withCancellation(terminal.interrupted);
    if (!isOn(Flag.QUIET)) {
      job = job.withProgress(terminal::progress);
    }
    for (Map.Entry<Flag, List<String>> option : options.entrySet()) {
      if (option.getKey() != Flag.JSON && option.getKey() != Flag.QUIET) {
        for (String value : option.getValue()) {
          job = job.with(option.getKey().word(), value);
        }
      }
    }
    try {
      Result result = job.run();
      print(result, isOn(Flag.QUIET) && options.containsKey(Flag.OUT), terminal);
      return terminal.out.checkError()
          ? terminal.refuse("cannot write to standard output")
          : result.status().isSuccess() ? 0 : 3;
    } catch (UnsavedResultException e) {
      print(e.result(), false, terminal);
      throw e;
    }
  }

  private void print(Result result, boolean skipTables, Terminal terminal) throws IOException {
    terminal.clearProgress();
    if (isOn(Flag.JSON)) {
      result.writeJson(terminal.out);
    } else if (!skipTables) {
      terminal.out.print(result.toText());
    }
    terminal.out.flush();
    if (!isOn(Flag.QUIET)) {
      for (String warning : result.warnings()) {
        terminal.err.println("warning: " + Messages.printable(warning));
      }
    }
    if (!result.status().isSuccess()) {
      terminal.err.println("squeeze: " + Messages.printable(result.message()));
    }
  }
}
