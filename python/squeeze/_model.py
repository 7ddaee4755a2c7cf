"""Models whose tables are data frames and arrays."""

import copy
import os
from functools import cached_property
from typing import Any, Callable, Mapping, NamedTuple, Optional, Sequence

from ._choice import ObjectiveError, _costs, _Problem
from ._exchange import Exchange, Handle, InputError, as_text
from ._labels import collected
from ._result import Result, warn
from ._verbs import PathLike, perform


class _Payoff:
    """A Python function as the V(S) of a custom model."""

    def __init__(self, function: Callable[..., float], interaction: str) -> None:
        self.function = function
        self.interaction = interaction
        self.items: list[Any] = []
        self.problems: list[_Problem] = []
        _Problem(function, [], interaction)

    def build(self, inputs: Any) -> Any:
        names = [str(name) for name in inputs.items()]
        problem = _Problem(self.function, list(dict.fromkeys(names)), self.interaction)
        # An item with levels is named once for each unit.
        problem.items = self.items or names
        self.problems.append(problem)
        return problem.objective()

    def name(self, items: list[Any]) -> None:
        """Gives the function these in place of the items' names."""
        self.items = items
        for problem in self.problems:
            problem.items = items

    def raised(self) -> Optional[BaseException]:
        """Returns what the function raised."""
        return next(filter(None, (problem.raised for problem in self.problems)), None)

    def halt(self, reason: Optional[BaseException]) -> None:
        """Makes every call of the function fail, or with None lets it run again."""
        for problem in self.problems:
            problem.raised = reason


class _Step(NamedTuple):
    """A copy of what a model was made from, and what its files were like then."""

    path: Optional[str]
    keys: Mapping[str, Any]
    stamps: list[str]


class Model:
    """A model that has been read and checked, and never changes.

    Keywords are the model file's keys, with dictionaries for its sections. Wherever
    a file can go, so can a DataFrame, a dictionary of columns, or an array in the
    order of the tables that list its labels. Methods are the verbs, and take the
    command line's options as keywords.

    With `model="custom"`, `objective` is a function of a tuple of names, as texts,
    and `interaction` is what it promises.
    """

    def __init__(self, /, **keys: Any) -> None:
        self._make(None, None, keys)

    @classmethod
    def read(cls, path: PathLike, /, **keys: Any) -> "Model":
        """Reads a model file, with any keys laid over its own."""
        return cls.__new__(cls)._make(None, os.path.abspath(path), keys)

    @classmethod
    def _kept(cls, answer: Mapping[str, Any]) -> "Model":
        model = cls.__new__(cls)
        model._payoff = None
        model._steps = []
        return model._take(answer)

    def _make(
        self,
        base: Optional["Model"],
        path: Optional[str],
        keys: Mapping[str, Any],
        stamps: Optional[list[str]] = None,
    ) -> "Model":
        exchange = Exchange()
        rest = collected(keys)
        number = base._handle.number if base else None
        self._payoff: Optional[_Payoff] = base._payoff if base else None
        if base is None and callable(rest.get("objective")):
            if "interaction" not in rest:
                raise InputError(
                    'a function needs its interaction, such as "substitutes"'
                )
            self._payoff = _Payoff(rest.pop("objective"), rest.pop("interaction"))
            exchange.set_objective(self._payoff.build)
        answer = exchange.send(
            do="model",
            model=number,
            path=path,
            keys=exchange.encode(rest),
            stamps=stamps,
        )
        step = _Step(path, {**keys, **copy.deepcopy(rest)}, answer["stamps"])
        self._steps: list[_Step] = _followed(base._steps, step) if base else [step]
        return self._take(answer)

    def _take(self, answer: Mapping[str, Any]) -> "Model":
        vars(self)["_handle"] = Handle(answer["model"])
        self.kind: str = answer["kind"]
        warn(answer["warnings"])
        return self

    @cached_property
    def _handle(self) -> Handle:
        """A copy is made again when it is first used, where an error can be caught."""
        base = None
        for step in self._steps:
            base = Model.__new__(Model)._make(base, *step)
        assert base is not None
        self._payoff = base._payoff
        return base._handle

    def __getstate__(self) -> dict[str, Any]:
        if not self._steps:
            raise TypeError("to send a fitted model, write it with out= and read that")
        return {"_steps": self._steps, "kind": self.kind}

    def __repr__(self) -> str:
        return f"<squeeze.Model {self.kind}>"

    def replace(self, /, **keys: Any) -> "Model":
        """Returns the model with other values of some keys; None removes one.

        A section's other keys stay, and so does every table that has not changed.
        """
        return Model.__new__(Model)._make(self, None, keys)

    def _run(self, verb: str, options: Mapping[str, Any]) -> Result:
        number = self._handle.number
        if self._payoff is None:
            return perform(verb, options, model=number)
        self._payoff.halt(None)
        try:
            # One thread, since Python runs only one at a time.
            own = {"threads": 1, **options}
            return perform(verb, own, model=number, halt=self._payoff.halt)
        except InputError as error:
            raised = self._payoff.raised()
            if "the objective" not in str(error):
                raise
            message = str(error).replace(
                "returned NaN", f"raised {raised!r}" if raised else "returned NaN"
            )
            raise ObjectiveError(message) from raised

    def solve(self, **options: Any) -> Result:
        """Returns the best set of one agent, or an equilibrium."""
        return self._run("solve", options)

    def policy(self, **options: Any) -> Result:
        """Returns the best set of every type."""
        return self._run("policy", options)

    def simulate(self, agents: Any = None, **options: Any) -> Result:
        """Returns the best set of each of some agents, or of so many `draws`."""
        return self._run("simulate", {"agents": agents, **options})

    def evaluate(self, sets: Any = None, agents: Any = None, **options: Any) -> Result:
        """Returns the payoff of given sets, and the gain from switching each item.

        `sets` is a table, an array by agent and item, or one list of items' names.
        """
        return self._run("evaluate", {"sets": sets, "agents": agents, **options})

    def check(self, **options: Any) -> Result:
        """Says what is proved of a formula, or hunts for a breach of a promise."""
        return self._run("check", options)

    def estimate(self, agents: Any = None, **options: Any) -> Result:
        """Fits a formula's parameters. The result's `model` has them in place."""
        return self._run("estimate", {"agents": agents, **options})

    def calibrate(self, **options: Any) -> Result:
        """Fits a model to data or targets. The result's `model` is the fit."""
        return self._run("calibrate", options)

    def compare(self, scenario: str, **options: Any) -> Result:
        """Returns a scenario beside the baseline."""
        return self._run("compare", {"scenario": scenario, **options})

    def optimize(self, **options: Any) -> Result:
        """Returns the best values of the model's `instruments`, and their effects."""
        return self._run("optimize", options)

    def sweep(
        self,
        vary: Optional[Mapping[str, Any]] = None,
        points: Any = None,
        **options: Any,
    ) -> Result:
        """Repeats a verb over each key's values, or the rows of a table of points."""
        return self._run("sweep", {"vary": vary, "points": points, **options})

    def study(self, **options: Any) -> Result:
        """Reruns a numerical experiment of the papers on an economy."""
        return self._run("study", options)


def _followed(steps: list[_Step], step: _Step) -> list[_Step]:
    """Adds a change, and drops the last if it is overwritten, as in a loop it is."""
    if len(steps) > 1 and _names(steps[-1].keys) <= _names(step.keys):
        return [*steps[:-1], step]
    return steps and [*steps, step]


def _names(keys: Mapping[str, Any]) -> set[tuple[str, Any]]:
    return {
        (key, inner)
        for key, own in keys.items()
        for inner in (own if isinstance(own, Mapping) else [None])
    }


def _custom(
    payoff: Callable[..., float],
    items: Sequence[str],
    interaction: str,
    fixed_costs: Optional[Mapping[str, float]],
    type_exponent: float,
) -> Model:
    """The payoff gets the caller's own items, which need not be texts."""
    own = list(items)
    model = Model(
        model="custom",
        objective=payoff,
        interaction=interaction,
        items={
            "item": [as_text(item) for item in own],
            "fixed_cost": 0 if fixed_costs is None else _costs(fixed_costs, own),
        },
        type_exponent=type_exponent,
    )
    assert model._payoff is not None
    model._payoff.name(own)
    return model


def simulate(
    payoff: Callable[[tuple[str, ...]], float],
    items: Sequence[str],
    interaction: str,
    agents: Any,
    *,
    fixed_costs: Optional[Mapping[str, float]] = None,
    type_exponent: float = 1,
    time_limit: Optional[float] = None,
    check: bool = True,
) -> Result:
    """Returns the best set of each agent.

    One of type z earns `z**type_exponent * payoff(set)`, less its own fixed costs
    or else these.
    """
    model = _custom(payoff, items, interaction, fixed_costs, type_exponent)
    return model.simulate(agents, time_limit=time_limit, no_check=not check)


def check(
    payoff: Callable[[tuple[str, ...]], float],
    items: Sequence[str],
    interaction: str,
    *,
    fixed_costs: Optional[Mapping[str, float]] = None,
    time_limit: Optional[float] = None,
    seed: int = 1,
) -> Result:
    """Hunts for a breach of the payoff's promise, on every set up to 12 items."""
    model = _custom(payoff, items, interaction, fixed_costs, 1)
    return model.check(time_limit=time_limit, seed=seed)
