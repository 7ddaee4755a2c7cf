"""Exact solvers for where firms produce and sell.

A `Model` takes data frames and arrays, and its methods are the verbs. `run` runs a
verb on a file. `solve`, `policy`, `simulate` and `check` take a Python function as
the payoff.
"""

from ._choice import Interval, ObjectiveError, Solution, policy, solve
from ._exchange import InputError
from ._model import Model, check, simulate
from ._result import Result
from ._verbs import example, gravity, run

__version__ = "0.3.0"
__all__ = [
    "InputError",
    "Interval",
    "Model",
    "ObjectiveError",
    "Result",
    "Solution",
    "check",
    "example",
    "gravity",
    "policy",
    "run",
    "simulate",
    "solve",
]
