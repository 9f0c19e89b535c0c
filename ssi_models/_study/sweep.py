"""From a `sweep` block to the values of each case."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pydantic import ValidationError

from ssi_models._study.fields import Problem, expand_range, explain, shown
from ssi_models._study.samples import Distribution, SamplesBlock

_FIXED = ("model", "title", "sweep", "limits")


@dataclass(frozen=True)
class Axis:
    """A dimension of the sweep. `path` is its one key, or a name for the `members` that vary together along it."""

    path: str
    members: dict[str, list[Any]]
    block: tuple[str, ...] = ()  # within `sweep`, where the members stand

    @cached_property
    def columns(self) -> dict[str, list[Any]]:
        """The axis's own labels, then its members': numbers if all values are numbers, and otherwise text."""
        found = {path: _labels(values) for path, values in self.members.items()}
        return {self.path: list(range(1, len(self) + 1))} | found if self.block else found

    @property
    def labels(self) -> list[Any]:
        return self.columns[self.path]

    def __len__(self) -> int:
        return len(next(iter(self.members.values())))


def read_axes(block: Any) -> list[Axis]:
    if block is None:
        return []
    if not isinstance(block, dict):
        raise Problem("expected dotted keys with lists, such as `soil.layers.0.vs: [120, 150]`.", "sweep")
    axes = [
        {"together": _together, "samples": _samples}.get(path, _one_key)(str(path), each)
        for path, each in block.items()
    ]
    seen: set[str] = set()
    for axis, path in [(each, path) for each in axes for path in each.members]:
        if path.split(".")[0] in _FIXED:
            raise Problem("this key cannot be swept. Write one study for each value.", "sweep", *axis.block, path)
        if path in seen:
            raise Problem("this key is swept twice. Keep one.", "sweep", *axis.block, path)
        seen.add(path)
    return axes


def combination(data: dict[str, Any], axes: list[Axis], places: Sequence[int]) -> dict[str, Any]:
    """The study's values at one place along each axis."""
    changes = [
        (path, values[place], axis)
        for axis, place in zip(axes, places, strict=True)
        for path, values in axis.members.items()
    ]
    # A whole block goes in before a key within it.
    for path, value, axis in sorted(changes, key=lambda change: change[0].count(".")):
        data = _with_value(data, path.split("."), value, ("sweep", *axis.block, path))
    return data


def _one_key(path: str, values: Any) -> Axis:
    axis = Axis(path, {path: _listed(values, path)})
    if len(set(axis.labels)) < len(axis):
        raise Problem("a value is listed twice. Keep one.", "sweep", path)
    return axis


def _together(name: str, block: Any) -> Axis:
    if not isinstance(block, dict) or not block:
        raise Problem("expected dotted keys with lists of one length.", "sweep", name)
    members = {str(path): _listed(values, name, str(path)) for path, values in block.items()}
    axis = Axis("variant", members, (name,))
    for path, values in members.items():
        if len(values) != len(axis):
            raise Problem(
                f"it has {len(values)} values, and the first key {len(axis)}. Give each as many.", "sweep", name, path
            )
    return axis


def _samples(name: str, block: Any) -> Axis:
    uncertain = (
        {path: each for path, each in block.items() if isinstance(each, dict)} if isinstance(block, dict) else {}
    )
    if not uncertain:
        raise Problem(
            "give `count`, and dotted keys such as `soil.layers.0.vs: {median: 150, log_std: 0.2}`.", "sweep", name
        )
    with _within(name):
        settings = SamplesBlock.model_validate({key: value for key, value in block.items() if key not in uncertain})
    distributions = {}
    for path, each in uncertain.items():
        with _within(name, path):
            distributions[path] = Distribution.model_validate(each)
    return Axis("draw", settings.drawn(distributions), (name,))


@contextmanager
def _within(*key: str, hint: str = "") -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        place, message = explain(error.errors()[0])
        raise Problem(message + hint, "sweep", *key, *place) from None


def _listed(values: Any, *key: str) -> list[Any]:
    with _within(*key, hint=" (A sweep takes a dotted key with a list or a range.)"):
        values = expand_range(values)
    if not isinstance(values, list) or not values:
        raise Problem(f"expected a list or {{start, stop, count}}, not {shown(values)}.", "sweep", *key)
    return values


def _labels(values: list[Any]) -> list[Any]:
    if all(isinstance(value, int | float) and not isinstance(value, bool) for value in values):
        return values
    return [v if isinstance(v, str) else json.dumps(v, ensure_ascii=False) for v in values]


def _with_value(node: Any, parts: list[str], value: Any, key: tuple[str, ...]) -> Any:
    """A copy with one value set. Copying along the path keeps YAML aliases of it as they were."""
    if not parts:
        return value
    part, rest = parts[0], parts[1:]
    if isinstance(node, list):
        if not (part.isdecimal() and int(part) < len(node)):
            raise Problem(f"`{part}` is not a place in this list. Count from 0 to {len(node) - 1}.", *key)
        return [_with_value(item, rest, value, key) if i == int(part) else item for i, item in enumerate(node)]
    if node is not None and not isinstance(node, dict):
        raise Problem(f"the value {shown(node)} has no `{part}` in it. End the key before that.", *key)
    return (node or {}) | {part: _with_value((node or {}).get(part), rest, value, key)}
