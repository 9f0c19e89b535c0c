"""Solve on ever finer traction patterns until each frequency reaches its accuracy."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from ssi_models._foundation.basis import Basis, TooFine
from ssi_models._foundation.circle import CircleBasis
from ssi_models._foundation.polygon import PolygonBasis
from ssi_models._foundation.rectangle import RectangleBasis
from ssi_models._foundation.shapes import Circle, Rectangle, Shape
from ssi_models._green.table import GreenTable, Kernel
from ssi_models._numerics.arrays import Complexes, Indices, Reals

# From one level to the next the error at least halves, so the change bounds what is left.
_SAFETY = 1.25
# Two levels may agree by chance, so an estimate never falls faster than this.
_FASTEST_FALL = 10.0
_ERROR_FLOOR = 1e-5  # what the quadratures that no level refines may leave
_ENTRIES_AT_ONCE = 2_000_000
_LOW_PHASE = 12.0


@dataclass(frozen=True)
class Solution:
    """The impedance [frequency, dof, dof] at the table's frequencies, and its largest relative error."""

    impedance: Complexes
    error: Reals


def relative_size(change: Complexes, impedance: Complexes, static: Complexes) -> Reals:
    """The largest |ΔK_ij|/√(S_i·S_j), with S_i the larger of |K_ii| here and at zero frequency."""
    scale = np.sqrt(np.maximum(np.abs(np.diagonal(impedance, axis1=-2, axis2=-1)), np.abs(static.diagonal())))
    return (np.abs(change) / (scale[..., :, None] * scale[..., None, :])).max(axis=(-2, -1))


def converged_impedance(shape: Shape, table: GreenTable, accuracy: float) -> Solution:
    """A frequency too high for even two levels gets an infinite error, and NaN if it gets none."""
    impedance = np.full((len(table.omega), 6, 6), np.nan, complex)
    error = np.full(len(table.omega), np.inf)
    for pending in _bands(table.omega / table.slowest_speed * shape.diameter):
        wavenumber = table.omega[pending[-1]] / table.slowest_speed
        change: Reals = np.zeros(len(pending))
        for level in count():
            try:
                basis = _basis(shape, table.static, wavenumber, level)
            except TooFine:
                break
            before = impedance[pending]
            impedance[pending], table_effect = solve(basis, table, pending, with_deviation=level > 1)
            if level == 0:
                continue
            earlier, change = (
                change,
                relative_size(impedance[pending] - before, impedance[pending], impedance[0]),
            )
            own = np.maximum(_SAFETY * change, earlier / _FASTEST_FALL)
            inherited = relative_size(table_effect, impedance[pending], impedance[0]) + _ERROR_FLOOR
            error[pending] = own + inherited
            # Finer patterns cannot mend the table's own error.
            unfinished = (own > np.maximum(accuracy - inherited, accuracy / 4)) | (level < 2)
            pending, change = pending[unfinished], change[unfinished]
            if not len(pending):
                break
    return Solution(impedance, error)


def solve(
    basis: Basis, table: GreenTable, frequencies: Indices, with_deviation: bool = False
) -> tuple[Complexes, Complexes]:
    """The impedance on one basis, and to first order what the table's deviation would change in it."""
    static = basis.static_flexibility()
    impedance = np.zeros((len(frequencies), 6, 6), complex)
    table_effect = np.zeros_like(impedance)
    step = max(1, _ENTRIES_AT_ONCE // sum(block.size for block in static))
    for start in range(0, len(frequencies), step):
        part = slice(start, start + step)
        dynamic = table.values[frequencies[part]] - table.values[0]
        tractions = []
        for block, at_rest, waves in zip(basis.blocks, static, _blocks(basis, table, dynamic, 1e-8), strict=True):
            loads = basis.resultants[block]
            tractions.append(np.linalg.solve(at_rest + waves, loads[None]))
            impedance[part] += loads.T @ tractions[-1]
        if with_deviation:
            deviations = _blocks(basis, table, table.deviation[frequencies[part]], 0.1)
            for traction, deviation in zip(tractions, deviations, strict=True):
                table_effect[part] += traction.transpose(0, 2, 1) @ deviation @ traction
    return impedance, table_effect


def _blocks(basis: Basis, table: GreenTable, rows: Complexes, tolerance: float) -> Iterator[Complexes]:
    """The flexibility of many rows from that of the few which span them."""
    flat = rows.reshape(len(rows), -1)
    size = np.abs(flat).max(axis=1, keepdims=True) + 1e-300
    mixing, strength, spanning = np.linalg.svd(flat / size, full_matrices=False)
    rank = max(1, int((strength > tolerance).sum()))
    for block in basis.flexibility(Kernel(table.panels, spanning[:rank].reshape(rank, 4, -1))):
        yield np.tensordot(size * mixing[:, :rank] * strength[:rank], block, 1)


def _bands(phase: Reals) -> list[Indices]:
    """Frequencies that share their patterns: all low ones, then an octave at a time."""
    band = np.ceil(np.log2(np.maximum(phase / _LOW_PHASE, 1)))
    return [np.flatnonzero(band == value) for value in np.unique(band)]


def _basis(shape: Shape, static: Kernel, wavenumber: float, level: int) -> Basis:
    if isinstance(shape, Rectangle):
        return RectangleBasis(shape, static, wavenumber, level)
    if isinstance(shape, Circle):
        return CircleBasis(shape, static, wavenumber, level)
    return PolygonBasis(shape, static, wavenumber, level)
