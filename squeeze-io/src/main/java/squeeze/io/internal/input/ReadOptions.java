package squeeze.io.internal.input;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;

/** The keys under {@code [read]}, which settle what a table itself leaves open. */
public record ReadOptions(Optional<Charset> encoding, Optional<Character> decimal) {
  /** The keys. */
  public static final List<String> KEYS = List.of("read.encoding", "read.decimal");

  /** Reads the keys. */
  public static ReadOptions of(ModelFile model) {
    Optional<Charset> encoding = Optional.empty();
    if (model.has("read.encoding")) {
      try {
        encoding = Optional.of(Charset.forName(model.text("read.encoding")));
      } catch (IllegalArgumentException e) {
        throw model.wrong("read.encoding", "an encoding such as \"windows-1250\"");
      }
    }
    return new ReadOptions(
        encoding,
        model.has("read.decimal")
            ? Optional.of(model.word("read.decimal", List.of(".", ",")).charAt(0))
            : Optional.empty());
  }
}
