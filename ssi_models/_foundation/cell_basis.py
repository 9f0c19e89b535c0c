"""Tractions on a polygon, or on footings that nearly touch: graded cells' static answers to smooth fields.

Waves add only a smooth displacement to the static one, so these few patterns, which carry the
singularities of every edge and corner, serve all frequencies after one large solve.
"""

import math

import numpy as np
from scipy.linalg import block_diag, lu_factor, lu_solve, orth
from scipy.sparse import csr_array

from ssi_models._foundation.basis import TooFine
from ssi_models._foundation.cells import Cells, Samples
from ssi_models._foundation.force_grid import OVERHANG, ForceGrid
from ssi_models._foundation.graded_mesh import MOST_CELLS, footing_cells
from ssi_models._foundation.layout import CELL_REACH, Layout
from ssi_models._foundation.patterns import Patterns
from ssi_models._green.table import Kernel
from ssi_models._numerics.arrays import Complexes, Indices, Reals

_MOST_BUMPS = 600
# The smooth parts converge faster than the cells, and need less from each level.
_SMOOTH_GROWTH = 1.25


class CellBasis:
    def __init__(
        self, body: Layout, smooth: list[Patterns], is_alone: bool, static: Kernel, wavenumber: float, level: int
    ) -> None:
        radian = 1 / wavenumber if wavenumber else math.inf
        finer = _SMOOTH_GROWTH**level
        meshes, fields, duals = [], [], []
        for footing, patterns in zip(body.footings, smooth, strict=True):
            others = [other for other in body.footings if other is not footing]
            own = footing_cells(footing, others, wavenumber, level)
            samples = own.samples(3, 2)
            fine = own.samples(5, 4)
            duals.append(fine.mean @ patterns.duals(fine.points))
            waves = _bumps(samples, min(footing.shape.diameter / 3, 2.2 * radian) / finer)
            smooth_fields = waves if is_alone else np.hstack([waves, duals[-1] / np.abs(duals[-1]).max(axis=0)])
            fields.append(_independent(np.column_stack([np.ones(own.count), own.centroids]), smooth_fields, own.areas))
            meshes.append(own.moved(footing.position))
        cells = Cells.joined(meshes)
        if cells.count > MOST_CELLS:
            raise TooFine
        displacements = np.kron(np.eye(3), block_diag(*fields))

        flexibility = cells.flexibility(static, cells.samples(3, 2)).reshape(3 * cells.count, -1)
        forces = _solved(flexibility, displacements)
        work = forces.T @ (flexibility @ forces)
        self._static = (work + work.T) / 2
        self.blocks: list[Indices] = [np.arange(len(work))]
        forces = forces.reshape(3, cells.count, -1)
        by_footing = np.split(forces, np.cumsum([mesh.count for mesh in meshes])[:-1], axis=1)
        parts = [direction.T @ dual for own, dual in zip(by_footing, duals, strict=True) for direction in own]
        self.smooth_parts = csr_array(np.hstack(parts))
        spacing = min((CELL_REACH - 1) * body.diameter / OVERHANG, 0.9 * radian) / finer
        self._grid = ForceGrid(cells.samples(5, 4), forces, spacing)

    def static_flexibility(self) -> list[Complexes]:
        return [self._static]

    def flexibility(self, kernel: Kernel) -> list[Complexes]:
        return [self._grid.flexibility(kernel)]


def _solved(flexibility: Complexes, displacements: Reals) -> Complexes:
    """In single precision, at half the cost: an error in a pattern enters the impedance only squared."""
    size = abs(flexibility[0, 0])
    single = np.multiply(flexibility, 1 / size, dtype=np.complex64, casting="same_kind")
    factors = lu_factor(single.T, overwrite_a=True, check_finite=False)
    return lu_solve(factors, displacements.astype(np.complex64), trans=1).astype(complex) / size


def _bumps(samples: Samples, spacing: float) -> Reals:
    """Cell means of overlapping Gaussians whose centres cover the footing, [cell, bump]."""
    nearest = np.full(len(samples.points), np.inf)
    centre = samples.points[np.hypot(*samples.points.T).argmax()]
    bumps: list[Reals] = []
    while nearest.max() > 0.7 * spacing:
        if len(bumps) == _MOST_BUMPS:
            raise TooFine
        distance = np.hypot(*(samples.points - centre).T)
        bumps.append(samples.mean @ np.exp(-((distance / (1.8 * spacing)) ** 2)))
        nearest = np.minimum(nearest, distance)
        centre = samples.points[nearest.argmax()]
    return np.column_stack(bumps)


def _independent(exact: Reals, others: Reals, areas: Reals) -> Reals:
    """Orthonormal columns that span `exact`, and what `others` add to it."""
    root = np.sqrt(areas / areas.sum())[:, None]
    first = np.linalg.qr(exact * root)[0]
    rest = others * root
    return np.hstack([first, orth(rest - first @ (first.T @ rest), rcond=1e-7)]) / root
