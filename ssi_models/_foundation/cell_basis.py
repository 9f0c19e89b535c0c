"""Tractions on a polygon: the static answers of graded cells to smooth displacements.

Waves add only a smooth displacement to the static one, so these few patterns, which carry the
singularities of every edge and corner, serve all frequencies after one large solve.
"""

import math

import numpy as np
from scipy.linalg import lu_factor, lu_solve, orth

from ssi_models._foundation.basis import TooFine, resultants_from_moments
from ssi_models._foundation.cells import Samples
from ssi_models._foundation.force_grid import OVERHANG, ForceGrid
from ssi_models._foundation.graded_mesh import graded_cells
from ssi_models._foundation.shapes import Polygon
from ssi_models._green.table import Kernel
from ssi_models._numerics.arrays import Complexes, Indices, Reals

_MOST_BUMPS = 600
# The smooth parts converge faster than the cells, and need less from each level.
_SMOOTH_GROWTH = 1.25


class PolygonBasis:
    def __init__(self, shape: Polygon, static: Kernel, wavenumber: float, level: int) -> None:
        cells = graded_cells(shape, wavenumber, level)
        samples = cells.samples(3, 2)
        radian = 1 / wavenumber if wavenumber else math.inf
        finer = _SMOOTH_GROWTH**level
        moments = np.column_stack([np.ones(cells.count), cells.centroids])
        bumps = _bumps(samples, min(shape.diameter / 3, 2.2 * radian) / finer)
        displacements = np.kron(np.eye(3), _independent(moments, bumps, cells.areas))

        flexibility = cells.flexibility(static, samples).reshape(3 * cells.count, -1)
        # LAPACK factorises the transpose in place, which halves the memory.
        forces = lu_solve(lu_factor(flexibility.T, overwrite_a=True), displacements, trans=1)
        work = forces.T @ displacements
        self._static = (work + work.T) / 2
        self.resultants = forces.T @ resultants_from_moments(moments)
        self.blocks: list[Indices] = [np.arange(len(work))]
        spacing = min((shape.reach - shape.diameter) / OVERHANG, 0.9 * radian) / finer
        self._grid = ForceGrid(cells.samples(5, 4), forces.reshape(3, cells.count, -1), spacing)

    def static_flexibility(self) -> list[Complexes]:
        return [self._static]

    def flexibility(self, kernel: Kernel) -> list[Complexes]:
        return [self._grid.flexibility(kernel)]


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
