"""Exact solvers for where firms produce and sell.

`run` runs any verb of the command line. `solve` and `policy` take a Python function
as the objective.
"""

from ._choice import Interval, ObjectiveError, Solution, policy, solve
from ._verbs import InputError, Result, run

__all__ = [
    "InputError",
    "Interval",
    "ObjectiveError",
    "Result",
    "Solution",
    "policy",
    "run",
    "solve",
]
