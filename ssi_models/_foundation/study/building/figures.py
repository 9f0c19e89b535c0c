"""The figures of a structure, its machine, its records and its springs."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ssi_models._foundation.kinematics import DOFS, NAMES
from ssi_models._foundation.study.schema import FoundationCase
from ssi_models._report.style import Drawing, Group, groups, legend, line, panels, plain_logarithms, prefixed, spread
from ssi_models._study.results import Tables, TablesOf
from ssi_models._study.study import Study

_FIXED: dict[str, Any] = {"color": "0.45", "linewidth": 1.0, "linestyle": "-", "label": "fixed base", "zorder": 1}
_DOTS: dict[str, Any] = {"marker": "o", "markersize": 3.5}
_FAINT: dict[str, Any] = {"linewidth": 0.7, "color": "0.6"}
_HZ = "Frequency (Hz)"


def figures(study: Study[FoundationCase], tables_of: TablesOf) -> Iterator[Drawing]:
    for group in groups(study):
        number = next(iter(group.labels))
        case, first = study.cases[number], tables_of(number)
        which = f" For {group.labels[number]}." if group.labels[number] else ""
        if case.structure and (case.structure.storeys or not case.machine):
            caption = "Total motion under vertical shear waves, for a unit motion of the free surface."
            yield group.drawing("transfer", caption, _transfer(study, group, tables_of))
        if case.machine:
            yield group.drawing("machine", "Amplitudes at the centroid of the base.", _machine(group, tables_of))
        if case.structure and case.motions:
            mean = " The mean over the records." * (len(case.motions) > 1)
            if case.structure.storeys:
                yield group.drawing("storeys", f"Peaks up the building.{mean}", _storeys(study, group, tables_of))
            yield group.drawing("floor_spectra", f"Floor spectra, with 5% damping.{mean}", _spectra(group, tables_of))
            yield group.drawing("history", f"Histories under {case.motions[0].name}.{which}", _history(case, first))
        yield group.drawing("lumped", f"The lumped model beside the impedance.{which}", _lumped(first))


def _transfer(study: Study[FoundationCase], group: Group, tables_of: TablesOf) -> Figure:
    titles = ["Top"] * ("storey1" in tables_of(next(iter(group.labels)))["band"]["quantity"]) + [
        "Base",
        "Rocking times B",
    ]
    figure, axes = panels(1, len(titles), 2.9)
    for index, (number, label) in enumerate(group.labels.items()):
        case, curves = study.cases[number], abs(tables_of(number)["band"]["structure"])
        assert case.structure
        top = f"storey{len(case.structure.storeys)}"
        for panel, name, factor in zip(axes[::-1], ("rocking", "base", top), (case.half_width, 1, 1), strict=False):
            panel.plot(
                curves["curve_hz"], factor * curves.sel(quantity=name), label=label or "on the soil", **line(index)
            )
        if case.structure.storeys:
            axes[0].plot(curves["curve_hz"], curves.sel(quantity=f"fixed_base_{top}"), **_FIXED)
    for panel, title in zip(axes, titles, strict=True):
        panel.set(title=title, xlabel=_HZ, ylim=(0, min(panel.get_ylim()[1], 60)))
    axes[0].set_ylabel("Amplitude")
    legend(figure, axes[0])
    return figure


def _machine(group: Group, tables_of: TablesOf) -> Figure:
    curves = {number: abs(tables_of(number)["band"]["machine"]) for number in group.labels}
    peaks = np.max([each.max("curve") for each in curves.values()], axis=0)
    dofs = np.flatnonzero(peaks > 1e-6 * peaks.max())
    figure, axes = panels(1 + (len(dofs) > 3), min(len(dofs), 3))
    for panel, dof in zip(axes, dofs, strict=False):
        size, unit = prefixed(peaks[dof], "m" if dof < 3 else "rad")
        for index, (number, label) in enumerate(group.labels.items()):
            panel.plot(curves[number]["curve_hz"], curves[number][:, dof] / size, label=label, **line(index))
        panel.set(title=NAMES[dof], xlabel=_HZ, ylabel=f"|{DOFS[dof]}| ({unit})", ylim=(0, None))
    for panel in axes[len(dofs) :]:
        panel.remove()
    legend(figure, axes[0])
    return figure


def _storeys(study: Study[FoundationCase], group: Group, tables_of: TablesOf) -> Figure:
    figure, (drift, acceleration) = panels(1, 2, 3.0, sharey=True)
    for index, (number, label) in enumerate(group.labels.items()):
        structure, peaks = study.cases[number].structure, tables_of(number)["storeys"].mean("record")
        assert structure
        heights = np.array([0, *(storey.height for storey in structure.storeys)])
        for support, style in (("soil", line(index, label=label or "on the soil")), ("fixed", _FIXED)):
            own = peaks.sel(support=support)
            drift.plot(np.repeat(1e3 * own["peak_drift_m"].to_numpy(), 2), np.repeat(heights, 2)[1:-1], **style)
            acceleration.plot(own["peak_acceleration_m_s2"], heights[1:], **(style | _DOTS))
    drift.set(
        xlabel="Drift (mm)", ylabel="Height above the base (m)", ylim=(0, None), xlim=(0, 1.05 * drift.get_xlim()[1])
    )
    acceleration.set(xlabel="Acceleration (m/s²)", xlim=(0, 1.05 * acceleration.get_xlim()[1]))
    legend(figure, drift)
    return figure


def _spectra(group: Group, tables_of: TablesOf) -> Figure:
    spectra = {
        number: tables_of(number)["floor_spectra"]["pseudo_acceleration_m_s2"].mean("record") for number in group.labels
    }
    floors = spread(range(min(each.sizes["floor"] for each in spectra.values())), 3)
    figure, axes = panels(1, len(floors), 2.9)
    for panel, floor in zip(axes, floors, strict=True):
        for index, (number, label) in enumerate(group.labels.items()):
            for support, style in (("soil", line(index, label=label or "on the soil")), ("fixed", _FIXED)):
                panel.semilogx(spectra[number]["period_s"], spectra[number].sel(support=support, floor=floor), **style)
        panel.set(title=f"Floor {floor}" if floor else "Base", xlabel="Period (s)", ylim=(0, None))
        plain_logarithms(panel.xaxis)
    axes[0].set_ylabel("Pseudo-acceleration (m/s²)")
    legend(figure, axes[0])
    return figure


def _history(case: FoundationCase, tables: Tables) -> Figure:
    history = tables["history"].sel(record=case.motions[0].name)
    rows = {"Base's acceleration": (history["base_acceleration"], "m/s²")}
    if "drift" in history:
        rows["Top's acceleration"] = (history["acceleration"].isel(storey=-1), "m/s²")
        rows["First storey's drift"] = (history["drift"].isel(storey=0), "m")
        rows["Base shear"] = (history["base_shear"], "N")
    figure, axes = panels(len(rows), 1, 1.6 if len(rows) > 1 else 2.6, sharex=True)
    for panel, (title, (values, unit)) in zip(axes, rows.items(), strict=True):
        size, unit = (1, unit) if "/" in unit else prefixed(float(abs(values).max()), unit)
        panel.plot(history["time_s"], values.sel(support="soil") / size, label="on the soil", **line(0, linewidth=0.9))
        panel.plot(history["time_s"], values.sel(support="fixed") / size, **(_FIXED | _FAINT))
        panel.set_title(f"{title} ({unit})", loc="right")
    axes[-1].set_xlabel("Time (s)")
    legend(figure, axes[0])
    return figure


def _lumped(tables: Tables) -> Figure:
    band = tables["band"]
    band = band.isel(curve=band["curve_hz"].to_numpy() <= float(band["fit_hz"]))
    figure, axes = panels(2, 3, 2.3, sharex=True)
    for dof, panel in enumerate(axes):
        size, unit = prefixed(float(abs(band["impedance"][:, dof]).max()), "N/m" if dof < 3 else "N·m/rad")
        for index, (name, part) in enumerate((("real", np.real), ("imaginary", np.imag))):
            for source, dashes in (("impedance", "-"), ("lumped", "--")):
                values = part(band[source].to_numpy()[:, dof]) / size
                panel.plot(
                    band["curve_hz"],
                    values,
                    label=f"{source}, {name} part",
                    **line(index, linestyle=dashes, linewidth=1.2),
                )
        panel.axvline(float(tables["springs"]["at_hz"]), color="0.5", linewidth=0.8, label="the springs' frequency")
        panel.set(title=NAMES[dof], ylabel=unit, xlabel=_HZ if dof > 2 else "")
    legend(figure, axes[0])
    return figure
