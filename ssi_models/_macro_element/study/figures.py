"""The figures of `model: macro_element`."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from ssi_models._macro_element.study.schema import MacroCase
from ssi_models._macro_element.study.stages import on_site
from ssi_models._macro_element.study.sweep_figure import sweep_figures
from ssi_models._macro_element.system import System, strength
from ssi_models._numerics.arrays import Reals
from ssi_models._report.style import (
    COLOURS,
    Drawing,
    Group,
    drawn_cases,
    groups,
    legend,
    line,
    panels,
    plain_logarithms,
    spread,
)
from ssi_models._study.results import Tables, TablesOf
from ssi_models._study.study import Study

_MOST_SETS = 3
_SHOWN = {  # title, and the factor from SI
    "ground_acceleration": ("Ground acceleration (m/s²)", 1.0),
    "acceleration": ("Mass's acceleration (m/s²)", 1.0),
    "total": ("Mass's displacement (mm)", 1e3),
    "settlement": ("Settlement (mm)", 1e3),
    "rotation": ("Rotation (mrad)", 1e3),
    "sliding": ("Sliding (mm)", 1e3),
    "distortion": ("Distortion (mm)", 1e3),
    "moment": ("M (MN·m)", 1e-6),
    "horizontal_force": ("H (MN)", 1e-6),
    "vertical_force": ("V (MN)", 1e-6),
    "shear": ("Structure's spring (MN)", 1e-6),
}
_IN_TIME = ("ground_acceleration", "total", "settlement", "rotation", "sliding")
_LOOPS = (
    ("distortion", "shear"),
    ("rotation", "moment"),
    ("sliding", "horizontal_force"),
    ("settlement", "vertical_force"),
)


class Run(NamedTuple):
    label: str
    system: System
    history: dict[str, Reals]  # in the units shown
    spectra: xr.Dataset


def figures(study: Study[MacroCase], tables_of: TablesOf) -> Iterator[Drawing]:
    yield Drawing("system", "What was computed, for the first case.", _system(study.cases[0], tables_of(0)))
    yield from sweep_figures(study, tables_of)
    for group, members in _sets(study):
        runs = [_run(study, tables_of, *member) for member in members]
        kept = runs[0].history.keys()
        if shown := [name for name in _IN_TIME if name in kept]:
            caption = "Histories. The mass's displacement is relative to the ground, with rotation and sliding."
            yield group.drawing("history", caption, _histories(runs, shown))
        if {"moment", "horizontal_force", "vertical_force"} <= kept:
            caption = "The forces' path, on the bearing strength surface of the first curve and in its two sections."
            yield group.drawing("force_path", caption, _force_path(runs))
        if loops := [loop for loop in _LOOPS if set(loop) <= kept]:
            yield group.drawing("loops", "The springs' forces against their displacements.", _loops(runs, loops))
        damping = study.cases[members[0][0]].spectra
        caption = f"Spectra of true (not pseudo-) acceleration, for {damping.damping if damping else 0.05:.0%} damping."
        yield group.drawing("spectra", caption, _spectra(runs))


def _sets(study: Study[MacroCase]) -> list[tuple[Group, list[tuple[int, str, str]]]]:
    """Runs drawn together, as (case, record, label): a sweep's cases for one record, or a suite's records."""
    runs = [(case, motion.name) for case in drawn_cases(study) for motion in study.cases[case].motions]
    if len(study.cases) == 1 or len(runs) <= len(COLOURS):
        has_suite = len({name for _, name in runs}) > 1
        labels = [run_label(study.label(case), name * has_suite) or name for case, name in runs]
        members = [(*run, label) for run, label in zip(runs, labels, strict=True)]
        return [(Group("", "" if has_suite else runs[0][1], {}), spread(members, len(COLOURS)))]
    found = []
    for number, group in enumerate(spread(groups(study), _MOST_SETS), 1):
        members = [(case, study.cases[case].motions[0].name, label) for case, label in group.labels.items()]
        found.append((Group(f"_{number}", ", ".join(filter(None, [members[0][1], group.common])), {}), members))
    return found


def run_label(swept: str, record: str) -> str:
    return swept if record in swept else ", ".join(filter(None, [record, swept]))


def _run(study: Study[MacroCase], tables_of: TablesOf, case: int, record: str, label: str) -> Run:
    system, tables = study.cases[case].system, tables_of(case)
    values: dict[str, Reals] = {}
    if "history" in tables:
        history = tables["history"].sel(record=record)
        values = {str(name): history[name].to_numpy() for name in history.data_vars}
        if "distortion" in values:
            values["shear"] = system.springs[0] * values["distortion"]
        if {"distortion", "rotation", "sliding"} <= values.keys():
            values["total"] = values["distortion"] + system.height * values["rotation"] + values["sliding"]
        values = {name: _SHOWN[name][1] * each for name, each in values.items()} | {
            "time": history["time_s"].to_numpy()
        }
    outcome = tables["summary"].sel(record=record)
    if outcome["status"].item() != "ok":
        label += f" ({outcome['status'].item()} at {outcome['failure_time_s'].item():.1f} s)"
    return Run(label, system, values, tables["spectra"].sel(record=record))


def _thin(index: int) -> dict[str, Any]:
    return line(index, linestyle="-", linewidth=0.9)


def _system(case: MacroCase, tables: Tables) -> Figure:
    system = on_site(case.system, tables.get("springs"))
    a, h = system.width, system.height
    figure, (sketch, section) = panels(1, 2, 3.2)
    sketch.axhspan(-0.3 * h, 0, color="#F6E3B4")
    sketch.add_patch(Rectangle((-a / 2, 0), a, 0.07 * h, facecolor="0.55", edgecolor="0.15"))
    sketch.plot([0, 0], [0.07 * h, h], color="0.15", linewidth=3)
    sketch.plot(0, h, "o", color=COLOURS[0], markersize=22)
    sketch.annotate(f"{system.mass / 1e3:.4g} t", (0, h), (16, 0), textcoords="offset points", va="center")
    sketch.text(
        0, -0.15 * h, f"safety {case.factor_of_safety:.3g}, period {system.period:.3g} s", ha="center", va="center"
    )
    sketch.set(xlim=(-1.2 * max(a, h), 1.2 * max(a, h)), ylim=(-0.3 * h, 1.2 * h), xlabel="x (m)", ylabel="Height (m)")
    sketch.set_title("Structure and footing")
    sketch.grid(False)
    v = np.linspace(0, 1, 200)
    section.plot(v, 0.5 * strength(v), label="bearing strength, H = 0", **line(0))
    at, c_m = np.array([0.1, 0.25, 0.4, 0.55, 0.7, 0.85]), system.flow_shape[1]
    down = at * (1 - at) ** 0.9 * (1.95 * at - 1) if system.is_cornered else at
    turn = 0.5 * strength(at) / c_m**2
    length = 25 * np.hypot(down, turn)
    section.quiver(
        at,
        0.5 * strength(at),
        down / length,
        turn / length,
        angles="xy",
        scale_units="xy",
        scale=1,
        width=0.004,
        color=COLOURS[1],
    )
    section.plot([], [], color=COLOURS[1], label="plastic flow (settlement, a·rotation)")
    section.plot(1 / case.factor_of_safety, 0, "ko", label="weight", clip_on=False)
    section.set(xlabel="V/Vmax", ylabel="M/(a·Vmax)", ylim=(0, 0.2), title="Strength and flow rule")
    legend(figure, section)
    return figure


def _histories(runs: list[Run], shown: list[str]) -> Figure:
    figure, axes = panels(len(shown), 1, 1.7 if len(shown) > 1 else 2.6, sharex=True)
    end = 0.0
    for index, run in enumerate(runs):
        for panel, name in zip(axes, shown, strict=True):
            panel.plot(run.history["time"], run.history[name], label=run.label, **_thin(index))
            panel.set_title(_SHOWN[name][0], loc="left")
        # Long records end in minutes of near stillness.
        activity = np.nancumsum(np.abs(np.diff(run.history[shown[0]])) ** 2)
        time = run.history["time"]
        quiet = time[np.argmax(activity >= 0.9995 * activity[-1]) + 1]
        end = max(end, min(1.3 * float(quiet), float(np.nanmax(time))) if activity[-1] else float(np.nanmax(time)))
    axes[-1].set(xlabel="Time (s)", xlim=(0, end))
    legend(figure, axes[0])
    return figure


def _force_path(runs: list[Run]) -> Figure:
    figure, (blank, by_moment, by_shear) = panels(1, 3, 3.4, width_ratios=(4, 3, 3))
    space = figure.add_subplot(blank.get_subplotspec(), projection="3d")
    blank.remove()
    v, angle = np.linspace(0, 1, 61)[:, None], np.linspace(0, 2 * np.pi, 49)
    for index, run in enumerate(runs):
        capacity, radius = run.system.capacity / 1e6, strength(v) * run.system.capacity / 1e6
        shear, moment = 0.46 * radius, 0.5 * run.system.width * radius
        if index == 0:
            grid = (shear * np.cos(angle), moment * np.sin(angle), capacity * v + 0 * angle)
            space.plot_wireframe(*grid, rstride=6, cstride=6, color="0.7", linewidth=0.5)
        forces = [run.history[name] for name in ("horizontal_force", "moment", "vertical_force")]
        space.plot(*forces, **_thin(index))
        for panel, limit, force in ((by_shear, shear, forces[0]), (by_moment, moment, forces[1])):
            panel.plot(np.hstack([-limit, limit]), capacity * v, color="0.6", linewidth=0.8)
            panel.plot(force, forces[2], label=run.label, **_thin(index))
    space.set(xlabel="H (MN)", ylabel="M (MN·m)", zlabel="V (MN)")
    space.set_box_aspect(None, zoom=0.85)
    space.locator_params(nbins=4)
    by_moment.set(xlabel="M (MN·m)", ylabel="V (MN)")
    by_shear.set(xlabel="H (MN)", ylabel="V (MN)")
    for panel in (by_moment, by_shear):
        panel.invert_yaxis()
    space.invert_zaxis()
    legend(figure, by_moment)
    return figure


def _loops(runs: list[Run], loops: list[tuple[str, str]]) -> Figure:
    figure, axes = panels(*((2, 2) if len(loops) == 4 else (1, len(loops))), 2.8)
    for panel, (displacement, force) in zip(axes, loops, strict=True):
        for index, run in enumerate(runs):
            panel.plot(run.history[displacement], run.history[force], label=run.label, **_thin(index))
        panel.set(xlabel=_SHOWN[displacement][0], ylabel=_SHOWN[force][0])
    legend(figure, axes[0])
    return figure


def _spectra(runs: list[Run]) -> Figure:
    figure, axes = panels(1, 2, 3)
    for panel, signal in zip(axes, ("ground", "mass"), strict=True):
        for index, run in enumerate(runs):
            spectrum = run.spectra["true_acceleration"].sel(signal=signal)
            panel.semilogx(spectrum["period_s"], spectrum, label=run.label, **line(index, spectrum.size))
        panel.set(title=f"Of the {signal}'s motion", xlabel="Period (s)", ylabel="Acceleration (m/s²)", ylim=(0, None))
        plain_logarithms(panel.xaxis)
    legend(figure, axes[0])
    return figure
