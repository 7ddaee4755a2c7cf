package squeeze.spark;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import squeeze.io.internal.Request;
import squeeze.io.internal.Session;

/** A request with the contents of its input files, so that executors need no shared file system. */
final class Parcel implements Serializable {
  /** Each executor unpacks a parcel once. */
  private static final Map<UUID, Request> UNPACKED = new ConcurrentHashMap<>();

  private final UUID id = UUID.randomUUID();
  private final String verb;
  private final String input;
  private final Map<String, List<String>> options;
  private final Map<String, byte[]> files = new HashMap<>();

  /** Packs the files that a session has read. */
  Parcel(Session session) {
    verb = session.request.verb();
    input = session.request.input().toString();
    options = new TreeMap<>(session.request.options());
    options.keySet().removeAll(Set.of("out", "time-limit"));
    try {
      for (Path file : session.inputs().keySet()) {
        files.put(file.toString(), Files.readAllBytes(file));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the request, reading from local copies of its files. */
  Request request() {
    return UNPACKED.computeIfAbsent(id, unused -> unpack());
  }

  private Request unpack() {
    Map<Path, Path> copies = new HashMap<>();
    try {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        Path folder = Files.createTempDirectory("squeeze-input");
        Path copy =
            Files.write(folder.resolve(Path.of(file.getKey()).getFileName()), file.getValue());
        folder.toFile().deleteOnExit();
        copy.toFile().deleteOnExit();
        copies.put(Path.of(file.getKey()), copy);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Request(
        verb,
        Path.of(input),
        options,
        Optional.empty(),
        () -> false,
        line -> {},
        path -> copies.getOrDefault(path, path));
  }
}
