"""A large sweep on a page: percentile bands, and a ranking of its inputs."""

import math
from collections.abc import Iterator

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from ssi_models._report.sections import Section, Table, digits
from ssi_models._report.style import COLOURS, Drawing, legend, panels, prefixed
from ssi_models._study.results import Tables
from ssi_models._study.spread import PERCENTILES

_MOST_INPUTS = 12
_TEXT = (
    "Every case of the sweep counts alike here. An input's share is the part of a measure's variance that this input "
    "explains by itself; for a curve, summed over its points. Inputs that vary together each get their joint share."
)


def spread_figures(tables: Tables) -> Iterator[Drawing]:
    if curves := [each for each in _measures(tables["percentiles"]) if each["along"][0] != ""]:
        yield Drawing("spread", "The median, and the middle 68% and 90% of all cases.", _bands(curves))
    if tables["sensitivity"].sizes["input"] > 1:
        yield Drawing("sensitivity", "Which inputs matter, the most important first.", _ranking(tables["sensitivity"]))


def spread_section(tables: Tables) -> Section:
    rows = []
    for each in _measures(tables["percentiles"]):
        if each["along"][0] == "":
            name, unit = (each[column].item() for column in ("measure", "unit"))
            size, unit = (1.0, unit) if unit in ("", "s", "m/s²") else prefixed(abs(each["median"].item()), unit)
            rows.append(
                [
                    name + f" ({unit})" * bool(unit),
                    *(digits(each[level].item() / size, 3) for level in PERCENTILES),
                    str(each["cases"].item()),
                ]
            )
    shares = _ranked(tables["sensitivity"])
    ranking = [
        [str(own["input"].item()), f"{float(own.mean()):.0%}", f"{float(own.max()):.0%}, of {own.idxmax().item()}"]
        for own in shares.transpose("input", ...)
    ]
    found = [Table("Percentiles", ["Measure", "5%", "16%", "Median", "84%", "95%", "Cases"], rows)] * bool(rows)
    found.append(Table("The inputs by their share of the variance", ["Input", "Mean share", "Largest share"], ranking))
    return Section("Over the whole sweep", [_TEXT], ["spread", "sensitivity"], found)


def _measures(table: xr.Dataset) -> list[xr.Dataset]:
    names = table["measure"].to_numpy()
    return [table.isel(row=names == name) for name in dict.fromkeys(names)]


def _ranked(table: xr.Dataset) -> xr.DataArray:
    shares = table["share_of_variance"]
    return shares.sortby(-shares.mean("measure")).isel(input=slice(_MOST_INPUTS))


def _bands(curves: list[xr.Dataset]) -> Figure:
    figure, axes = panels(math.ceil(len(curves) / 3), min(3, len(curves)), 2.2)
    for panel, curve in zip(axes, curves, strict=False):
        size, unit = prefixed(float(max(abs(curve["p95"]).max(), abs(curve["p5"]).max())), str(curve["unit"][0].item()))
        for low, high, shade, label in (("p5", "p95", 0.18, "5 to 95%"), ("p16", "p84", 0.3, "16 to 84%")):
            panel.fill_between(
                curve["x"],
                curve[low] / size,
                curve[high] / size,
                color=COLOURS[0],
                alpha=shade,
                linewidth=4 * (curve.sizes["row"] == 1),
                label=label,
            )
        panel.plot(
            curve["x"],
            curve["median"] / size,
            color=COLOURS[0],
            marker="o" * (curve.sizes["row"] <= 16),
            markersize=3.5,
            label="median",
        )
        panel.set(title=curve["measure"][0].item(), xlabel=curve["along"][0].item(), ylabel=unit)
    for panel in axes[len(curves) :]:
        panel.remove()
    legend(figure, axes[0])
    return figure


def _ranking(table: xr.Dataset) -> Figure:
    shares = _ranked(table).transpose("input", ...)
    figure, (axes,) = panels(1, 1, 1.2 + 0.3 * len(shares))
    axes.imshow(shares, "Blues", vmin=0, vmax=1, aspect="auto")
    for (row, column), share in np.ndenumerate(shares.to_numpy()):
        axes.text(column, row, f"{share:.0%}", ha="center", va="center", fontsize=8, color="w" if share > 0.55 else "k")
    axes.set_xticks(range(shares.shape[1]), shares["measure"].to_numpy(), rotation=35, ha="right")
    axes.set_yticks(range(len(shares)), [name[:50] for name in shares["input"].to_numpy()])
    axes.grid(False)
    return figure
