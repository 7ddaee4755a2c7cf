package squeeze.io.internal.output.result;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import squeeze.io.Table;

/** Some of another table's columns, under names of their own. */
public final class SomeColumns implements Table {
  private final Table whole;
  private final List<String> columns;
  private final int[] places;

  /** Takes each column's name, and its place in the other table. */
  public SomeColumns(Table whole, List<String> columns, int[] places) {
    this.whole = whole;
    this.columns = columns;
    this.places = places;
  }

  @Override
  public List<String> columns() {
    return columns;
  }

  @Override
  public long size() {
    return whole.size();
  }

  @Override
  public void forEachRow(Consumer<List<Object>> action) {
    forEachRow(size(), action);
  }

  @Override
  public void forEachRow(long limit, Consumer<List<Object>> action) {
    whole.forEachRow(
        limit, row -> action.accept(Arrays.stream(places).mapToObj(row::get).toList()));
  }
}
