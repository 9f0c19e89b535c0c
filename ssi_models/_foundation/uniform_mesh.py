"""The papers' recipe: equal cells of uniform traction, matched at their centres."""

import numpy as np
import shapely

from ssi_models._foundation.cells import Cells, Samples
from ssi_models._foundation.shapes import Shape
from ssi_models._green.table import GreenTable, Kernel
from ssi_models._numerics.arrays import Complexes, Reals


def uniform_cells(shape: Shape, counts: tuple[int, int]) -> Cells:
    """A grid over the plan's bounding box, cut to its outline."""
    plan = shapely.Polygon(shape.outline)
    left, bottom, right, top = plan.bounds
    x, y = np.linspace(left, right, counts[0] + 1)[:, None], np.linspace(bottom, top, counts[1] + 1)
    return Cells.from_regions(shapely.intersection(shapely.box(x[:-1], y[:-1], x[1:], y[1:]).ravel(), plan))


def cell_flexibility(cells: Cells, table: GreenTable, frequency: int) -> Complexes:
    """F: the displacement at each centre for a unit force on each cell, ordered by cell and then direction."""
    centres = Samples(cells.centroids, np.arange(cells.count), np.ones(cells.count))
    flexibility = cells.flexibility(Kernel(table.panels, table.values[frequency : frequency + 1]), centres)
    return flexibility.transpose(1, 0, 3, 2).reshape(3 * cells.count, -1)


def rigid_stiffness(flexible_stiffness: Complexes, kinematics: Reals) -> Complexes:
    """aᵀ·K_f·a. Matching unequal cells at points leaves it a little unsymmetric, which the truth is not."""
    stiffness = kinematics.T @ flexible_stiffness @ kinematics
    return (stiffness + stiffness.swapaxes(-1, -2)) / 2
