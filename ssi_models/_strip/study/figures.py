"""The figures of `model: strip`."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from ssi_models._report.site import draw_section
from ssi_models._report.style import COLOURS, Drawing, Group, groups, legend, line, panels, prefixed, spread
from ssi_models._strip.study.schema import StripCase
from ssi_models._strip.study.tables import DOF_UNITS, SHAKING
from ssi_models._study.results import TablesOf
from ssi_models._study.study import Study

_MOST_ROWS = 6
_A0 = "a0 = ωB/vs"
_TERMS = {("ux", "ux"): "G·Cxx", ("uz", "uz"): "G·Czz", ("ry", "ry"): "G·B²·Crr", ("ux", "ry"): "G·B·Cxr"}


def figures(study: Study[StripCase], tables_of: TablesOf) -> Iterator[Drawing]:
    first = study.cases[0]
    yield Drawing("section", "The strip and its waves" + ", in the first case." * bool(study.axes), _section(first))
    for group in groups(study):
        if first.loads:
            caption = "Each load, the motion along it, and the motion that is coupled to it."
            yield group.drawing("history", caption, _histories(study, group, tables_of))
        if first.scale:
            caption = "Compliance: the steady motion under a unit harmonic load."
            yield group.drawing("compliance", caption, _compliance(study, group, tables_of))
        if first.scale and first.waves:
            yield group.drawing("motion", "Amplitudes under waves of unit amplitude.", _motion(study, group, tables_of))
    if first.motions:
        caption = "Accelerations under each wave, with the shape of the first record, in the first case."
        yield Drawing("shaking", caption, _shaking(first, tables_of))


def _section(case: StripCase) -> Figure:
    figure, (axes,) = panels(1, 1, 3.0)
    b, e = case.half_width, case.strip.embedment
    depth = e + 2 * max(b, e / 2)
    draw_section(axes, case.soil.profile, -2 * depth, 2 * depth, depth)
    axes.add_patch(Rectangle((-b, -0.08 * depth), 2 * b, e + 0.08 * depth, facecolor="0.7", edgecolor="k"))
    axes.plot(0, e, "ko", markersize=4)
    for index, wave in enumerate(waves := spread(case.waves, 4) if case.waves else []):
        rise = np.radians(wave.angle or 0)
        tail = depth * np.array([-1.1 + 2.8 * (index + 0.25) / len(waves), 0.9])
        tip = tail + 0.3 * depth * np.array([np.cos(rise), -np.sin(rise)])
        axes.annotate("", tuple(tip), tuple(tail), arrowprops={"arrowstyle": "-|>", "color": COLOURS[index]})
        axes.text(tail[0], tail[1] + 0.02 * depth, wave.label, color=COLOURS[index], va="top")
    axes.set_aspect("equal")
    return figure


def _histories(study: Study[StripCase], group: Group, tables_of: TablesOf) -> Figure:
    rows = spread(range(min(len(study.cases[number].loads) for number in group.labels)), _MOST_ROWS)
    figure, axes = panels(len(rows), 3, 1.9, sharex=True)
    first = study.cases[next(iter(group.labels))]
    assert first.time
    second, time_unit = prefixed(first.time.duration, "s")
    for row, place in enumerate(rows):
        curves: list[list[tuple[np.ndarray, np.ndarray]]] = [[], [], []]
        dof = first.loads[place].dof
        dofs = [dof, {"ux": "ry", "ry": "ux", "uz": "ux"}[dof]]
        for number in group.labels:
            case = study.cases[number]
            assert case.time
            block, history = case.loads[place], tables_of(number)["history"]
            edges = np.linspace(0, case.time.duration, max(2000, 4 * case.time.steps))
            force = block.factor * np.diff(block.load(case.time.step).impulse_until(edges)) / np.diff(edges)
            curves[0].append((edges[1:], force))
            for curve, each in zip(curves[1:], dofs, strict=True):
                curve.append(
                    (history["time_s"].to_numpy(), history["value"].sel(load=block.label, dof=each).to_numpy())
                )
        names = [("Moment", "N·m/m") if dof == "ry" else ("Force", "N/m"), *((each, DOF_UNITS[each]) for each in dofs)]
        for panel, curve, (name, unit) in zip(axes[3 * row :], curves, names, strict=False):
            largest = max(np.abs(values).max() for _, values in curve)
            size, unit = prefixed(largest, unit)
            for index, ((time, values), label) in enumerate(zip(curve, group.labels.values(), strict=True)):
                panel.plot(time / second, values / size, label=label, **line(index, len(time), linewidth=1.2))
            panel.set_ylabel(f"{name} ({unit})")
            if not largest:
                panel.set_yticks([0])
                panel.text(0.5, 0.6, "not coupled", ha="center", color="0.4", transform=panel.transAxes)
        axes[3 * row].set_title(first.loads[place].label[:40], loc="left")
    for panel in axes[-3:]:
        panel.set_xlabel(f"Time ({time_unit})")
    legend(figure, axes[0])
    return figure


def _compliance(study: Study[StripCase], group: Group, tables_of: TablesOf) -> Figure:
    is_coupled = any(
        study.cases[each].contact == "bonded" or study.cases[each].strip.embedment for each in group.labels
    )
    terms = list(_TERMS.items())[: 3 + is_coupled]
    figure, axes = panels(3, len(terms), 1.8, sharex=True)
    for index, (number, label) in enumerate(group.labels.items()):
        case, table = study.cases[number], tables_of(number)["compliance"]["compliance"]
        for column, ((row, col), name) in enumerate(terms):
            scale = case.soil.profile.top.shear_modulus * case.half_width ** [row, col].count("ry")
            values = scale * table.sel(row=row, col=col).to_numpy()
            for panel, part in zip(
                axes[column :: len(terms)], (np.abs(values), values.real, -values.imag), strict=True
            ):
                panel.plot(table["a0"], part, label=label, **line(index, len(values)))
            axes[column].set_title(name)
            axes[column - len(terms)].set_xlabel(_A0)
    for panel, name in zip(axes[:: len(terms)], ("Amplitude", "Real part", "−Imaginary part"), strict=True):
        panel.set_ylabel(name)
    legend(figure, axes[0])
    return figure


def _motion(study: Study[StripCase], group: Group, tables_of: TablesOf) -> Figure:
    rows = spread(range(len(study.cases[0].waves)), _MOST_ROWS)
    figure, axes = panels(len(rows), 3, 2.0, sharex=True, sharey="row")
    for row, place in enumerate(rows):
        for index, (number, label) in enumerate(group.labels.items()):
            table = abs(tables_of(number)["motion"]["motion"].isel(incidence=place))
            values = table.to_numpy() * [1, 1, study.cases[number].half_width]
            for panel, each in zip(axes[3 * row :], values.T, strict=False):
                panel.plot(table["a0"], each, label=label, **line(index, len(each)))
        waves = dict.fromkeys(study.cases[number].waves[place].label for number in group.labels)
        axes[3 * row].set(ylabel=next(iter(waves)) if len(waves) == 1 else f"Wave {place}", ylim=(0, None))
    for top, bottom, title in zip(axes, axes[-3:], ("|ux|", "|uz|", "|ry|·B"), strict=False):
        top.set_title(title)
        bottom.set_xlabel(_A0)
    legend(figure, axes[0])
    return figure


def _shaking(case: StripCase, tables_of: TablesOf) -> Figure:
    rows = spread(range(len(case.waves)), _MOST_ROWS)
    figure, axes = panels(len(rows), 3, 2.0, sharex=True)
    for row, place in enumerate(rows):
        history = tables_of(0)["shaking"].isel(incidence=place).sel(record=case.motions[0].name)
        for panel, dof, free in zip(axes[3 * row :], DOF_UNITS, ("free_x", "free_z", None), strict=False):
            if free:
                panel.plot(history["time_s"], history[free], color="0.6", linewidth=0.8, label="free surface")
            panel.plot(history["time_s"], history[dof], label="strip", **line(0, linewidth=0.8))
            panel.set_ylabel(f"{dof} ({SHAKING[dof].replace('2', '²')})")
        axes[3 * row].set_title(case.waves[place].label, loc="left")
    for panel in axes[-3:]:
        panel.set_xlabel("Time (s)")
    legend(figure, axes[0])
    return figure
