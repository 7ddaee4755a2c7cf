package squeeze.io.internal.run;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import squeeze.io.cluster.Cluster;
import squeeze.io.internal.input.model.ModelFile;
import squeeze.io.options.Options;
import squeeze.io.options.Verb;

/**
 * One use of a verb.
 *
 * @param file the model's keys, for those that only this verb needs, and where to warn
 */
public record Call(
    Verb verb, Options options, ModelFile file, Optional<Cluster> cluster, WarmStart warm) {
  /** Takes a call that stands alone. */
  public Call(Verb verb, Options options, ModelFile file, Optional<Cluster> cluster) {
    this(verb, options, file, cluster, WarmStart.NONE);
  }

  /**
   * Warns that this verb makes no use of a key or a section, if the model has it.
   *
   * @param misleads whether the answer could be mistaken for one that uses it. Otherwise a file may
   *     well have the key for another verb, and only one that is set for this run is warned of
   */
  public void passesOver(String key, boolean misleads, String use) {
    List<String> keys =
        Stream.concat(
                Stream.of(key).filter(file::has),
                file.keysUnder(key).stream().map(own -> key + "." + own))
            .toList();
    if (keys.stream().anyMatch(own -> misleads || file.isOverridden(own))) {
      file.reading.warn(
          verb.word()
              + " makes no use of "
              + (file.has(key) ? key : "[" + key + "]")
              + " here; it is for "
              + use);
    }
  }
}
