"""Settlement and rotation against a swept value, with the spread over a suite of records."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from ssi_models._macro_element.study.schema import MacroCase
from ssi_models._numerics.arrays import Reals
from ssi_models._report.style import COLOURS, Drawing, Group, legend, line, panels, spread
from ssi_models._study.fields import unit_of
from ssi_models._study.results import TablesOf
from ssi_models._study.study import Study

_COLUMNS = {
    "settlement_m": "Settlement (mm)",
    "peak_rotation_rad": "Peak rotation (mrad)",
    "residual_rotation_rad": "|Residual rotation| (mrad)",
}
_MOST_POINTS, _MOST_FIGURES = 60, 4


def sweep_figures(study: Study[MacroCase], tables_of: TablesOf) -> Iterator[Drawing]:
    """Along the intensity if it is swept, and otherwise along the last numeric key."""
    numeric = [i for i, axis in enumerate(study.axes) if len(axis.labels) > 1 and not isinstance(axis.labels[0], str)]
    numeric = [i for i in numeric if not study.axes[i].path.endswith("seed") and not study.axes[i].block]
    if not numeric:
        return
    along = max(numeric, key=lambda i: (study.axes[i].path.endswith(("pga", "scale")), i))
    axis = study.axes[along]
    order = spread(np.argsort(axis.labels), _MOST_POINTS)
    rows = np.moveaxis(np.arange(len(study.cases)).reshape(study.shape), along, -1).reshape(-1, len(axis.labels))[
        :, order
    ]
    # Cases that differ only in their records form one suite.
    suites: dict[str, list[list[int]]] = {}
    for row in rows.tolist():
        others = [
            study.label(row[0], slice(i, i + 1))
            for i, each in enumerate(study.axes)
            if i != along and not each.path.startswith("records")
        ]
        suites.setdefault(", ".join(others), []).append(row)
    unit = unit_of(axis.path)
    caption = "Results along the sweep. For three records or more, the median and the 16% and 84% curves; a failed "
    caption += "run counts as larger than any other, and a curve ends where it would reach those."
    for number, (common, suite) in enumerate(spread(list(suites.items()), _MOST_FIGURES), 1):
        curves = {column: _curves(tables_of, spread(suite, 100), column) for column in _COLUMNS}
        if np.isnan(curves["settlement_m"]).all():
            continue
        figure = _figure(np.array(axis.labels)[order], axis.path + f" ({unit})" * (unit != "1"), curves)
        yield Group(f"_{number}" if len(suites) > 1 else "", common, {}).drawing("sweep", caption, figure)


def percentiles(values: Reals, levels: tuple[float, ...]) -> Reals:
    """Over the first axis. NaN marks a failure, which ranks above every number."""
    ranked = np.sort(values, axis=0)
    position = np.array(levels) / 100 * (len(values) - 1)
    below, above = ranked[np.floor(position).astype(int)], ranked[np.ceil(position).astype(int)]
    return below + (above - below) * (position % 1)[:, None]


def _curves(tables_of: TablesOf, suite: list[list[int]], column: str) -> Reals:
    """[record, point], in thousandths."""
    points = [
        np.concatenate([tables_of(case)["summary"].variables[column].values for case in cases])
        for cases in zip(*suite, strict=True)
    ]
    values = 1e3 * np.array([point[: min(map(len, points))] for point in points]).T
    return np.abs(values) if column.startswith("residual") else values


def _figure(x: Reals, name: str, curves: dict[str, Reals]) -> Figure:
    figure, axes = panels(1, len(_COLUMNS), 3.1)
    for panel, (column, values) in zip(axes, curves.items(), strict=True):
        if len(values) < 3:
            for index, curve in enumerate(values):
                panel.plot(x, curve, label=f"record {index + 1}" if len(values) > 1 else "", **line(index, len(x)))
        else:
            panel.plot(x, values.T, color="0.78", linewidth=0.7)[0].set_label("each record")
            low, median, high = percentiles(values, (16, 50, 84))
            panel.plot(x, median, label="median", **line(0, len(x), linewidth=2))
            panel.plot(x, np.column_stack([low, high]), "--", color=COLOURS[1])[0].set_label("16% and 84%")
        panel.set(xlabel=name, ylabel=_COLUMNS[column])
    legend(figure, axes[0])
    return figure
