# Models from data frames and matrices, on synthetic numbers.
library(squeeze)
options(warn = 2)

items <- c("A", "B\u00e9", "=C")
costs <- c(1, 0.3, 0.8)
sizes <- c(1, 2)
reach <- matrix(c(4, 1, 0.2, 0.5, 0.1, 2.5), 3)
sets <- unname(as.matrix(expand.grid(rep(list(c(FALSE, TRUE)), 3))))
payoffs <- function(exponent, type, own) type * (sets %*% reach)^exponent %*% sizes - sets %*% own
refusal <- function(code) conditionMessage(tryCatch(code, squeeze_input_error = identity))
near <- function(a, b) isTRUE(all.equal(a, b, tolerance = 1e-7))

model <- sq_model(
  model = "ces", exponent = 0.5, items = data.frame(fixed_cost = costs, row.names = items),
  markets = list(size = sizes), potentials = reach
)

# Agents choose what enumeration does.
set.seed(1)
own <- matrix(rlnorm(300), 100, dimnames = list(NULL, items))
firms <- data.frame(own, type = rlnorm(100), check.names = FALSE)
result <- sq_simulate(sq_replace(model, exponent = 0.7), agents = firms)
expected <- t(sapply(1:100, function(at) sets[which.max(payoffs(0.7, firms$type[at], own[at, ])), ]))
stopifnot(
  result$ok, identical(unname(sq_chosen(result)), expected), identical(colnames(sq_chosen(result)), items),
  near(result$tables$shares$share, colMeans(expected)), identical(result$tables$agents$set[[1]], items[expected[1, ]]),
  identical(sq_chosen(sq_simulate(model, agents = own)), sq_chosen(sq_simulate(model, agents = unname(own))))
)

# Every form of a table gives the same value.
named <- sq_replace(model, markets = data.frame(market = factor(c("X", "Y")), size = sizes))
wide <- structure(reach, dimnames = list(items, c("X", "Y")))
long <- data.frame(item = items, market = rep(c("X", "Y"), each = 3), potential = c(reach))
by_row <- structure(reach, dimnames = list(items, NULL))[3:1, ]
for (potentials in list(reach, wide, wide[3:1, 2:1], by_row, as.data.frame(wide), long)) {
  stopifnot(near(sq_solve(sq_replace(named, potentials = potentials))$scalars$value, max(payoffs(0.5, 1, costs))))
}
stopifnot(
  grepl("2 by 3, but must be 3 items by 2 markets", refusal(sq_replace(model, potentials = t(reach)))),
  grepl("row 2", refusal(sq_replace(model, items = list(item = items, fixed_cost = c(1, NA, 2))))),
  grepl("same labels", refusal(sq_replace(model, items = list(item = items, fixed_cost = rev(wide[, 1]))))),
  grepl("twice", refusal(sq_replace(model, exponent = 1, exponent = 2))),
  near(sq_solve(sq_replace(model, exponent = c(fit = 0.7)), all = TRUE)$scalars$value, max(payoffs(0.7, 1, costs))),
  tail(sq_policy(model)$tables$intervals$to, 1) == Inf
)

# One item of cost c is chosen by a share of 1 / c^2.
entry <- sq_model(
  model = "formula", items = list(item = "A"), payoff = "sum(z - cost for i in S)", parameters = c(cost = 1.5),
  types = list(distribution = "pareto", shape = 2),
  estimate = list(free = "cost", bounds = list(cost = c(1, Inf)), moments = "mean('A' in S) == 0.25"),
  scenarios = list(dear = list(list(change = "cost", scale = 2)))
)
pair <- sq_model(
  model = "formula", items = list(item = c("A", "B"), size = c(1, 3)), payoff = "sum(size[i] for i in S)^2"
)
stopifnot(
  sq_evaluate(pair, "B")$scalars$mean_value == 9, sq_evaluate(pair, character())$tables$gains$gain == c(1, 9),
  sq_evaluate(pair, rbind(c(TRUE, FALSE), c(TRUE, TRUE)))$tables$agents$value == c(1, 16),
  sq_evaluate(pair, data.frame(agent = "one", item = c("A", "B")))$tables$gains$gain == c(-7, -15)
)
fit <- sq_estimate(entry)
stopifnot(
  near(fit$tables$estimates$estimate, 2), near(sq_compare(sq_fitted(fit), "dear")$tables$shares$share, 1 / 16),
  identical(sq_sweep(entry, list(parameters.cost = c(0.25, 0.5)))$tables$points$value, c(0.75, 0.5)),
  identical(sq_sweep(entry, points = data.frame(draw = 1:3, cost = c(0.25, 0.5, 0.125)))$tables$bands$median[1], 0.75),
  abs(sq_optimize(sq_replace(
    entry,
    instruments = list(list(change = "cost", bounds = c(1, 3), minimize = "(share['A'] - 0.25)^2"))
  ))$tables$instruments$value - 2) < 1e-4,
  near(sq_gravity(data.frame(y = c(1, 3, 6), x = c(0, 0, 1)), y ~ x)$tables$coefficients$estimate[2], log(3)),
  any(grepl("Which items each type", readLines(sq_report(sq_policy(model)), warn = FALSE), useBytes = TRUE))
)

# Mean profit is demand^2 / cost, so only the origin of low cost has entrants.
industry <- sq_model(
  model = "formula", items = list(item = "A"), agents = data.frame(agent = c("low", "high"), cost = c(2, 4)),
  payoff = "('A' in S) * (demand * z - cost)", types = list(distribution = "pareto", shape = 2),
  unknowns = list(demand = list(), firms = list(per = "agents", bounds = c(0, Inf))),
  conditions = c(
    "min(firms[a], 0.125 - mean(payoff, a)) == 0 for a in agents", "demand * sum(firms[a] for a in agents) == 3"
  )
)
stopifnot(near(sq_solve(industry)$tables$unknowns$value, c(0.5, 6, 0)))

# A game has a set for each player.
game <- sq_model(
  model = "formula", items = data.frame(item = c("A", "B"), worth = c(1, 3)),
  players = data.frame(player = c("Red", "Blue"), rivalry = -2), order = c("Blue", "Red"),
  payoff = "sum(worth[i] + rivalry[player] * sum(i in S[q] for q in rivals) for i in S)",
  scenarios = list(alone = list(list(remove = "Blue")))
)
stopifnot(
  identical(unname(sq_chosen(sq_solve(game))), rbind(c(FALSE, TRUE), c(TRUE, TRUE))),
  sq_compare(game, scenario = "alone")$tables$players$value == c(4, 0),
  sq_simulate(game, agents = data.frame(agent = 1:2, type = 1))$tables$players$mean_size == c(1, 2)
)

years <- sq_model(
  model = "formula", items = data.frame(item = c("A", "B"), size = c(3, 2)),
  periods = data.frame(period = 2025:2027, demand = c(1, 0.5, 2)), discount = 0.9,
  payoff = "sum(z * size[i] * demand[period] - 2 - (i not in previous) for i in S)"
)
stopifnot(
  identical(unname(sq_chosen(sq_solve(years))), cbind(TRUE, c(FALSE, FALSE, TRUE))),
  sq_simulate(years, agents = data.frame(agent = 1:2, type = c(0.1, 9)))$tables$periods$mean_size == 1
)

# A model outlives its Java: in a file, after an interrupt, and in a forked process.
value <- sq_solve(named)$scalars$value
best <- sq_solve(named)
saveRDS(named, saved <- tempfile())
sq_stop()
stopifnot(
  identical(sq_chosen(best), structure(sets[which.max(payoffs(0.5, 1, costs)), ], names = items)),
  sq_solve(readRDS(saved))$scalars$value == value,
  sq_solve(sq_replace(entry, payoff = "z * (\"A\" in S) - cost\n  + 1"))$scalars$value == 0.5
)
path <- file.path(sq_example("plants", tempfile()), "model.toml")
plants <- sq_read(path)
cat("# changed\n", file = path, append = TRUE)
sq_stop()
stopifnot(grepl("has changed", refusal(sq_solve(plants))))
if (.Platform$OS.type == "unix") {
  parent <- Sys.getpid()
  signal <- parallel::mcparallel({
    Sys.sleep(1)
    tools::pskill(parent, tools::SIGINT)
  })
  stopifnot(identical(tryCatch(sq_simulate(entry, draws = 2e9), interrupt = function(stop) "stopped"), "stopped"))
  invisible(parallel::mccollect(signal))
  stopifnot(sq_solve(named)$scalars$value == value)
  forked <- parallel::mclapply(1:2, function(unused) sq_solve(named)$scalars$value, mc.cores = 2)
  stopifnot(unlist(forked) == value, sq_solve(named)$scalars$value == value)
}
