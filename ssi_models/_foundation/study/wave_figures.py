"""The figures of free field, input motion and interaction."""

import math
from collections.abc import Iterator

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from ssi_models._foundation.charts import elsabee_morray
from ssi_models._foundation.kinematics import DOFS
from ssi_models._foundation.study.schema import FoundationCase
from ssi_models._foundation.study.tables import site_of
from ssi_models._numerics.arrays import Reals
from ssi_models._report.style import COLOURS, Drawing, Group, drawn_cases, legend, line, panels, spread
from ssi_models._soil.profile import Profile
from ssi_models._soil.surface_waves import fundamental_mode
from ssi_models._study.results import Tables, TablesOf
from ssi_models._study.study import Study

_MOST_CASES = 4
_FOOTING_DASHES = ("-", "--", ":")
_DISPERSION_POINTS = 120

Curve = tuple[int, int, str]  # case, wave, label


def wave_figures(study: Study[FoundationCase], tables_of: TablesOf) -> Iterator[Drawing]:
    by_type: dict[str, list[Curve]] = {}
    for case in drawn_cases(study):
        for index, wave in enumerate(study.cases[case].waves):
            if tables_of(case)["wave_speed"]["speed_m_s"][:, index].notnull().any():
                by_type.setdefault(wave.type, []).append((case, index, wave.label))
    if by_type:
        caption = "The ground's motion without footings, for an incident wave of unit amplitude (an outcrop would move "
        caption += "about twice that); a surface wave has unit vertical or transverse motion."
        yield Drawing("free_field", caption, _free_field(study, tables_of, by_type))
    if surface := [curve for kind in ("Rayleigh", "Love") for curve in by_type.get(kind, ())]:
        caption = "The fundamental modes of the undamped site. Markers are the study's frequencies."
        yield Drawing("dispersion", caption, _dispersion(study, tables_of, surface))
    number = 0
    for kind, curves in by_type.items():
        for common, shown in _sharing(study, curves):
            number += 1
            caption = f"Input motion under {kind} waves of unit amplitude. Rotations are multiplied by B."
            group = Group(f"_{number}", f"{kind} waves" + (f": {common}" if common else ""), {})
            yield group.drawing("motion", caption, _motion(study, tables_of, shown))


def interaction_figure(study: Study[FoundationCase], tables_of: TablesOf, group: Group) -> Drawing:
    figure, axes = panels(2, 3)
    # Cases that differ only in their waves have the same factors.
    distinct = {study.cases[case].tasks()["interaction"].key: (case, label) for case, label in group.labels.items()}
    for index, (case, label) in enumerate(distinct.values()):
        factor = nearest_pair(study.cases[case], tables_of(case)["interaction"])
        x, name = _abscissa(factor)
        for column, dof in enumerate(DOFS[:3]):
            for method, dashes in (("coupled", "-"), ("dobry_gazetas", "--")):
                values = factor.sel({"dof": dof, "method": method}).to_numpy()
                style = line(index, len(x), linestyle=dashes, fillstyle="full" if method == "coupled" else "none")
                text = ", ".join(filter(None, [label, "coupled" if method == "coupled" else "Dobry–Gazetas"]))
                axes[column].plot(x, values.real, label=text, **style)
                axes[3 + column].plot(x, values.imag, **style)
            axes[column].set(title=dof, ylabel="Factor, real part")
            axes[3 + column].set(xlabel=name, ylabel="Factor, imaginary part")
    legend(figure, axes[0])
    caption = "How far a force on the first footing moves its nearest neighbour, over the motion of the first alone."
    return group.drawing("interaction", caption, figure)


def vertical_shear(case: FoundationCase) -> int | None:
    """The place of a vertical shear wave, if there is one and the first footing is embedded."""
    places = [index for index, wave in enumerate(case.waves) if wave.type in ("SV", "SH") and wave.angle == 90]
    return places[0] if places and case.site_plan.footings[0].embedment else None


def kinematic_figure(study: Study[FoundationCase], tables_of: TablesOf, labels: dict[int, str]) -> Figure:
    figure, axes = panels(1, 2, 2.9)
    for index, (number, label) in enumerate(labels.items()):
        case, tables = study.cases[number], tables_of(number)
        footing, wave = case.site_plan.footings[0], vertical_shear(case)
        surface, motion = (tables[name][name].isel(incidence=wave).to_numpy() for name in ("free_field", "motion"))
        radius, hz = np.sqrt(footing.shape.area / np.pi), np.array(case.scale.hz)
        ours = np.linalg.norm([motion[:, :2], radius * motion[:, 3:5]], axis=-1) / np.linalg.norm(surface, axis=-1)
        fine = np.linspace(0, hz[-1], 200)
        rule = elsabee_morray(fine, footing.embedment, site_of(case, tables).mean_soil(footing.embedment).vs)
        for panel, computed, estimate in zip(axes, ours, rule, strict=True):
            panel.plot(hz, computed, label=label or "computed", **line(index, len(hz), linestyle="-"))
            panel.plot(fine, estimate, **line(index, linestyle=":", linewidth=1.1))
    axes[0].plot([], [], ":", color="0.3", label="Elsabee–Morray")
    for panel, title in zip(axes, ("Sliding of the base", "Rocking times the radius of equal area"), strict=True):
        panel.set(title=title, xlabel="Frequency (Hz)", ylim=(0, None))
    legend(figure, axes[0])
    return figure


def nearest_pair(case: FoundationCase, table: xr.Dataset) -> xr.DataArray:
    first, *others = case.site_plan.footings
    nearest = 1 + int(np.argmin([first.gap(other) for other in others]))
    return table["factor"].sel(source=case.names[0], receiver=case.names[nearest])


def _wave_site(case: FoundationCase, tables: Tables) -> Profile:
    return site_of(case, tables) if case.free_field == "profile" else site_of(case, tables).top_soil_alone


def _abscissa(values: xr.DataArray) -> tuple[Reals, str]:
    if "a0" in values.dims:
        return values["a0"].to_numpy(), "a0 = ωB/vs"
    return values["frequency_hz"].to_numpy(), "Frequency (Hz)"


def _sharing(study: Study[FoundationCase], curves: list[Curve]) -> list[tuple[str, list[Curve]]]:
    """All curves in one figure if they fit, and otherwise a figure for each of a few cases."""
    if len(curves) <= len(COLOURS):
        return [("", [(case, wave, ", ".join(filter(None, [text, study.label(case)]))) for case, wave, text in curves])]
    cases = spread(list(dict.fromkeys(case for case, _, _ in curves)), _MOST_CASES)
    return [(study.label(case), spread([c for c in curves if c[0] == case], len(COLOURS))) for case in cases]


def _free_field(study: Study[FoundationCase], tables_of: TablesOf, by_type: dict[str, list[Curve]]) -> Figure:
    """A panel for each type of wave and each direction in which it moves the ground."""
    found: dict[str, list[tuple[Reals, Reals, str]]] = {}
    for kind, curves in by_type.items():
        # Cases that differ only in their footings have one free field.
        distinct = {(_wave_site(study.cases[c], tables_of(c)), text): (c, w, text) for c, w, text in curves[::-1]}
        is_one_site = len({site for site, _ in distinct}) == 1
        for case, wave, text in spread(sorted(distinct.values()), len(COLOURS)):
            field = tables_of(case)["free_field"]["free_field"]
            (x, name), size = _abscissa(field), np.abs(field.to_numpy()[:, wave])
            label = text if is_one_site else f"{text}, {study.label(case)}"[:70]
            found.setdefault(f"{kind}, horizontal", []).append((x, np.hypot(size[:, 0], size[:, 1]), label))
            found.setdefault(f"{kind}, vertical", []).append((x, size[:, 2], label))
    found = {title: each for title, each in found.items() if any((size > 1e-9).any() for _, size, _ in each)} or found
    figure, axes = panels(math.ceil(len(found) / 3), min(len(found), 3))
    for panel, (title, lines) in zip(axes, found.items(), strict=False):
        for index, (x, size, label) in enumerate(lines):
            panel.plot(x, size, label=label, **line(index, len(x)))
        panel.set(title=title, xlabel=name, ylabel="Amplitude", ylim=(0, 1.45 * panel.get_ylim()[1]))
        panel.legend(fontsize=7, loc="upper left")
    for panel in axes[len(found) :]:
        panel.remove()
    return figure


def _dispersion(study: Study[FoundationCase], tables_of: TablesOf, curves: list[Curve]) -> Figure:
    figure, (axes,) = panels(1, 1, 3.2)
    distinct = {
        (_wave_site(study.cases[c], tables_of(c)), study.cases[c].waves[w].type): (c, w) for c, w, _ in curves[::-1]
    }
    is_one_site = len({site for site, _ in distinct}) == 1
    for index, ((site, kind), (case, wave)) in enumerate(spread(list(distinct.items())[::-1], len(COLOURS))):
        hz = np.linspace(0, study.cases[case].scale.hz[-1], _DISPERSION_POINTS)
        speeds = [1 / fundamental_mode(site, kind == "Love", 2 * np.pi * value)[0] for value in hz]
        axes.plot(hz, speeds, label=kind if is_one_site else f"{kind}, {study.label(case)}", **line(index))
        solved = tables_of(case)["wave_speed"]["speed_m_s"]
        axes.plot(solved["frequency_hz"], solved.to_numpy()[:, wave], **line(index, 1, linestyle="none"))
    fastest = max(layer.vs for site, _ in distinct for layer in site.layers)
    axes.set(
        xlabel="Frequency (Hz)", ylabel="Phase velocity (m/s)", ylim=(0, min(1.05 * axes.get_ylim()[1], 4 * fastest))
    )
    legend(figure, axes)
    return figure


def _motion(study: Study[FoundationCase], tables_of: TablesOf, curves: list[Curve]) -> Figure:
    """Amplitude, real and imaginary parts; a colour for each wave and a dash for each of a few footings."""
    drawn = []
    for index, (case, wave, text) in enumerate(curves):
        own, table = study.cases[case], tables_of(case)["motion"]["motion"]
        for dashes, footing in zip(_FOOTING_DASHES, spread(range(len(own.names)), 3), strict=False):
            values = table.sel(dof=own.dofs[6 * footing : 6 * footing + 6]).to_numpy()[:, wave]
            label = f"{text}, {own.names[footing]}" if own.is_group else text
            drawn.append((*_abscissa(table), values * np.repeat([1, own.half_width], 3), label, index, dashes))
    size = np.nanmax([np.nanmax(np.abs(values), axis=0) for _, _, values, *_ in drawn], axis=0)
    dofs = np.flatnonzero(size > 1e-3 * size.max())
    figure, axes = panels(3, len(dofs), 2.1, sharex=True)
    for x, name, values, label, index, dashes in drawn:
        for column, dof in enumerate(dofs):
            motion = values[:, dof]
            parts = {"Amplitude": np.abs(motion), "Real part": motion.real, "Imaginary part": motion.imag}
            for panel, (title, part) in zip(axes[column :: len(dofs)], parts.items(), strict=True):
                panel.plot(x, part, label=label, **line(index, len(x), linestyle=dashes))
                panel.set_ylabel(title if column == 0 else "")
            axes[column].set_title(DOFS[dof] + "·B" * int(dof > 2))
            axes[2 * len(dofs) + column].set_xlabel(name)
    legend(figure, axes[0])
    return figure
