package squeeze.io.internal.input;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import squeeze.io.InputException;
import squeeze.io.internal.Messages;

/** A text file split at one delimiter. */
record TextSource(Path file, String name, Charset charset, char delimiter) implements RowSource {
  private static final int MOST_COLUMNS = 100_000;

  @Override
  public void read(Visitor visitor) {
    long line = 0;
    try (Reader text = new InputStreamReader(Files.newInputStream(file), charset);
        CsvReader<CsvRecord> reader =
            CsvReader.builder()
                .fieldSeparator(delimiter)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(true)
                .build(
                    CsvRecordHandler.builder().maxFields(MOST_COLUMNS).build(),
                    Encodings.skipMark(text))) {
      for (CsvRecord record : reader) {
        line = record.getStartingLineNumber();
        if (!visitor.visit(line, record.getFields())) {
          return;
        }
      }
    } catch (CsvParseException e) {
      throw new InputException(
          name
              + ", after line "
              + line
              + ": a quote is misplaced or never closed, or a row is over the limit of "
              + MOST_COLUMNS
              + " columns or 16 million characters in a cell",
          e);
    } catch (IOException | UncheckedIOException e) {
      throw new InputException("cannot read " + name + ": " + Messages.reason(e), e);
    }
  }

  @Override
  public boolean favoursPoint() {
    return delimiter == ',';
  }
}
