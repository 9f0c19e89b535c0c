"""The figures of `model: foundation`."""

from collections.abc import Callable, Iterator
from itertools import combinations

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from ssi_models._foundation.kinematics import DOFS
from ssi_models._foundation.study.drawing import site_figure
from ssi_models._foundation.study.schema import FoundationCase
from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._report.style import Drawing, groups, legend, line, panels, prefixed
from ssi_models._study.results import TablesOf
from ssi_models._study.study import Study

NAMES = ("Sliding x", "Sliding y", "Vertical", "Rocking about x", "Rocking about y", "Torsion")
UNITS = ("N/m", "N/rad", "N·m/rad")  # by the number of rotations in the term
_NORMALISERS = ("GB", "GB²", "GB³")

Term = tuple[int, int]
Curve = tuple[FoundationCase, str, xr.DataArray]


def figures(study: Study[FoundationCase], tables_of: TablesOf) -> Iterator[Drawing]:
    for group in groups(study):
        cases, labels = [study.cases[index] for index in group.labels], list(group.labels.values())
        caption = "The site and the footing. The section is not to scale"
        caption += ", and shows the first case." if len(cases) > 1 else "."
        yield group.drawing("site", caption, site_figure(cases, labels))
        impedances = [tables_of(index)["impedance"]["impedance"] for index in group.labels]
        curves = list(zip(cases, labels, impedances, strict=True))
        terms = _terms(impedances)
        for name, part, symbol, meaning in (
            ("stiffness", np.real, "Re K", "Stiffness: the real part of the impedance"),
            ("damping", np.imag, "Im K", "Damping: the imaginary part of the impedance, ω times the dashpot"),
        ):
            yield group.drawing(name, f"{meaning}.", _terms_figure(curves, terms, part, symbol, False))
            caption = f"{meaning}, with the top layer's G and vs and the half-width B."
            yield group.drawing(f"normalised_{name}", caption, _terms_figure(curves, terms, part, symbol, True))


def _terms(impedances: list[xr.DataArray]) -> list[Term]:
    """The diagonal, and the two strongest couplings if there are any."""
    strength = np.zeros((6, 6))
    for impedance in impedances:
        size = np.abs(impedance.to_numpy()[:, :6, :6]).max(axis=0)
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
        values = [part(impedance.to_numpy()[:, i, j]) for _, _, impedance in curves]
        divisor, unit = prefixed(max(np.abs(value).max() for value in values), UNITS[rotations])
        for index, ((case, label, impedance), value) in enumerate(zip(curves, values, strict=True)):
            if normalised:
                divisor = case.soil.profile.top.shear_modulus * case.half_width ** (1 + rotations)
            x = impedance["a0" if normalised else "frequency_hz"].to_numpy()
            panel.plot(x, value / divisor, label=label, **line(index, len(x)))
        panel.axhline(0, color="0.5", linewidth=0.6)
        panel.set(
            title=f"{NAMES[i]} ({DOFS[i]})" if i == j else f"Coupling {DOFS[i]}–{DOFS[j]}",
            xlabel="a0 = ωB/vs" if normalised else "Frequency (Hz)",
            ylabel=f"{symbol} / {_NORMALISERS[rotations]}" if normalised else f"{symbol} ({unit})",
        )
    legend(figure, axes[0])
    return figure
