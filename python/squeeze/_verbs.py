"""The verbs of the command line, and their options."""

import os
import subprocess
from pathlib import Path
from typing import Any, Callable, Iterator, Mapping, Optional, Union

from ._exchange import Exchange, InputError, as_text
from ._java import command
from ._labels import is_frame
from ._result import Result

PathLike = Union[str, "os.PathLike[str]"]


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return str(value).removesuffix(".0")
    if isinstance(value, (str, os.PathLike)) or not hasattr(value, "__iter__"):
        return as_text(value)
    return ",".join(map(_text, value))


def _values(name: str, value: Any) -> Iterator[str]:
    if name == "all" and value is True:
        yield "1000"
    elif name == "where" and isinstance(value, Mapping):
        for key, own in value.items():
            is_one = isinstance(own, str) or not hasattr(own, "__iter__")
            yield from (f"{key}={_text(one)}" for one in ([own] if is_one else own))
    elif name == "where" and isinstance(value, (list, tuple)):
        yield from value
    elif name == "cluster" and isinstance(value, (list, tuple)):
        yield from ["+".join(map(_text, value))] if value else []
    elif isinstance(value, Mapping):
        yield from (f"{key}={_text(own)}" for key, own in value.items())
    elif value is not None and value is not False:
        yield _text(value)


def _is_table(value: Any) -> bool:
    return (
        is_frame(value)
        or isinstance(value, Mapping)
        or any(hasattr(type(value), own) for own in ("columns", "schema", "coords"))
        or getattr(value, "ndim", 0) > 1
        or bool(getattr(getattr(value, "dtype", None), "names", None))
    )


def _as_table(sets: Any) -> Any:
    """Returns a list of items' names as a table of one set, and a table as it is."""
    if isinstance(sets, (list, tuple, set, frozenset)) and all(
        isinstance(name, str) for name in sets
    ):
        names = sorted(sets) or [""]
        return {"item": names, "chosen": [1 if sets else 0] * len(names)}
    return sets


def perform(
    verb: str,
    options: Mapping[str, Any],
    *,
    whole: bool = False,
    model: Optional[int] = None,
    path: Optional[PathLike] = None,
    data: Any = None,
    halt: Optional[Callable[[BaseException], None]] = None,
) -> Result:
    """Runs a verb on a model that Java keeps, on a file, or on a table."""
    exchange = Exchange()
    rest = dict(options)
    agents = rest.pop("agents", None)
    points = rest.pop("points", None)
    sets = rest.pop("sets", None)
    tables = {}
    if isinstance(rest.get("set"), Mapping):
        tables = {key: own for key, own in rest["set"].items() if _is_table(own)}
        rest["set"] = {
            key: own for key, own in rest["set"].items() if key not in tables
        }
    for name in ("out", "objective"):
        if rest.get(name) is not None:
            rest[name] = os.path.abspath(rest[name])
    answer = exchange.send(
        halt,
        do="run",
        verb=verb,
        model=model,
        path=None if path is None else os.path.abspath(path),
        data=None if data is None else exchange.encode(data),
        agents=None if agents is None else exchange.encode(agents),
        points=None if points is None else exchange.encode(points),
        sets=None if sets is None else exchange.encode(_as_table(sets)),
        keys=exchange.encode(tables),
        options={
            name.replace("_", "-"): list(_values(name, own))
            for name, own in rest.items()
        },
    )
    return Result._of(exchange, answer, whole)


def run(verb: str, path: PathLike, **options: Any) -> Result:
    """Runs a verb on a model file, or for `gravity` on a table.

    Options are named as on the command line, with underscores for dashes. `set`,
    `vary` and `where` take dictionaries. Infinite and unknown numbers come back as
    `inf` and `nan`.
    """
    if verb == "gravity" and _is_table(path):
        return perform(verb, options, whole=True, data=path)
    return perform(verb, options, whole=True, path=path)


def gravity(data: Any, formula: str, **options: Any) -> Result:
    """Fits PPML with fixed effects to a data frame, named columns or a file."""
    return perform("gravity", {"formula": formula, **options}, data=data)


def example(name: str, folder: Optional[PathLike] = None) -> Path:
    """Writes a bundled example into a new folder, and returns that."""
    target = Path(name if folder is None else folder)
    words = command("example", name, os.path.abspath(target))
    done = subprocess.run(words, capture_output=True, text=True, errors="replace")
    if done.returncode != 0:
        raise InputError(done.stderr.strip().removeprefix("squeeze: "))
    return target
