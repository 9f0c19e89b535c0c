"""The building blocks of every schema, and their messages."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator
from pydantic_core import ErrorDetails

from ssi_models._study.yaml_reader import Key

_LARGEST, _SMALLEST = 1e15, 1e-12


class Problem(ValueError):
    """A fault found while checking a block, at a key inside that block."""

    def __init__(self, message: str, *key: str | int) -> None:
        super().__init__(message)
        self.key = tuple(map(str, key))


@dataclass
class Reading:
    """What the blocks share while one study is read."""

    folder: Path
    warnings: dict[str, None] = field(default_factory=dict)
    checksums: dict[str, str] = field(default_factory=dict)
    files: dict[Any, Any] = field(default_factory=dict)
    limits: "Limits" = field(default_factory=lambda: Limits.model_validate({}))

    def warn(self, message: str) -> None:
        self.warnings[message] = None


def suggestion(word: object, choices: Iterable[str]) -> str:
    by_lower = {choice.lower(): choice for choice in choices}
    close = get_close_matches(str(word).lower(), by_lower, 1)
    return (f"Did you mean `{by_lower[close[0]]}`? " if close else "") + (
        f"The choices are {', '.join(by_lower.values())}."
    )


class Block(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)

    # Words that engineers use for a key, and that look nothing like it.
    synonyms: ClassVar[dict[str, str]] = {}

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            raise Problem(f"expected keys and values, not {shown(data)}. The keys are {', '.join(cls.model_fields)}.")
        for key in data:
            if key not in cls.model_fields:
                cure = suggestion(cls.synonyms.get(str(key).lower(), key), cls.model_fields)
                if ":" in str(key):
                    cure = "Put a space after the colon."
                elif str(key).isdigit():
                    cure = "Write numbers with a decimal point, and no comma."
                raise Problem(f"unknown key. {cure}", key)
        return data

    def one_of(self, *names: str) -> None:
        given = [name for name in names if getattr(self, name) is not None]
        if len(given) != 1:
            found = f"not {' and '.join(given)} together" if given else "none is given"
            raise Problem(f"give one of {', '.join(names)}; {found}.", *given[1:2])


def key(description: str, default: Any = ..., unit: str | None = None, **limits: Any) -> Any:
    """A field with its line for the reference page."""
    return Field(default, description=description, json_schema_extra={"unit": unit} if unit else None, **limits)


def shown(value: Any) -> str:
    text = "nothing" if value is None else repr(value)
    return text if len(text) <= 60 else text[:57] + "…"


def _number(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        cure = (
            "To try several, list them under `sweep:`"
            if isinstance(value, list | dict)
            else ("Write it in SI, with a decimal point, and without a unit or quotes")
        )
        raise Problem(f"expected a number, not {shown(value)}. {cure}.")
    if not abs(value) <= _LARGEST:
        raise Problem(f"{shown(value)} is out of range. Give a finite number, up to {_LARGEST:g}.")
    return 0.0 if abs(value) < _SMALLEST else float(value)


def _whole(value: Any) -> int:
    if _number(value) % 1:
        raise Problem(f"expected a whole number, not {value}.")
    return int(value)


def _label(value: Any) -> str:
    if not isinstance(value, str | int | float):
        raise Problem(f"expected text, not {shown(value)}. Put it in quotes.")
    return " ".join(str(value).split())


Number = Annotated[float, BeforeValidator(_number)]
Positive = Annotated[float, Field(gt=0), BeforeValidator(_number)]
NonNegative = Annotated[float, Field(ge=0), BeforeValidator(_number)]
Whole = Annotated[int, BeforeValidator(_whole)]
Count = Annotated[int, Field(ge=1), BeforeValidator(_whole)]
Label = Annotated[str, BeforeValidator(_label)]
Pair = Annotated[list[Number], Field(min_length=2, max_length=2)]


class Limits(Block):
    """A study past one of these is refused, since it is more often a slip than meant. Raise it if you mean it."""

    cases: Count = key("In a sweep.", 100_000)
    frequencies: Count = key("For a site's Green's functions or a strip.", 10_000)
    layers: Count = key("Of the soil.", 2000)
    wavelengths: Positive | None = key(
        "Across a footing or a strip, which bounds a0; by default it depends on the shape.", None
    )

    def check(self, name: str, count: float, what: str, *place: str, usual: float = 0) -> None:
        if count > (most := getattr(self, name) or usual):
            raise Problem(
                f"{what}, and the limit is {most:g}. Ask for less, or raise it with `limits: "
                f"{{{name}: {math.ceil(count)}}}`.",
                *place,
            )


class Range(Block):
    """Evenly spaced numbers, wherever a list of numbers may stand."""

    start: Number = key("The first value.")
    stop: Number = key("The last value.")
    count: Count = key("How many values, up to a million.", le=1_000_000)
    spacing: Literal["linear", "log"] = key("Equal differences or equal ratios.", "linear")

    synonyms = {"step": "count", "num": "count", "n": "count", "end": "stop"}

    @model_validator(mode="after")
    def _possible(self) -> "Range":
        if self.spacing == "log" and min(self.start, self.stop) <= 0:
            raise Problem("log spacing needs start and stop above zero.", "spacing")
        if (self.count == 1) != (self.start == self.stop):
            raise Problem("one value needs start equal to stop, and more need them to differ.", "count")
        return self

    def values(self) -> list[float]:
        return list(_spaced(self.start, self.stop, self.count, self.spacing == "log"))


@lru_cache(maxsize=16)
def _spaced(start: float, stop: float, count: int, is_geometric: bool) -> tuple[float, ...]:
    """Rounded, so that 0.3 from a range is the 0.3 of a list."""
    return tuple(map(significant, (np.geomspace if is_geometric else np.linspace)(start, stop, count).tolist()))


def expand_range(value: Any) -> Any:
    return Range.model_validate(value).values() if isinstance(value, dict) else value


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, int | float) else expand_range(value)


def _rising(values: list[float]) -> list[float]:
    return sorted(set(values))


Numbers = Annotated[list[Number], Field(min_length=1), BeforeValidator(_listed), AfterValidator(_rising)]
NonNegatives = Annotated[list[NonNegative], Field(min_length=1), BeforeValidator(_listed), AfterValidator(_rising)]
Positives = Annotated[list[Positive], Field(min_length=1), BeforeValidator(_listed), AfterValidator(_rising)]

_BOUNDS = {
    "greater_than": "greater than",
    "greater_than_equal": "at least",
    "less_than": "less than",
    "less_than_equal": "at most",
}


def explain(error: ErrorDetails) -> tuple[Key, str]:
    """One of pydantic's errors as a key and a message in our words."""
    place, kind, context = tuple(map(str, error["loc"])), error["type"], error.get("ctx", {})
    value = shown(error["input"])
    if isinstance(problem := context.get("error"), Exception):
        return place + getattr(problem, "key", ()), str(problem)
    if kind == "missing":
        return place, "this key is missing. Add it; `ssi new` has examples."
    if kind in _BOUNDS:
        return place, f"{value} is impossible. It must be {_BOUNDS[kind]} {next(iter(context.values())):g}."
    if kind == "literal_error":
        return (
            place,
            f"{value} is unknown. {suggestion(error['input'], context['expected'].split(chr(39))[1::2])}",
        )
    if kind == "list_type":
        return place, f"expected a list, not {value}. Write it in brackets, or one item a line after `- `."
    if kind in ("too_short", "too_long"):
        bound = f"at least {context['min_length']}" if kind == "too_short" else f"at most {context['max_length']}"
        return place, f"the list has {context['actual_length']} items. Give {bound}."
    return place, f"{error['msg'].replace('Input', value)}."


def unit_of(path: str) -> str:
    """The unit of a swept key, from the field that bears its name."""
    name = [part for part in path.split(".") if not part.isdigit()][-1]
    blocks = Block.__subclasses__()
    for block in blocks:
        blocks += block.__subclasses__()
        if name in block.model_fields and isinstance(extra := block.model_fields[name].json_schema_extra, dict):
            return str(extra["unit"])
    return "1"


def significant(value: float, digits: int = 12) -> float:
    return float(f"{value:.{digits}g}") if math.isfinite(value) else value
