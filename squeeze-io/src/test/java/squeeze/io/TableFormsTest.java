package squeeze.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tables as people really save them give the clean file's result, or name the key that settles
 * them.
 */
class TableFormsTest {
  private Folder folder;

  @Test
  void aRowOfTotalsIsWarnedOf() {
    folder.write("agents.csv", "agent,type\nx,1\ny,2\nTotal,3\n");
    assertThat(folder.run("simulate", "ces.toml", "agents", "agents.csv").warnings())
        .singleElement()
        .asString()
        .contains("\"Total\" is read as data");
  }

  private Map<String, List<List<Object>>> clean;

  @BeforeEach
  void readCleanFiles(@TempDir Path path) {
    folder = new Folder(path);
    clean = policy();
  }

  private Map<String, List<List<Object>>> policy(String... options) {
    return Folder.cells(folder.run("policy", "ces.toml", options));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "item\tfixed_cost\r\nCôte\t1234.5\r\nNA\t0.25\r\nUS\t2",
        "item;fixed_cost\nCôte;1.234,5\nNA;0,25\nUS;2\n",
        "sep=;\nitem;fixed_cost\nCôte;1\u00a0234,50\nNA;25 %\nUS;2E+00\n",
        "item,fixed_cost\rCôte,\"1,234.5\"\rNA,25%\rUS,+2.\r",
        "item|fixed_cost\nCôte|1'234.5\nNA|.25\nUS|2\n",
        " ITEM , Fixed Cost \n Côte ,1234.5 \n\"NA\", 0.25\nUS\u00a0, \"2\"\n",
        """
        Costs of plants, 2014
        Source: our "survey"
        ,
        item,fixed_cost,,

        Côte,1234.5,,
        ,,,
        NA,0.25
        US,2
        ,
        """,
        "note,fixed_cost,item\n\"a, b\nc\",1234.5,Côte\n,0.25,NA\nx,2,US\n",
        ",item,fixed_cost\n0,Côte,1234.5\n1,NA,0.25\n2,US,2\n",
        "\"\",\"fixed_cost\"\n\"Côte\",1234.5\n\"NA\",0.25\n\"US\",2\n",
        "\"item\"\t\"fixed_cost\"\n\"1\"\t\"Côte\"\t1234.5\n\"2\"\t\"NA\"\t0.25\n\"3\"\t\"US\"\t2\n"
      })
  void layoutsAndNotations(String items) {
    folder.write("items.csv", items);
    assertThat(policy()).isEqualTo(clean);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "windows-1252, false"
  })
  void encodings(String charset, boolean mark) {
    String start = mark ? "\ufeff" : "";
    folder
        .write("items.csv", (start + Folder.ITEMS).getBytes(Charset.forName(charset)))
        .write("ces.toml", (start + Folder.CES).getBytes(Charset.forName(charset)));
    assertThat(policy()).isEqualTo(clean);
  }

  @Test
  void aCodePageIsWarnedOfAndCanBeNamed() {
    folder.write("items.csv", Folder.ITEMS.getBytes(Charset.forName("IBM850")));
    assertThat(policy("set", "read.encoding=IBM850")).isEqualTo(clean);
    folder.write("items.csv", Folder.ITEMS.getBytes(StandardCharsets.ISO_8859_1));
    assertThat(folder.run("policy", "ces.toml").warnings())
        .singleElement()
        .asString()
        .contains("read.encoding");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "item,market,value\nCôte,North East,1.5\nNA,north  east,0.125\nna,SOUTH,1\nus,South,4\n",
        """
        Market;Item;Potential
        South;US;4
        South;NA;1
        North East;NA;0,125
        North East;Co\u0302te;1,500
        """,
        "Unnamed: 0,item,South,North.East,comment\n0,US,4,0,big\n1,CÔTE,0,1.5,\n2,NA,1,0.125,\n",
        ",North East,South\nCôte,1.500,0\nNA,0.125,1\nUS,0,4\n"
      })
  void matricesWideAndLong(String potentials) {
    folder.write("potentials.csv", potentials);
    assertThat(policy()).isEqualTo(clean);
  }

  @Test
  void anAmbiguousMarkNamesItsKey() {
    folder.write("markets.csv", "market;size\nNorth East;2.000\nSouth;150%\n");
    assertThatThrownBy(this::policy)
        .hasMessageContaining("line 2")
        .hasMessageContaining("read.decimal");
    folder
        .write("items.csv", Folder.ITEMS.replace(",", ";").replace(".", ","))
        .write("potentials.csv", "item;North East;South\nCôte;1,5;0\nNA;0,125;1\nUS;0;4\n");
    assertThat(policy("set", "read.decimal=,")).isEqualTo(clean);
  }

  @ParameterizedTest
  @ValueSource(strings = {"NA", ".", "#N/A", "inf"})
  void missingValuesAndSpellingsOfAQuarter(String unlimited) {
    var expected = Folder.cells(folder.run("solve", "cournot.toml"));
    folder.write(
        "firms.csv",
        Folder.FIRMS
            .replace(",\n", "," + unlimited + "\n")
            .replace("2015Q1", "2015-Q1")
            .replace("2015Q2", "q2 2015"));
    assertThat(Folder.cells(folder.run("solve", "cournot.toml"))).isEqualTo(expected);
  }

  @Test
  void oneWorkbookHoldsEveryTable() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook workbook = new Workbook(bytes, "test", "1.0")) {
      for (String name : List.of("markets", "items", "potentials")) {
        Worksheet sheet = workbook.newWorksheet(name.equals("potentials") ? "Sheet 3" : name);
        sheet.value(0, 0, "A title");
        List<String> lines = Files.readAllLines(folder.path.resolve(name + ".csv"));
        for (int row = 0; row < lines.size(); row++) {
          String[] cells = lines.get(row).split(",", -1);
          for (int at = 0; at < cells.length; at++) {
            if (row > 0 && at > 0) {
              sheet.value(row + 2, at + 1, Double.parseDouble(cells[at]));
            } else {
              sheet.value(row + 2, at + 1, cells[at]);
            }
          }
        }
      }
    }
    folder
        .write("book.xlsx", bytes.toByteArray())
        .write(
            "ces.toml",
            Folder.CES
                .replace("potentials.csv", "book.xlsx#sheet 3")
                .replaceAll("\\w+\\.csv", "book.xlsx"));
    assertThat(policy()).isEqualTo(clean);
  }

  @Test
  void aWorkbookThatUnpacksToTooMuchIsRefused() throws IOException {
    try (ZipOutputStream zip =
        new ZipOutputStream(Files.newOutputStream(folder.path.resolve("items.csv")))) {
      zip.setLevel(1);
      zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
      for (int megabyte = 0; megabyte < 501; megabyte++) {
        zip.write(new byte[1 << 20]);
      }
    }
    assertThatThrownBy(this::policy)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("500 MB unpacked");
  }
}
