# The Java process that stays warm beside this R session, and the messages to it.

state <- new.env()

find_jar <- function() {
  home <- Sys.getenv("SQUEEZE_HOME", system.file("java", package = "squeeze"))
  jars <- file.path(home, c("squeeze-cli.jar", "squeeze-cli/target/squeeze-cli.jar"))
  if (!any(file.exists(jars))) {
    stop("cannot find squeeze-cli.jar in ", home, call. = FALSE)
  }
  jars[file.exists(jars)][1]
}

java_program <- function() {
  home <- Sys.getenv("JAVA_HOME")
  found <- Sys.which(c(if (nzchar(home)) file.path(home, "bin", "java"), "java"))
  if (!any(nzchar(found))) {
    stop("Squeeze needs Java 17 or newer; install it, or set JAVA_HOME", call. = FALSE)
  }
  found[nzchar(found)][[1]]
}

# Runs a class with the launcher's options, and then the user's.
run_java <- function(class, words, ...) {
  own <- Sys.getenv("SQUEEZE_OPTS")
  others <- Sys.getenv(c("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"))
  options <- c(
    "-XX:-UsePerfData", "-XX:MaxRAMPercentage=75", "-XX:FreqInlineSize=80", "-XX:InlineSmallCode=500",
    if (!any(grepl("[+]Use\\w*GC", c(own, others)))) c("-XX:+UseSerialGC", "-Xmn48m"),
    own
  )
  # In the C locale Java cannot name a file that has an accent in it.
  locale <- if (.Platform$OS.type == "unix" && !l10n_info()[["UTF-8"]]) "LC_ALL=C.UTF-8" else character()
  system2(java_program(), c(options, "-cp", shQuote(c(find_jar(), class, words))), env = locale, ...)
}

start_session <- function() {
  note <- tempfile("squeeze-port")
  log <- tempfile("squeeze-log")
  on.exit(unlink(note))
  run_java("squeeze.io.bridge.Companion", note, wait = FALSE, stdout = log, stderr = log)
  deadline <- Sys.time() + 60
  while (!file.exists(note)) {
    said <- if (file.exists(log)) readLines(log, warn = FALSE) else character()
    if (any(grepl("Error|Exception", said)) || Sys.time() > deadline) {
      stop("Squeeze needs Java 17 or newer, and could not start it: ", paste(said, collapse = " "), call. = FALSE)
    }
    Sys.sleep(0.01)
  }
  lines <- readLines(note)
  link <- socketConnection("127.0.0.1", as.integer(lines[1]), open = "r+b", blocking = TRUE, options = "no-delay")
  writeBin(charToRaw(lines[2]), link)
  state$link <- link
  state$pid <- Sys.getpid()
  state$id <- lines[2]
  state$released <- list()
}

# Returns what tells this Java from any other. A forked process starts its own.
session <- function() {
  if (!is.null(state$link) && state$pid == Sys.getpid()) {
    is_open <- tryCatch(identical(attr(getConnection(state$link), "conn_id"), attr(state$link, "conn_id")),
      error = function(closed) FALSE
    )
    if (is_open) {
      return(state$id)
    }
  } else {
    # R would warn as it collects a link that a fork inherited.
    state$inherited <- c(state$inherited, list(state$link)[!is.null(state$link)])
  }
  start_session()
  state$id
}

sq_stop <- function() {
  if (!is.null(state$link) && state$pid == Sys.getpid()) {
    try(close(state$link), silent = TRUE)
  }
  state$link <- NULL
  invisible()
}

# Holds the number under which Java keeps a model or a result, until R has no more use for it.
keep <- function(handle, number) {
  handle$number <- number
  handle$session <- state$id
  reg.finalizer(handle, function(own) {
    if (identical(own$session, state$id)) state$released <- c(state$released, own$number)
  })
  handle
}

write_part <- function(link, part) {
  bytes <- if (is.character(part)) sum(nchar(part, "bytes")) + length(part) else 8 * length(part)
  if (is.raw(part)) bytes <- length(part)
  writeBin(as.integer(c(!is.double(part), bytes)), link, endian = "big")
  writeBin(part, link, endian = "little", useBytes = TRUE)
}

read_bytes <- function(link, count) {
  bytes <- readBin(link, "raw", count)
  while (length(bytes) < count) {
    more <- readBin(link, "raw", count - length(bytes))
    if (length(more) == 0) stop("Java has stopped; the next call starts it again", call. = FALSE)
    bytes <- c(bytes, more)
  }
  bytes
}

read_count <- function(link) readBin(read_bytes(link, 4), "integer", endian = "big")

# Sends a request with its arrays, and returns the answer with its own.
exchange <- function(request, arrays = list()) {
  session()
  link <- state$link
  request <- c(request, list(language = "R", folder = getwd(), release = state$released))
  state$released <- list()
  json <- to_json(Filter(Negate(is.null), request))
  # Hanging up is how an interrupt stops the work. Models are sent again when they are next used.
  answered <- FALSE
  on.exit(if (!answered) sq_stop())
  writeBin(length(arrays) + 1L, link, endian = "big")
  for (part in c(arrays, list(charToRaw(enc2utf8(json))))) write_part(link, part)
  while (!socketSelect(list(link), timeout = 0.1)) Sys.sleep(0)
  parts <- lapply(seq_len(read_count(link)), function(at) read_bytes(link, read_count(link)))
  answered <- TRUE
  text <- rawToChar(parts[[length(parts)]])
  Encoding(text) <- "UTF-8"
  answer <- jsonlite::parse_json(text)
  if (!is.null(answer$error)) {
    stop(errorCondition(answer$message, class = paste0("squeeze_", answer$error, "_error")))
  }
  answer$parts <- parts
  answer
}
