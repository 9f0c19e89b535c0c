"""What a model puts on its page. All strings are plain text."""

import math
from dataclasses import dataclass, field


def digits(value: float, count: int = 4) -> str:
    if math.isnan(value):
        return "–"
    return f"{value:.0f}" if 10 ** (count - 1) <= abs(value) < 1e7 else f"{value:#.{count}g}".rstrip(".")


@dataclass(frozen=True)
class Table:
    caption: str
    header: list[str]
    rows: list[list[str]]


@dataclass(frozen=True)
class Section:
    """`figures` are names; a figure that a sweep split into name_1, name_2, … appears whole."""

    title: str
    paragraphs: list[str] = field(default_factory=list)
    figures: list[str] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
