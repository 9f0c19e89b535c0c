"""What a large sweep comes to: percentiles of a few measures, and which inputs matter to them."""

import warnings
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from ssi_models._numerics.arrays import Indices, Reals
from ssi_models._study.case import Case
from ssi_models._study.study import Study

PERCENTILES = {"p5": 5, "p16": 16, "median": 50, "p84": 84, "p95": 95}

_MOST_DRAWN = 24
_MOST_POINTS = 100
_PLAIN = {"units": "1"}


class Measure(NamedTuple):
    """A number of one case, or with `x` a curve."""

    name: str
    unit: str
    values: Any
    x: Reals | None = None
    x_name: str = ""


def is_summarised(study: Study[Case]) -> bool:
    is_large = len(study.cases) > _MOST_DRAWN or any(axis.path == "draw" and len(axis) > 2 for axis in study.axes)
    return is_large and hasattr(study.part("tables"), "measures")


@dataclass
class Spread:
    """Collects the cases' measures. Curves are taken at the first case's points."""

    study: Study[Case]
    _first: dict[str, Measure] = field(default_factory=dict)
    _values: dict[str, Reals] = field(default_factory=dict)

    def add(self, case: int, measures: list[Measure]) -> None:
        for measure in measures:
            if case == 0:
                x = (
                    None
                    if measure.x is None
                    else measure.x[np.unique(np.linspace(0, len(measure.x) - 1, _MOST_POINTS).round().astype(int))]
                )
                self._first[measure.name] = measure._replace(x=x)
                self._values[measure.name] = np.full(
                    (len(self.study.cases), 1 if x is None else len(x)), np.nan, np.float32
                )
            if first := self._first.get(measure.name):
                values = measure.values
                if first.x is not None and measure.x is not None:
                    values = np.interp(first.x, measure.x, values, np.nan, np.nan)
                self._values[measure.name][case] = values

    def tables(self) -> dict[str, xr.Dataset]:
        groups = _groups(self.study)
        rows: list[tuple[Any, ...]] = []
        shares = []
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # some measures are NaN in all cases
            for name, (_, unit, _, x, x_name) in self._first.items():
                values = self._values[name]
                levels = np.nanpercentile(values, list(PERCENTILES.values()), axis=0).T
                for at, row, count in zip(
                    [np.nan] if x is None else x, levels, np.isfinite(values).sum(axis=0), strict=True
                ):
                    rows.append((name, unit, x_name, at, *row, count))
                shares.append([_share(values, group) for group in groups.values()])
        columns = dict(
            zip(("measure", "unit", "along", "x", *PERCENTILES, "cases"), zip(*rows, strict=True), strict=True)
        )
        labels = {name: ("row", np.array(columns.pop(name)), _PLAIN) for name in ("measure", "unit", "along", "x")}
        return {
            "percentiles": xr.Dataset(
                {name: ("row", np.array(each), {"units": "see unit"}) for name, each in columns.items()}, labels
            ),
            "sensitivity": xr.Dataset(
                {"share_of_variance": (("measure", "input"), np.array(shares), _PLAIN)},
                {"measure": ("measure", list(self._first), _PLAIN), "input": ("input", list(groups), _PLAIN)},
            ),
        }


def _groups(study: Study[Case]) -> dict[str, Indices]:
    """For each swept key, the cases in groups of like value."""
    found = {}
    most = max(2, min(20, round(len(study.cases) ** 0.5 / 1.5)))
    for axis, places in zip(study.axes, np.indices(study.shape).reshape(len(study.axes), -1), strict=True):
        for path in axis.members:
            distinct, group = np.unique(axis.columns[path], return_inverse=True)
            is_ordered = distinct.dtype.kind in "if" and len(distinct) > most
            found[path] = (group * most // len(distinct) if is_ordered else group)[places]
    return found


def _share(values: Reals, group: Indices) -> float:
    """The part of the variance that the groups' means explain, less what chance alone would (Hays's ω²)."""
    is_whole = np.isfinite(values).all(axis=1)
    values, group = values[is_whole], np.unique(group[is_whole], return_inverse=True)[1]
    counts = np.bincount(group)
    if len(counts) < 2:
        return 0.0
    values = values - values.mean(axis=0, dtype=float)
    total = (values**2).sum()
    between = sum((np.bincount(group, column) ** 2 / counts).sum() for column in values.T)
    chance = (total - between) / max(len(group) - len(counts), 1)
    return max(0.0, float((between - (len(counts) - 1) * chance) / (total + chance))) if total else 0.0
