"""The look of every figure, and which cases of a sweep share one."""

import math
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from ssi_models._study.case import Case
from ssi_models._study.study import Study

# Okabe and Ito's palette. The dashes keep the curves apart in grey print too.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
_DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (7, 2)))
_MOST_GROUPS, _MOST_DRAWS = 4, 3
_WIDTH = 10.0


class Drawing(NamedTuple):
    name: str
    caption: str
    figure: Figure


@dataclass(frozen=True)
class Group:
    """Cases drawn together: `common` says what they share, and each label what sets one apart."""

    suffix: str
    common: str
    labels: dict[int, str]

    def drawing(self, name: str, caption: str, figure: Figure) -> Drawing:
        if self.common:
            figure.suptitle(textwrap.shorten(self.common, 130, placeholder="…"), fontsize="medium")
        return Drawing(name + self.suffix, caption, figure)


@contextmanager
def house_style() -> Iterator[None]:
    settings: Any = {
        "font.size": 9,
        "axes.titlesize": 9.5,
        "axes.grid": True,
        "axes.axisbelow": True,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.formatter.useoffset": False,
        "grid.color": "0.9",
        "legend.frameon": False,
        "lines.linewidth": 1.5,
        "text.parse_math": False,  # a $ in a user's label stays a $
        "text.usetex": False,
    }
    with mpl.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def panels(rows: int, columns: int, height: float = 2.5, **options: Any) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(_WIDTH, 0.5 + height * rows), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **options).ravel())


def line(index: int, points: int = 100, **changes: Any) -> dict[str, Any]:
    """Sparse results get markers, so that nobody takes the line between them for a result."""
    marker = "osD^v<"[index % 6] if points <= 16 else None
    return {"color": COLOURS[index % 6], "linestyle": _DASHES[index % 6], "marker": marker, "markersize": 3.5} | changes


def legend(figure: Figure, axes: Axes) -> None:
    handles, labels = axes.get_legend_handles_labels()
    if labels:
        distinct = dict(zip(labels, handles, strict=True))
        handles, labels = (
            list(distinct.values()),
            [label if len(label) <= 120 else label[:119] + "…" for label in distinct],
        )
        columns = min(len(labels), max(1, 130 // (10 + max(map(len, labels)))))
        columns = math.ceil(len(labels) / math.ceil(len(labels) / columns))  # equally filled
        figure.legend(handles, labels, loc="outside lower center", ncols=columns, handlelength=3)


def plain_logarithms(axis: Axis) -> None:
    """Matplotlib writes a logarithmic axis's numbers as mathematics, which the house style leaves as text."""
    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if np.ptp(np.log10(axis.get_view_interval())) < 2.5 else (1,)))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(NullFormatter())


def prefixed(largest: float, unit: str) -> tuple[float, str]:
    """A divisor and the SI-prefixed unit that keep an axis's numbers short."""
    power = int(np.clip(np.floor(np.log10(largest) / 3), -4, 4)) if largest > 0 else 0
    return 1000.0**power, ("p", "n", "µ", "m", "", "k", "M", "G", "T")[power + 4] + unit


def groups(study: Study[Case]) -> list[Group]:
    """Up to six curves a figure, along the last swept key; of a large sweep, an even choice."""
    numbers = np.arange(len(study.cases))
    if len(numbers) <= len(COLOURS):
        return [Group("", "", {int(case): study.label(int(case)) for case in numbers})]
    if any(axis.path == "draw" for axis in study.axes):  # the bands tell of the rest
        return [Group("", "", {int(case): study.label(int(case)) for case in spread(numbers, _MOST_DRAWS)})]
    rows = numbers.reshape(-1, study.shape[-1])
    room = len(COLOURS) * max(1, _MOST_GROUPS // len(rows))
    chosen = [spread(row, room) for row in spread(rows, _MOST_GROUPS)]
    parts = [part.tolist() for row in chosen for part in np.array_split(row, math.ceil(len(row) / len(COLOURS)))]
    return [
        Group(
            f"_{number}" if len(parts) > 1 else "",
            study.label(part[0], slice(-1)),
            {case: study.label(case, slice(-1, None)) for case in part},
        )
        for number, part in enumerate(parts, 1)
    ]


def drawn_cases(study: Study[Case]) -> list[int]:
    return [case for group in groups(study) for case in group.labels]


def spread(items: Any, most: int) -> list[Any]:
    return [items[int(i)] for i in np.unique(np.linspace(0, len(items) - 1, most).round())]


def save(figure: Figure, path: Path, kind: str) -> None:
    figure.savefig(path, format=kind, dpi=130, metadata={"CreationDate": None} if kind == "pdf" else None)
    figure.set_layout_engine("none")  # the next format reuses this layout
