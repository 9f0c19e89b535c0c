"""The figures of `model: green`."""

from collections.abc import Iterator

import numpy as np
import xarray as xr
from matplotlib.figure import Figure
from scipy.interpolate import CubicSpline

from ssi_models._green.study.schema import GreenCase
from ssi_models._report.site import draw_section, draw_speeds, drawn_depth
from ssi_models._report.style import COLOURS, Drawing, Group, groups, legend, line, panels, prefixed, spread
from ssi_models._study.results import TablesOf
from ssi_models._study.study import Study

_TERMS = (("z", "z"), ("x", "z"), ("x", "x"), ("y", "y"))
_AXES = {"frequency_hz": ("Frequency", "Hz"), "distance_m": ("r", "m")}
_MOST_ROWS = 3
_POINTS_PER_WAVELENGTH = 5


def figures(study: Study[GreenCase], tables_of: TablesOf) -> Iterator[Drawing]:
    for group in groups(study):
        caption = "The site, the force and the receivers. The section shows the first case."
        yield group.drawing("site", caption, _site(study, group))
        greens = {label: tables_of(case)["green"]["green"] for case, label in group.labels.items()}
        caption = "Displacement at (r, 0) for a unit force at the origin, times r, which removes the singularity."
        yield group.drawing("displacement", caption, _curves(greens))
    first, green = study.cases[0], tables_of(0)["green"]["green"]
    hz = first.scale.hz[-1]
    widest_gap = np.diff([0, *first.distances]).max()
    if len(first.distances) >= 20 and widest_gap * hz * _POINTS_PER_WAVELENGTH <= first.soil.profile.slowest_speed:
        caption = f"The surface under a vertical force of 1 kN at {hz:.4g} Hz ({2 * np.pi * hz:.4g} rad/s)"
        caption += f", for {study.label(0)}" if study.axes else ""
        yield Drawing("field", f"{caption}. The colours are cut off near the force.", _field(green[-1]))


def _site(study: Study[GreenCase], group: Group) -> Figure:
    cases = [study.cases[index] for index in group.labels]
    profiles, distances = [case.soil.profile for case in cases], np.array(cases[0].distances)
    depth = drawn_depth(profiles, distances[-1] / 2)
    figure, (section, speeds) = panels(1, 2, 3.2, width_ratios=(2, 1))
    draw_section(section, profiles[0], -0.1 * distances[-1], 1.05 * distances[-1], depth)
    section.plot(distances, 0 * distances, "v", color=COLOURS[0], markersize=4)
    section.annotate("force", (0, 0), (0, -0.13 * depth), arrowprops={"arrowstyle": "->"}, ha="center")
    section.set_title("Section")
    draw_speeds(speeds, profiles, list(group.labels.values()), depth)
    legend(figure, speeds)
    return figure


def _curves(greens: dict[str, xr.DataArray]) -> Figure:
    """Against distance or frequency, whichever has more values, with a row for each of a few of the other."""
    first = next(iter(greens.values()))
    fixed, running = sorted(_AXES, key=lambda dim: first.sizes[dim])
    rows = min(_MOST_ROWS, *(green.sizes[fixed] for green in greens.values()))
    is_shared = all(green[fixed].equals(first[fixed]) for green in greens.values())
    figure, axes = panels(rows, len(_TERMS), 2.4 if rows > 1 else 3)
    divisor, unit = prefixed(max(float(abs(g * g["distance_m"]).max()) for g in greens.values()), "m·m/N")
    for index, (label, green) in enumerate(greens.items()):
        x, scaled = green[running].to_numpy(), (green * green["distance_m"] / divisor).transpose(fixed, ...)
        for row, at in enumerate(spread(scaled[::-1], rows)[::-1]):
            where = f", {float(at[fixed]):.4g} {_AXES[fixed][1]}" if is_shared else ""
            for panel, (response, load) in zip(axes[row * len(_TERMS) :], _TERMS, strict=False):
                values = at.sel(response=response, load=load).to_numpy()
                for part, name, dashes in ((values.real, "real", "-"), (values.imag, "imaginary", ":")):
                    panel.plot(x, part, label=f"{label}, {name}".strip(", "), **line(index, len(x), linestyle=dashes))
                panel.set(title=f"u{response} from P{load}{where}", xlabel="{} ({})".format(*_AXES[running]))
            axes[row * len(_TERMS)].set_ylabel(f"r·u/P ({unit})")
    legend(figure, axes[0])
    return figure


def _field(green: xr.DataArray) -> Figure:
    r = green["distance_m"].to_numpy()
    side = np.linspace(-1, 1, 240) * r[-1] / np.sqrt(2)
    x, y = np.meshgrid(side, side)
    distance = np.hypot(x, y)
    figure, axes = panels(2, 2, 3.9)
    for row, (response, bearing) in enumerate((("z", 1.0), ("x", x / distance))):
        along = CubicSpline(r, 1e3 * r * green.sel(response=response, load="z").to_numpy())
        field = along(np.maximum(distance, r[0])) / distance * bearing
        limit = np.percentile(np.abs(field), 99)
        divisor, unit = prefixed(limit, "m")
        for panel, part, name in zip(axes[2 * row :], (field.real, field.imag), ("Real", "Imaginary"), strict=False):
            extent = (side[0], side[-1], side[0], side[-1])
            limits = {"vmin": -limit / divisor, "vmax": limit / divisor}
            image = panel.imshow(part / divisor, "RdBu_r", extent=extent, origin="lower", **limits)
            panel.set(title=f"{name} part of u{response}", xlabel="x (m)", ylabel="y (m)")
            panel.grid(False)
            figure.colorbar(image, ax=panel, label=f"u{response} ({unit})", extend="both", shrink=0.85)
    return figure
