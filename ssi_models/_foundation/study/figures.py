"""The figures of `model: foundation`."""

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from ssi_models._foundation.kinematics import DOFS, NAMES
from ssi_models._foundation.study.building import figures as building
from ssi_models._foundation.study.drawing import site_figure
from ssi_models._foundation.study.ground_figures import map_figure, receivers_figure, softening_figure
from ssi_models._foundation.study.schema import FoundationCase
from ssi_models._foundation.study.wave_figures import interaction_figure, kinematic_figure, vertical_shear, wave_figures
from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._report.style import COLOURS, Drawing, Group, groups, legend, line, panels, prefixed, spread
from ssi_models._study.fields import unit_of
from ssi_models._study.results import TablesOf
from ssi_models._study.study import Study

UNITS = ("N/m", "N/rad", "N·m/rad")  # by the number of rotations in the term
_NORMALISERS = ("GB", "GB²", "GB³")
_MOST_POINTS = 200

Term = tuple[int, int]


class Curve(NamedTuple):
    """The first footing's impedance [point, dof, dof], with each point's case and both abscissae."""

    label: str
    cases: list[FoundationCase]
    impedance: Complexes
    plain: tuple[str, Reals]
    normalised: tuple[str, Reals]


def figures(study: Study[FoundationCase], tables_of: TablesOf) -> Iterator[Drawing]:
    for group in groups(study):
        cases, labels = [study.cases[index] for index in group.labels], list(group.labels.values())
        caption = "The site and what stands on it. The section is not to scale"
        caption += ", has the small-strain speeds" * bool(cases[0].equivalent_linear)
        shown = int(np.argmax([max(footing.embedment for footing in case.foundations) for case in cases]))
        caption += f", and shows {labels[shown]}." if len(cases) > 1 else "."
        yield group.drawing("site", caption, site_figure(cases, labels, shown))
        if cases[0].is_group:
            yield interaction_figure(study, tables_of, group)
        if cases[0].equivalent_linear:
            yield group.drawing(
                "softening", "The layers before (dotted) and after softening.", softening_figure(group, tables_of)
            )
        first, which = tables_of(next(iter(group.labels))), f" For {labels[0]}." if labels[0] else ""
        if cases[0].receivers:
            caption = (
                f"The ground's amplitude for a unit load. Triangles are receivers; the blank rim is left out.{which}"
            )
            yield group.drawing("map", caption, map_figure(cases[0], first))
            cause = "the machine" if cases[0].machine else "a unit vertical force"
            yield group.drawing(
                "receivers", f"The receivers' amplitudes under {cause}.{which}", receivers_figure(cases[0], first)
            )
        if pits := [index for index in group.labels if vertical_shear(study.cases[index]) is not None]:
            caption = (
                "The input motion under a vertical shear wave, over the surface's, beside Elsabee and Morray's rule."
            )
            yield group.drawing(
                "kinematic", caption, kinematic_figure(study, tables_of, {each: group.labels[each] for each in pits})
            )
    if study.cases[0].structure or study.cases[0].springs:
        yield from building.figures(study, tables_of)
    for group, curves in _along_sweep(study, tables_of) or _along_frequency(study, tables_of):
        terms = _terms(curves)
        for name, part, symbol, meaning in (
            ("stiffness", np.real, "Re K", "Stiffness: the real part of the impedance"),
            ("damping", np.imag, "Im K", "Damping: the imaginary part of the impedance, ω times the dashpot"),
        ):
            yield group.drawing(name, f"{meaning}.", _terms_figure(curves, terms, part, symbol, False))
            caption = f"{meaning}, with the top layer's G and vs and the half-width B."
            yield group.drawing(f"normalised_{name}", caption, _terms_figure(curves, terms, part, symbol, True))
    yield from wave_figures(study, tables_of)


def _along_frequency(study: Study[FoundationCase], tables_of: TablesOf) -> list[tuple[Group, list[Curve]]]:
    def curve(case: int, label: str) -> Curve:
        table = tables_of(case)["impedance"]["impedance"]
        hz, a0 = table["frequency_hz"].to_numpy(), table["a0"].to_numpy()
        cases = [study.cases[case]] * len(hz)
        return Curve(label, cases, table.to_numpy()[:, :6, :6], ("Frequency (Hz)", hz), ("a0 = ωB/vs", a0))

    def distinct(group: Group) -> list[tuple[int, str]]:
        """Cases that differ only in their waves have one impedance."""
        first = {study.cases[case].tasks()["impedance"].key: case for case in reversed(group.labels)}
        return [(case, group.labels[case] * (len(first) > 1)) for case in sorted(first.values())]

    return [(group, [curve(*item) for item in distinct(group)]) for group in groups(study)]


def _along_sweep(study: Study[FoundationCase], tables_of: TablesOf) -> list[tuple[Group, list[Curve]]]:
    """With one frequency, the last swept key takes its place, if that is a number."""
    axis = study.axes[-1] if study.axes else None
    if (
        axis is None
        or axis.block
        or isinstance(axis.labels[0], str)
        or any(len(study.cases[case].scale.hz) > 1 for case in study.cases.some(_MOST_POINTS))
    ):
        return []
    order = spread(np.argsort(axis.labels), _MOST_POINTS)
    unit = unit_of(axis.path)
    abscissa = (axis.path + f" ({unit})" * (unit != "1"), np.array(axis.labels)[order])
    curves = []
    for row in spread(np.arange(len(study.cases)).reshape(-1, len(axis.labels)), len(COLOURS)):
        members = row[order].tolist()
        values = np.array([tables_of(case)["impedance"]["impedance"].to_numpy()[0, :6, :6] for case in members])
        cases = [study.cases[case] for case in members]
        curves.append(Curve(study.label(members[0], slice(-1)), cases, values, abscissa, abscissa))
    return [(Group("", "", {}), curves)]


def _terms(curves: list[Curve]) -> list[Term]:
    """The diagonal, and the two strongest couplings if there are any."""
    strength = np.zeros((6, 6))
    for curve in curves:
        size = np.abs(curve.impedance).max(axis=0)
        strength = np.maximum(strength, size / np.sqrt(np.outer(size.diagonal(), size.diagonal())))
    pairs = sorted(sorted(combinations(range(6), 2), key=lambda pair: -strength[pair])[:2])
    diagonal = [(i, i) for i in range(6)]
    if strength[pairs[0]] < 1e-6:
        return diagonal
    return [*diagonal[:3], pairs[0], *diagonal[3:], pairs[1]]


def _terms_figure(
    curves: list[Curve], terms: list[Term], part: Callable[[Complexes], Reals], symbol: str, normalised: bool
) -> Figure:
    figure, axes = panels(2, len(terms) // 2)
    for panel, (i, j) in zip(axes, terms, strict=True):
        rotations = (i > 2) + (j > 2)
        divisor, unit = prefixed(max(np.abs(part(c.impedance[:, i, j])).max() for c in curves), UNITS[rotations])
        for index, curve in enumerate(curves):
            scales = [case.soil.profile.top.shear_modulus * case.half_width ** (1 + rotations) for case in curve.cases]
            name, x = curve.normalised if normalised else curve.plain
            values = part(curve.impedance[:, i, j]) / (np.array(scales) if normalised else divisor)
            panel.plot(x, values, label=curve.label, **line(index, len(x)))
        panel.axhline(0, color="0.5", linewidth=0.6)
        panel.set(
            title=f"{NAMES[i]} ({DOFS[i]})" if i == j else f"Coupling {DOFS[i]}–{DOFS[j]}",
            xlabel=name,
            ylabel=f"{symbol} / {_NORMALISERS[rotations]}" if normalised else f"{symbol} ({unit})",
        )
    legend(figure, axes[0])
    return figure
