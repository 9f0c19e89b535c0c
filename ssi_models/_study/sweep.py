"""From a `sweep` block to the values of each case."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

from pydantic import ValidationError

from ssi_models._study.fields import Problem, expand_range, explain, shown

_FIXED = ("model", "title", "sweep")


@dataclass(frozen=True)
class Axis:
    path: str
    values: list[Any]

    @cached_property
    def labels(self) -> list[Any]:
        """Numbers if all values are numbers, and otherwise text."""
        if all(isinstance(value, int | float) and not isinstance(value, bool) for value in self.values):
            return self.values
        return [v if isinstance(v, str) else json.dumps(v, ensure_ascii=False) for v in self.values]


def read_axes(block: Any) -> list[Axis]:
    if block is None:
        return []
    if not isinstance(block, dict):
        raise Problem("expected dotted keys with lists, such as `soil.layers.0.vs: [120, 150]`.", "sweep")
    return [_axis(str(path), values) for path, values in block.items()]


def combinations(data: dict[str, Any], axes: list[Axis]) -> Iterator[dict[str, Any]]:
    """The study's values for each case, the last axis changing fastest."""
    for values in product(*(axis.values for axis in axes)):
        case = data
        # A whole block goes in before a key within it.
        for axis, value in sorted(zip(axes, values, strict=True), key=lambda pair: pair[0].path.count(".")):
            case = _with_value(case, axis.path.split("."), value, axis.path)
        yield case


def _axis(path: str, values: Any) -> Axis:
    if path.split(".")[0] in _FIXED:
        raise Problem("this key cannot be swept. Write one study for each value.", "sweep", path)
    try:
        values = expand_range(values)
    except ValidationError as error:
        place, message = explain(error.errors()[0])
        raise Problem(
            f"{message} (A sweep takes a dotted key with a list or a range.)", "sweep", path, *place
        ) from None
    if not isinstance(values, list) or not values:
        raise Problem(f"expected a list or {{start, stop, count}}, not {shown(values)}.", "sweep", path)
    axis = Axis(path, values)
    if len(set(axis.labels)) < len(values):
        raise Problem("a value is listed twice. Keep one.", "sweep", path)
    return axis


def _with_value(node: Any, parts: list[str], value: Any, path: str) -> Any:
    """A copy with one value set. Copying along the path keeps YAML aliases of it as they were."""
    if not parts:
        return value
    part, rest = parts[0], parts[1:]
    if isinstance(node, list):
        if not (part.isdecimal() and int(part) < len(node)):
            raise Problem(f"`{part}` is not a place in this list. Count from 0 to {len(node) - 1}.", "sweep", path)
        return [_with_value(item, rest, value, path) if i == int(part) else item for i, item in enumerate(node)]
    if node is not None and not isinstance(node, dict):
        raise Problem(f"the value {shown(node)} has no `{part}` in it. End the key before that.", "sweep", path)
    return (node or {}) | {part: _with_value((node or {}).get(part), rest, value, path)}
