package squeeze.io.bridge;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import squeeze.io.InputException;
import squeeze.io.Job;
import squeeze.io.Messages;
import squeeze.io.Model;
import squeeze.io.ModelInputs;
import squeeze.io.Result;
import squeeze.io.Table;
import squeeze.io.internal.output.render.Json;
import squeeze.io.options.Verb;

/**
 * One request from Python or R, and its answer. Each is some arrays and a JSON object that refers
 * to them, so a column crosses whole and never as text.
 *
 * <p>The caller adds the arrays, starts the work, and waits for it in short spells, between which
 * it can notice an interrupt. Models and results stay here, and go by numbers until they are
 * released.
 */
public final class Exchange {
  private static final Map<Long, Object> KEPT = new ConcurrentHashMap<>();
  private static final AtomicLong NUMBERS = new AtomicLong();
  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "squeeze-call");
            thread.setDaemon(true);
            return thread;
          });

  private final Departure departure = new Departure();
  private final CountDownLatch done = new CountDownLatch(1);
  private Arrival arrival = new Arrival();
  private @Nullable Function<ModelInputs, Object> objective;
  private volatile boolean cancelled;
  private volatile String answer = "";

  /** Starts a request that has no arrays. */
  public Exchange() {}

  /**
   * Copies an array of little-endian doubles, or of UTF-8 texts that each end in a zero byte, and
   * returns its number.
   */
  public int add(boolean isText, ByteBuffer bytes) {
    return arrival.add(isText, bytes);
  }

  /**
   * Copies so many columns of doubles that follow each other, and returns the first one's number.
   */
  public int addColumns(ByteBuffer bytes, int count) {
    int length = bytes.remaining() / count;
    return IntStream.range(0, count)
        .map(column -> add(false, bytes.slice(column * length, length)))
        .min()
        .orElseThrow();
  }

  /** Gives the model that this request makes an objective in the caller's language. */
  public void setObjective(Function<ModelInputs, Object> own) {
    objective = own;
  }

  /** Starts the work on another thread. */
  public void start(String request) {
    THREADS.execute(
        () -> {
          try {
            answer = Json.text(answer((Map<?, ?>) Json.parse(request)), false);
          } catch (InputException e) {
            answer =
                Json.text(
                    Map.of("error", "input", "message", String.valueOf(e.getMessage())), false);
          } catch (OutOfMemoryError e) {
            answer =
                Json.text(
                    Map.of(
                        "error",
                        "memory",
                        "message",
                        "Java ran out of memory; before the first call, set SQUEEZE_OPTS to give it"
                            + " more, as with -Xmx8g"),
                    false);
          } catch (IOException | RuntimeException | Error bug) {
            StringWriter trace = new StringWriter();
            bug.printStackTrace(new PrintWriter(trace));
            answer = Json.text(Map.of("error", "bug", "message", trace.toString()), false);
          } finally {
            arrival = new Arrival();
            done.countDown();
          }
        });
  }

  /** Waits up to so long, and returns the answer's JSON, or an empty text if there is none yet. */
  public String await(long milliseconds) throws InterruptedException {
    return done.await(milliseconds, TimeUnit.MILLISECONDS) ? answer : "";
  }

  /** Stops the work, as a time limit would. */
  public void cancel() {
    cancelled = true;
  }

  /** Returns the answer's arrays. */
  public List<byte[]> arrays() {
    return departure.arrays;
  }

  private static long keep(Object value) {
    long number = NUMBERS.incrementAndGet();
    KEPT.put(number, value);
    return number;
  }

  private static <T> T kept(Map<?, ?> request, String name, Class<T> type) {
    return type.cast(Objects.requireNonNull(KEPT.get((Long) request.get(name)), name));
  }

  private static Map<?, ?> section(Map<?, ?> request, String name) {
    return request.get(name) instanceof Map<?, ?> map ? map : Map.of();
  }

  private Map<String, Object> answer(Map<?, ?> request) throws IOException {
    if (request.get("release") instanceof List<?> numbers) {
      numbers.forEach(KEPT::remove);
    }
    arrival.folder = Path.of(String.valueOf(request.get("folder")));
    arrival.isR = "R".equals(request.get("language"));
    return switch (String.valueOf(request.get("do"))) {
      case "model" -> describe(asBefore(model(request), request));
      case "fitted" -> describe(Model.fittedBy(kept(request, "result", Result.class)));
      case "run" -> describe(job(request).withCancellation(() -> cancelled).run());
      case "table" ->
          Map.of(
              "columns",
              departure.table(
                  Objects.requireNonNull(
                      kept(request, "result", Result.class)
                          .tables()
                          .get(String.valueOf(request.get("name"))))));
      case "chosen" -> departure.chosen(kept(request, "result", Result.class));
      case "text" -> Map.of("text", kept(request, "result", Result.class).toText());
      case "report" -> {
        StringWriter page = new StringWriter();
        kept(request, "result", Result.class).writeReport(page);
        yield Map.of("text", page.toString());
      }
      default -> throw new IllegalArgumentException("unknown request " + request.get("do"));
    };
  }

  /** Its keys are laid over a model that is kept, or over a file, or stand alone. */
  private Model model(Map<?, ?> request) {
    Map<String, ?> keys = arrival.keys("", section(request, "keys"));
    if (request.get("model") == null && request.get("path") == null) {
      return objective == null ? Model.of(keys) : Model.ofCustom(keys, objective);
    }
    Model base =
        request.get("model") != null
            ? kept(request, "model", Model.class)
            : objective == null
                ? Model.read(path(request))
                : Model.readCustom(path(request), objective);
    return keys.isEmpty() ? base : base.with(keys);
  }

  /** A model that is sent again, as to a worker, must find its files as they were. */
  private static Model asBefore(Model model, Map<?, ?> request) {
    if (request.get("stamps") instanceof List<?> before) {
      for (Object stamp : before) {
        if (!model.stamps().contains(stamp.toString())) {
          throw new InputException(
              Messages.printable(stamp.toString().split(" ", 3)[2])
                  + " has changed since the model was read; read the model again");
        }
      }
    }
    return model;
  }

  private Path path(Map<?, ?> request) {
    return arrival.folder.resolve(Messages.path(String.valueOf(request.get("path")), "the path"));
  }

  private Job job(Map<?, ?> request) {
    String word = String.valueOf(request.get("verb"));
    Object data =
        request.get("data") == null ? null : arrival.table(request.get("data"), "the data");
    Job job =
        data instanceof Table table
            ? Job.gravity(table)
            : data instanceof Path file
                ? Job.of(word, file)
                : request.get("model") == null && section(request, "keys").isEmpty()
                    ? Job.of(word, path(request))
                    : Job.of(verb(word), model(request));
    for (Map.Entry<?, ?> option : section(request, "options").entrySet()) {
      for (Object text : (List<?>) option.getValue()) {
        job = job.with(option.getKey().toString(), text.toString());
      }
    }
    job = withTable(job, request, "points", Job::withPoints);
    job = withTable(job, request, "sets", Job::withSets);
    return withTable(job, request, "agents", Job::withAgents);
  }

  /** Adds an option that may be a table in memory, or a file. */
  private Job withTable(
      Job job, Map<?, ?> request, String option, BiFunction<Job, Table, Job> inMemory) {
    Object given = request.get(option) == null ? null : arrival.table(request.get(option), option);
    return given instanceof Table table
        ? inMemory.apply(job, table)
        : given == null ? job : job.with(option, given.toString());
  }

  private static Verb verb(String word) {
    List<String> words = Stream.of(Verb.values()).map(Verb::word).toList();
    if (!words.contains(word)) {
      throw new InputException(Messages.unknown("verb", word, words));
    }
    return Stream.of(Verb.values())
        .filter(verb -> verb.word().equals(word))
        .findFirst()
        .orElseThrow();
  }

  private static Map<String, Object> describe(Model model) {
    return Map.of(
        "model",
        keep(model),
        "kind",
        model.kind(),
        "warnings",
        model.warnings(),
        "stamps",
        model.stamps());
  }

  private Map<String, Object> describe(Result result) {
    return Map.of(
        "result",
        cancelled ? 0 : keep(result),
        "status",
        result.status().word(),
        "message",
        result.message(),
        "warnings",
        result.warnings(),
        "scalars",
        departure.row(result.scalars()),
        "stats",
        departure.row(result.stats()),
        "tables",
        List.copyOf(result.tables().keySet()));
  }
}
