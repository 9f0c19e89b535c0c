"""The drawing that opens the report: section, speeds and plan, with the waves."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ssi_models._foundation.study.schema import FoundationCase
from ssi_models._numerics.arrays import Reals
from ssi_models._report.site import draw_section, draw_speeds, drawn_depth
from ssi_models._report.style import legend, line, panels

_ARROW = {"arrowstyle": "->", "color": "#004C7A", "shrinkA": 0, "shrinkB": 0}
_MOST_NAMES = 12


def site_figure(cases: list[FoundationCase], labels: list[str], shown: int) -> Figure:
    first = np.array(cases[shown].foundations[0].position)
    origin = np.round(first) * (np.abs(first).max() > 1e4)  # survey coordinates would swamp the ticks
    profiles, outlines = [case.soil.profile for case in cases], _outlines(cases[shown], origin)
    left, right = min(o[:, 0].min() for o in outlines), max(o[:, 0].max() for o in outlines)
    deepest = max(footing.embedment for footing in cases[shown].foundations)
    whole = max(drawn_depth(profiles, right - left), 1.6 * deepest)
    depth = min(
        whole, max(4 * cases[shown].site_plan.diameter, 1.6 * deepest, 1.25 * (profiles[shown].top.thickness or 0))
    )
    figure, (section, speeds, plan) = panels(1, 3, 3.3, width_ratios=(3, 2, 3))
    draw_section(section, profiles[shown], left - (right - left) / 2, right + (right - left) / 2, depth)
    for outline, footing in zip(outlines, cases[shown].site_plan.footings, strict=True):
        sides = [outline[:, 0].min(), outline[:, 0].max()]
        section.vlines(sides, 0, footing.free_depth, "w", linewidth=6, zorder=1)  # the gap beside a free wall
        section.fill_between(sides, footing.embedment, -0.045 * depth, facecolor="0.55", edgecolor="0.15", zorder=2)
    if structure := cases[shown].structure:
        heights, middle = np.array([0, *(storey.height for storey in structure.storeys)]), first[0] - origin[0]
        floors = -depth * (0.045 + 0.3 * heights / (heights[-1] or 1))
        section.plot([middle] * len(floors), floors, "-o", color="0.15", markersize=4, markevery=slice(1, None))
        section.set_ylim(depth, min(floors[-1] - 0.04 * depth, -0.16 * depth))
    section.set_title("Section")
    draw_speeds(speeds, profiles, labels, whole)
    speeds.set_ylim(whole, section.get_ylim()[1] * whole / depth)
    _draw_plan(plan, cases, origin)
    _draw_waves(section, plan, cases[shown])
    if origin.any():
        section.set_xlabel(f"x − {origin[0]:.0f} (m)")
        plan.set(xlabel=f"x − {origin[0]:.0f} (m)", ylabel=f"y − {origin[1]:.0f} (m)")
    legend(figure, speeds)
    return figure


def _draw_plan(axes: Axes, cases: list[FoundationCase], origin: Reals) -> None:
    for index, case in enumerate(cases):
        for outline in _outlines(case, origin):
            if index == 0:
                axes.fill(*outline.T, color="0.85")
            axes.plot(*np.vstack([outline, outline[:1]]).T, **line(index))
    case = cases[0]
    for footing, name, outline in zip(case.foundations, case.names, _outlines(case, origin), strict=True):
        x, y = footing.position - origin
        axes.plot(x, y, "k+", markersize=4)
        if (footing.name or case.is_group) and len(case.names) <= _MOST_NAMES:
            edge = (x, outline[:, 1].min())
            axes.annotate(name[:16], edge, (0, 3), textcoords="offset points", ha="center", fontsize=8)
    axes.set(title="Plan, from above", xlabel="x (m)", ylabel="y (m)")
    axes.set_aspect("equal", "datalim")
    axes.margins(0.3 if case.waves else 0.15)
    axes.invert_yaxis()  # z points down, so from above y does too


def _draw_waves(section: Axes, plan: Axes, case: FoundationCase) -> None:
    """A ray for each angle, and in plan an arrow for each azimuth."""

    def arrow(axes: Axes, tip: tuple[float, float], degrees: float, text: str, length: float) -> None:
        tail = (-length * np.cos(np.radians(degrees)), -length * np.sin(np.radians(degrees)))
        place: dict[str, Any] = {"xycoords": "axes fraction", "textcoords": "offset points"}
        axes.annotate("", tip, tail, arrowprops=_ARROW, **place)
        axes.annotate(text, tip, (1.2 * tail[0], 1.2 * tail[1]), fontsize=7, ha="center", va="center", **place)

    for angle in sorted({wave.angle for wave in case.waves if wave.angle})[:5]:
        arrow(section, (0.93, 0.33), angle, f"{angle:g}°", 50)
    if any(wave.is_surface_wave for wave in case.waves):
        arrow(section, (0.2, 0.91), 0, "", 30)
        section.text(0.03, 0.94, "surface wave", fontsize=7, transform=section.transAxes)
    for azimuth in sorted({wave.azimuth for wave in case.waves})[:5]:
        arrow(plan, (0.2, 0.82), -azimuth, f"{azimuth:g}°", 22)


def _outlines(case: FoundationCase, origin: Reals) -> list[Reals]:
    return [footing.outline - origin for footing in case.site_plan.footings]
