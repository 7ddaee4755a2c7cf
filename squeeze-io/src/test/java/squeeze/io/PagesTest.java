package squeeze.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import squeeze.io.internal.input.text.Digits;

/** What the verbs on economies, markets and estimates show a reader. */
class PagesTest {
  private static final List<String> EU =
      List.of(
          "AUT BEL BGR CYP CZE DEU DNK ESP EST FIN FRA GBR GRC HRV HUN IRL ITA LTU LUX LVA NLD POL PRT ROU SVK SVN SWE"
              .split(" ", -1));

  @TempDir Path path;

  private static String rows(int count, IntFunction<String> row) {
    return IntStream.range(0, count)
        .mapToObj(at -> row.apply(at) + "\n")
        .collect(Collectors.joining());
  }

  private static String pairs(int count, String home, IntFunction<String> abroad) {
    return rows(
        count * count,
        at ->
            EU.get(at / count)
                + ","
                + EU.get(at % count)
                + ","
                + (at / count == at % count
                    ? home
                    : abroad.apply(Math.abs(at / count - at % count))));
  }

  private Folder multinational() {
    return new Folder(path)
        .write(
            "mp.toml",
"""
model='multinational'
sigma=4
interaction=0.6
pareto_shape=5
countries='countries.csv'
pairs='pairs.csv'
[[scenarios.dearer]]
change='mp_cost'
scale=1.1
foreign=true
""")
        .write(
            "countries.csv",
            "country,labor,productivity,min_productivity,entry_cost\n"
                + rows(3, c -> EU.get(c) + "," + (50 + 50 * c) + ",1,1,1"))
        .write(
            "pairs.csv",
            "from,to,trade_cost,mp_cost,fixed_cost\n" + pairs(3, "1,1,1", far -> "1.6,1.2,2"));
  }

  @Test
  void gainsArePositiveWhereverAReaderMeetsThem() throws Exception {
    Written out = Written.by(multinational(), "compare", "mp.toml", "scenario", "mp-autarky");
    double[] gains = Folder.numbers(out.result(), "countries", "gain");
    assertThat(
            Arrays.stream(Folder.numbers(out.result(), "countries", "welfare"))
                .map(change -> -change)
                .toArray())
        .isEqualTo(gains);
    assertThat(Arrays.stream(gains)).allMatch(gain -> gain > 0);
    assertThat(out.result().scalars().get("mean_gain"))
        .isEqualTo(-(Double) out.result().scalars().get("mean_welfare"));
    assertThat(out.read("countries.csv"))
        .startsWith("country,welfare,openness,variety,productivity,wage,");
    assertThat(out.result().toText())
        .contains("mean_gain", "country", "gain_variety")
        .doesNotContain("welfare");
    assertThat(out.files("figures")).containsExactly("gains-map.svg", "gains.svg", "mp-map.svg");
    assertThat(out.elements("gains-map", "title")).contains("AUT: " + Digits.brief(gains[0]));
    assertThat(out.read("tables/countries.tex")).containsPattern("\nAUT & \\d");
    assertThat(out.finding()).contains("welfare rises by");
    Written swept =
        Written.by(
            multinational(),
            "sweep",
            "mp.toml",
            "scenario",
            "mp-autarky",
            "vary",
            "interaction=0.5,0.7");
    assertThat(swept.files("figures"))
        .containsExactly("gain.svg", "mean-gain.svg", "median-gain.svg");
    assertThat(swept.result().toText() + swept.read("tables/points.tex")).doesNotContain("welfare");
  }

  @Test
  void anotherScenarioHasNoGainsAndMapsWhatFalls() throws Exception {
    Written out = Written.by(multinational(), "compare", "mp.toml", "scenario", "dearer");
    assertThat(out.result().tables().get("countries").columns()).doesNotContain("gain");
    assertThat(out.elements("mp-changes-map", "title"))
        .filteredOn(tip -> tip.contains(": −"))
        .hasSize(6);
    assertThat(out.finding()).startsWith("Welfare falls by");
    Written solved = Written.by(multinational(), "solve", "mp.toml");
    assertThat(solved.elements("trade-map", "title"))
        .contains(
            "AUT to BEL: " + Digits.brief(Folder.numbers(solved.result(), "pairs", "trade")[1]));
  }

  @Test
  void theTaxScatterNamesEveryCountry() throws Exception {
    Folder folder =
        new Folder(path)
            .write(
                "countries.csv",
                Folder.COUNTRIES.lines().findFirst().orElseThrow()
                    + "\n"
                    + rows(
                        27,
                        c ->
                            EU.get(c)
                                + ",0."
                                + (1 + c % 3)
                                + ","
                                + (1 + 0.01 * c)
                                + ",1,1,1,1,"
                                + 1 / 27.0))
            .write(
                "pairs.csv",
                "from,to,trade_cost,mp_cost\n"
                    + pairs(27, "1,1", far -> (1.5 + 0.1 * far) + "," + (1.3 + 0.03 * far)));
    Written out = Written.by(folder, "compare", "tax.toml", "scenario", "harmonize");
    assertThat(out.texts("gains-map")).containsAll(EU);
    for (String figure :
        List.of("real-income", "real-wage", "production-share", "firms", "labor")) {
      assertThat(String.join(" ", out.texts(figure))).as(figure).contains(EU);
    }
    assertThat(out.finding())
        .startsWith(
            "A common rate of "
                + Digits.percent((Double) out.result().scalars().get("common_tax_rate")));
  }

  /** Three firms of cost 10 face the price 100 - quantity. */
  private Folder linearMarket() {
    return new Folder(path)
        .write(
            "cournot.toml",
            "format = 2\ntitle = 'Cement'\n"
                + Folder.COURNOT
                + "[[scenarios.merger]]\nchange='owner'\nset='A'\nfirm='B'\n")
        .write("firms.csv", "firm,cost,capacity,lat,lon\nA,10,,50,8\nB,10,,48,2\nC,10,40,52,20\n")
        .write(
            "regions.csv",
"""
region,max_demand,reservation_price,observed_price,latitude,longitude
R,100,100,40,45,9
""")
        .write("routes.csv", "firm,region,shipping\nA,R,0\nB,R,0\nC,R,0\n");
  }

  @Test
  void aMergerShowsItsTextbookEffects() throws Exception {
    // The price goes from (100 + 30) / 4 to (100 + 20) / 3.
    Written out = Written.by(linearMarket(), "compare", "cournot.toml", "scenario", "merger");
    assertThat(out.finding())
        .startsWith(
            "Consumer surplus falls by 478 and profit rises by 281; the change in prices is"
                + " 23.1% in R.");
    assertThat(out.texts("price-changes")).contains("23.1");
    assertThat(out.texts("owner-profits")).containsSubsequence("C", "394", "A", "−113");
    assertThat(out.files("figures"))
        .contains("concentration.svg", "cost-saving.svg", "gains-map.svg");
    assertThat(out.read("tables/totals.tex")).contains("Consumer surplus & 2,278 & 1,800 & $-478$");
  }

  @Test
  void sumsAndMeansOverPeriodsSayWhichTheyAre() throws Exception {
    Folder folder =
        new Folder(path)
            .write("own.toml", Folder.COURNOT + "scenarios.dear = [{change = 'cost', add = 1}]");
    Written out = Written.by(folder, "compare", "own.toml", "scenario", "dear");
    assertThat(out.finding()).startsWith("Over all 2 periods, welfare with tariff revenue falls");
    assertThat(out.read("tables/totals.tex")).contains("Sums over all 2 periods.");
    assertThat(out.texts("gains"))
        .contains(
            "Change in consumer surplus, mean over periods",
            Digits.padded((Double) out.result().scalars().get("consumer_surplus_change") / 2, 3));
  }

  @Test
  void theAnalysisIsDrawn() throws Exception {
    Written out = Written.by(linearMarket(), "solve", "cournot.toml", "analyse", "true");
    // A unit less of cost lowers the price by a quarter, on 67.5 units.
    assertThat(out.texts("shipping-consumer-surplus")).filteredOn("16.9"::equals).hasSize(3);
    assertThat(out.texts("cost-thresholds")).contains("Below capacity", "Its cost now");
    assertThat(out.files("figures")).contains("shipping-welfare.svg", "cost-effects.svg");
    assertThat(out.elements("sales-map", "title")).contains("A to R: 22.5");
  }

  @Test
  void aPublishedFileListsItsOpenFacilities() throws Exception {
    // Both open, at 4 and 6, and the three customers cost 1, 1 and 2.
    Written out = Written.by(new Folder(path), "solve", "cap.txt");
    assertThat(out.finding())
        .isEqualTo("Opening 2 of 2 facilities serves all 3 customers at a cost of 14.");
    assertThat(out.read("tables/facilities.tex")).contains("1 & 2 & 4 & 3", "2 & 1 & 6 & 1");
  }

  @Test
  void aFittedModelKeepsItsTitleAndCoordinates() throws Exception {
    Folder folder = linearMarket();
    Written fit = Written.by(folder, "calibrate", "cournot.toml", "set", "words.items=plants");
    assertThat(fit.read("model.toml")).contains("items = \"plants\"");
    Written again = Written.by(folder, "solve", fit.path().resolve("model.toml").toString());
    assertThat(again.read("report.html")).contains("<h1>Cement</h1>");
    assertThat(again.read("figures/prices-map.svg")).isEqualTo(fit.read("figures/prices-map.svg"));
    assertThat(again.files("figures")).contains("sales-map.svg");
  }

  @Test
  void aCoordinateThatDemandUsesIsWrittenOnce() throws Exception {
    Folder folder =
        linearMarket()
            .write(
                "own.toml",
                "format = 2\ndemand = 'max_demand + latitude - p'\nfit = ['max_demand']\n"
                    + Folder.COURNOT);
    Result again =
        folder.run(
            "solve",
            Written.by(folder, "calibrate", "own.toml").path().resolve("model.toml").toString());
    assertThat(Folder.numbers(again, "regions", "price"))
        .containsExactly(new double[] {40}, within(1e-4));
  }

  @Test
  void anEstimationShowsItsEstimatesAndFit() throws Exception {
    // A share of (level / k)² chooses the kth item, which the data put at level 0.5.
    Folder folder = Written.separable(new Folder(path), List.of("A", "B", "C"), "");
    folder.write(
        "fit.toml",
        """
        model = "formula"
        title = "2014"
        items = "own.csv"
        payoff = "sum(level * z * value[i] - fixed_cost[i] for i in S)"
        parameters.level = 0.7
        types = { distribution = "pareto", shape = 2 }
        estimate.free = ["level"]
        estimate.moments = ["mean(j in S) == 0.25 / fixed_cost[j]^2 + 0.001 * (fixed_cost[j] == 3) for j in items"]
        estimate.standard_errors = ["0.01 for j in items"]
        """);
    Written out = Written.by(folder, "estimate", "fit.toml", "set", "title=2015");
    assertThat(out.files("figures"))
        .containsExactly("estimates.svg", "moment-errors.svg", "moments.svg", "sensitivity.svg");
    assertThat(out.finding())
        .startsWith("The estimate, with its standard error, is 0.500")
        .endsWith("for mean(j in S): C.");
    assertThat(out.read("tables/estimates.tex")).containsPattern("level & 0\\.500.*\n & \\(0\\.00");
    assertThat(out.read("model.toml"))
        .contains("\ntitle = \"2015\"")
        .doesNotContain("[parameters]\ntitle");
    Written zero =
        Written.by(
            folder,
            "estimate",
            "fit.toml",
            "set",
            "estimate.moments=['mean(\"A\" in S) == 0.25', 'mean(\"B\" in S) == 0']",
            "set",
            "estimate.standard_errors=['1e-4', '1']");
    assertThat(zero.finding())
        .endsWith("but gives 0.0625 for mean(&quot;B&quot; in S), which is 0 in the data.");
  }
}
