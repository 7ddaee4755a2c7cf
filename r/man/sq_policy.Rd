\name{sq_policy}
\alias{sq_solve}
\alias{sq_policy}
\alias{sq_simulate}
\alias{sq_check}
\alias{sq_estimate}
\alias{sq_evaluate}
\alias{sq_calibrate}
\alias{sq_compare}
\alias{sq_optimize}
\alias{sq_sweep}
\alias{sq_study}
\alias{sq_gravity}
\title{Run a Verb}
\description{
  These are the verbs of the command line. The first call starts Java, which stays warm until
  R ends. An interrupt stops a call, and that Java with it.
}
\usage{
sq_solve(.model, ...)
sq_policy(.model, ...)
sq_simulate(.model, agents = NULL, ...)
sq_check(.model, ...)
sq_estimate(.model, agents = NULL, ...)
sq_evaluate(.model, sets = NULL, agents = NULL, ...)
sq_calibrate(.model, ...)
sq_study(.model, ...)
sq_compare(.model, scenario, ...)
sq_optimize(.model, ...)
sq_sweep(.model, vary = NULL, ...)
sq_gravity(data, formula, ...)
}
\arguments{
  \item{.model}{A model, or the path of its file.}
  \item{...}{The command line's options, with underscores for dashes.
    \code{set} and \code{where} are named lists.}
  \item{agents}{A table of agents.}
  \item{sets}{A table of sets, a matrix by agent and item, or the names of the items in one set.}
  \item{scenario}{The name of one of the model's scenarios.}
  \item{vary}{A named list, which gives each key its values. \code{points} may give a table of them.}
  \item{data}{A data frame, or the path of a table.}
  \item{formula}{As in fixest, such as \code{trade ~ log(dist) | exporter + importer}.}
}
\value{
  A list of \code{status}, \code{ok}, \code{message}, \code{scalars}, \code{tables}, \code{stats} and
  \code{warnings}. Each table is a data frame, in which a column of sets is a list. Look at \code{ok}
  before you use the rest.
}
\seealso{\code{\link{sq_model}}, \code{\link{sq_chosen}}}
\examples{
folder <- sq_example("plants", tempfile())
sq_policy(file.path(folder, "model.toml"))$tables$intervals[, c("from", "size")]
}
