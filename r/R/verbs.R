# The verbs, their options and their results.

option_text <- function(value) {
  value <- as_plain(value)
  texts <- if (is.numeric(value)) vapply(value, exact_text, "") else as_utf8(as.character(value))
  paste(if (is.logical(value)) tolower(texts) else texts, collapse = ",")
}

exact_text <- function(number) {
  short <- format(number, digits = 15, scientific = number != round(number) && abs(number) < 1e-9, decimal.mark = ".")
  if (as.numeric(short) == number) short else sprintf("%.17g", number)
}

option_texts <- function(name, value) {
  if (is.null(value) || identical(value, FALSE)) {
    list()
  } else if (name == "all" && isTRUE(value)) {
    list("1000")
  } else if (inherits(value, "formula")) {
    list(deparse1(value[[length(value)]]))
  } else if (name == "where" && !is.null(names(value))) {
    texts <- Map(function(key, own) {
      paste0(as_utf8(key), "=", vapply(as.list(as_plain(own)), option_text, ""))
    }, names(value), value)
    as.list(unlist(texts, use.names = FALSE))
  } else if (name == "cluster") {
    list(paste(as_utf8(value), collapse = "+"))
  } else if (name == "where") {
    as.list(value)
  } else if (name %in% c("set", "vary") && !is.null(names(value))) {
    as.list(paste0(as_utf8(names(value)), "=", vapply(as.list(value), option_text, "")))
  } else {
    list(option_text(value))
  }
}

perform <- function(verb, model, options, data = NULL) {
  number <- if (!is.null(model)) number_of(model)
  parcel <- new_parcel()
  options <- distinct(as_keys(options))
  agents <- options[["agents"]]
  points <- options[["points"]]
  sets <- options[["sets"]]
  options <- options[!names(options) %in% c("agents", "points", "sets")]
  for (name in intersect(c("out", "objective"), names(options))) {
    is_whole <- grepl("^([/~\\\\]|[A-Za-z]:)", options[[name]])
    options[[name]] <- if (isTRUE(!is_whole)) file.path(getwd(), options[[name]]) else options[[name]]
    if (!is.null(options[[name]])) options[[name]] <- path.expand(options[[name]])
  }
  request <- list(
    do = "run", verb = verb, model = number,
    data = if (!is.null(data)) encode(data, parcel),
    agents = if (!is.null(agents)) encode(agents, parcel),
    points = if (!is.null(points)) encode(points, parcel),
    sets = if (!is.null(sets)) encode(sets, parcel),
    options = structure(Map(option_texts, names(options), options), names = gsub("[_.]", "-", names(options)))
  )
  new_result(exchange(request, parcel$arrays))
}

single_values <- function(columns, parts) lapply(decode_columns(columns, parts), `[[`, 1)

set_parts <- function(answer, columns) {
  found <- Find(function(column) column$name == "set" && column$kind == "sets", columns)
  if (!is.null(found)) answer$parts[unlist(found$arrays) + 1]
}

new_result <- function(answer) {
  result <- list(
    status = answer$status, ok = !answer$status %in% c("limit", "failed"), message = answer$message,
    scalars = single_values(answer$scalars, answer$parts), tables = list(),
    stats = single_values(answer$stats, answer$parts), warnings = as.character(answer$warnings)
  )
  handle <- keep(new.env(parent = emptyenv()), answer$result)
  handle$set <- set_parts(answer, answer$scalars)
  attr(result, "handle") <- handle
  class(result) <- "squeeze_result"
  names <- as.character(answer$tables)
  result$tables <- structure(lapply(names, function(name) {
    table <- ask(result, "table", name = name)
    if (name %in% c("players", "agents", "intervals", "regions") || (name == "periods" && is.null(handle[["sets"]]))) {
      handle$sets <- set_parts(table, table$columns)
    }
    list2DF(decode_columns(table$columns, table$parts))
  }), names = names)
  tell(answer$warnings)
  result
}

is_live <- function(result) {
  !is.null(state$link) && state$pid == Sys.getpid() && identical(attr(result, "handle")$session, state$id)
}

ask <- function(result, what, ...) {
  if (!is_live(result)) stop("only the Java that made this result can give that; run it again", call. = FALSE)
  exchange(list(do = what, result = attr(result, "handle")$number, ...))
}

sq_chosen <- function(result) {
  handle <- attr(result, "handle")
  own <- if (is.null(handle[["sets"]])) handle[["set"]] else handle[["sets"]]
  if (is.null(own)) refuse("this result has no chosen sets")
  sets <- decode_sets(own)
  flags <- matrix(FALSE, sets$count, length(sets$items), dimnames = list(NULL, sets$items))
  flags[sets$rows + (sets$codes - 1) * sets$count] <- TRUE
  if (is.null(handle[["sets"]])) flags[1, ] else flags
}

sq_report <- function(result, file = tempfile(fileext = ".html"), show = interactive()) {
  writeLines(ask(result, "report")$text, file, useBytes = TRUE)
  if (show) getOption("viewer", utils::browseURL)(file)
  invisible(file)
}

print.squeeze_result <- function(x, ...) {
  if (is_live(x)) {
    writeLines(ask(x, "text")$text, sep = "", useBytes = !l10n_info()[["MBCS"]] && !l10n_info()[["Latin-1"]])
  } else {
    utils::str(unclass(x)[names(x)], max.level = 2, give.attr = FALSE)
  }
  invisible(x)
}

sq_solve <- function(.model, ...) perform("solve", as_model(.model), list(...))

sq_policy <- function(.model, ...) perform("policy", as_model(.model), list(...))

sq_simulate <- function(.model, agents = NULL, ...) perform("simulate", as_model(.model), list(agents = agents, ...))

sq_evaluate <- function(.model, sets = NULL, agents = NULL, ...) {
  is_file <- length(sets) == 1 && is.character(sets) && grepl("[.](csv|tsv|txt|gz|dta|xls[xm]?)(#|$)", sets, TRUE)
  if (is.character(sets) && is.null(dim(sets)) && !is_file) {
    sets <- data.frame(item = if (length(sets)) sets else "", chosen = min(1, length(sets)))
  }
  perform("evaluate", as_model(.model), list(sets = sets, agents = agents, ...))
}

sq_check <- function(.model, ...) perform("check", as_model(.model), list(...))

sq_estimate <- function(.model, agents = NULL, ...) perform("estimate", as_model(.model), list(agents = agents, ...))

sq_calibrate <- function(.model, ...) perform("calibrate", as_model(.model), list(...))

sq_study <- function(.model, ...) perform("study", as_model(.model), list(...))

sq_compare <- function(.model, scenario, ...) perform("compare", as_model(.model), list(scenario = scenario, ...))

sq_optimize <- function(.model, ...) perform("optimize", as_model(.model), list(...))

sq_sweep <- function(.model, vary = NULL, ...) perform("sweep", as_model(.model), list(vary = vary, ...))

sq_gravity <- function(data, formula, ...) {
  text <- if (is.character(formula)) formula else deparse1(formula)
  perform("gravity", NULL, list(formula = text, ...), data)
}
