"""The drawing that opens the report: section, speeds and plan."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ssi_models._foundation.study.schema import FoundationCase
from ssi_models._numerics.arrays import Reals
from ssi_models._report.site import draw_section, draw_speeds, drawn_depth
from ssi_models._report.style import legend, line, panels


def site_figure(cases: list[FoundationCase], labels: list[str]) -> Figure:
    profiles, outlines = [case.soil.profile for case in cases], _outlines(cases[0])
    left, right = min(o[:, 0].min() for o in outlines), max(o[:, 0].max() for o in outlines)
    depth = drawn_depth(profiles, right - left)
    figure, (section, speeds, plan) = panels(1, 3, 3.3, width_ratios=(3, 2, 3))
    draw_section(section, profiles[0], left - (right - left) / 2, right + (right - left) / 2, depth)
    for outline in outlines:
        sides = [outline[:, 0].min(), outline[:, 0].max()]
        section.fill_between(sides, 0, -0.045 * depth, facecolor="0.55", edgecolor="0.15")
    section.set_title("Section")
    draw_speeds(speeds, profiles, labels, depth)
    _draw_plan(plan, cases)
    for axes in (section, plan):
        axes.locator_params(axis="x", nbins=3 if abs(left) > 1e4 else 6)
    legend(figure, speeds)
    return figure


def _draw_plan(axes: Axes, cases: list[FoundationCase]) -> None:
    for index, case in enumerate(cases):
        for outline in _outlines(case):
            if index == 0:
                axes.fill(*outline.T, color="0.85")
            axes.plot(*np.vstack([outline, outline[:1]]).T, **line(index))
    for footing in cases[0].foundations:
        axes.plot(*footing.position, "k+")
        if footing.name:
            axes.annotate(footing.name[:24], footing.position, (0, 5), textcoords="offset points", ha="center")
    axes.set(title="Plan, from above", xlabel="x (m)", ylabel="y (m)")
    axes.set_aspect("equal", "datalim")
    axes.margins(0.15)
    axes.invert_yaxis()  # z points down, so from above y does too


def _outlines(case: FoundationCase) -> list[Reals]:
    return [footing.plan.outline + footing.position for footing in case.foundations]
