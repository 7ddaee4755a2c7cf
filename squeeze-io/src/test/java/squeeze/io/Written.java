package squeeze.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.NodeList;

/** The folder that a job wrote. */
record Written(Path path, Result result) {
  static Written by(Folder folder, String verb, String file, String... options) {
    String name = "out-" + UUID.randomUUID();
    Path path = folder.path.resolve(name);
    return new Written(path, folder.job(verb, file, options).with("out", path.toString()).run());
  }

  /**
   * Writes own.toml, in which the kth item enters at type k, and so is chosen by a share of 1 / k².
   */
  static Folder separable(Folder folder, List<String> names, String keys) {
    StringBuilder items = new StringBuilder("item,fixed_cost,value\n");
    for (int at = 0; at < names.size(); at++) {
      items.append("\"" + names.get(at).replace("\"", "\"\"") + "\"," + (at + 1) + ",1\n");
    }
    return folder
        .write("own.csv", items.toString())
        .write(
            "own.toml",
            "model = 'formula'\n"
                + "items = 'own.csv'\n"
                + "payoff = 'sum(z * value[i] - fixed_cost[i] for i in S)'\n"
                + keys
                + "\n[types]\ndistribution = 'pareto'\nshape = 2\n");
  }

  List<String> files(String part) throws IOException {
    try (Stream<Path> files = Files.list(path.resolve(part))) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }

  String read(String file) throws IOException {
    return Files.readString(path.resolve(file));
  }

  String finding() throws IOException {
    return read("report.html").replaceFirst("(?s).*?<p class=\"finding\">(.*?)</p>.*", "$1");
  }

  /** Returns the content of some elements of a figure, which must be well-formed XML. */
  List<String> elements(String figure, String tag) throws Exception {
    NodeList found =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(path.resolve("figures/" + figure + ".svg").toFile())
            .getElementsByTagName(tag);
    return IntStream.range(0, found.getLength())
        .mapToObj(at -> found.item(at).getTextContent())
        .toList();
  }

  List<String> texts(String figure) throws Exception {
    return elements(figure, "text");
  }
}
