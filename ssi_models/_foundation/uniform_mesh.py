"""The papers' recipe: equal cells of uniform traction, matched at their centres."""

import numpy as np
import shapely

from ssi_models._foundation.cells import Cells, Samples
from ssi_models._foundation.layout import Footing
from ssi_models._green.table import GreenTable, Kernel
from ssi_models._numerics.arrays import Complexes


def uniform_cells(footing: Footing, counts: tuple[int, int]) -> Cells:
    """A grid over the plan's bounding box, cut to its outline."""
    plan = shapely.Polygon(footing.shape.outline)
    left, bottom, right, top = plan.bounds
    x, y = np.linspace(left, right, counts[0] + 1)[:, None], np.linspace(bottom, top, counts[1] + 1)
    grid = shapely.box(x[:-1], y[:-1], x[1:], y[1:]).ravel()
    return Cells.from_regions(shapely.intersection(grid, plan)).moved(footing.position)


def cell_flexibility(meshes: list[Cells], table: GreenTable, frequency: int) -> Complexes:
    """F: the displacement at each centre for a unit force on each cell, ordered by cell and then direction."""
    kernel = Kernel(table.panels, table.values[frequency : frequency + 1])

    def block(moved: Cells, loaded: Cells) -> Complexes:
        centres = Samples(moved.centroids, np.arange(moved.count), np.ones(moved.count))
        return loaded.flexibility(kernel, centres).transpose(1, 0, 3, 2).reshape(3 * moved.count, -1)

    return np.block([[block(moved, loaded) for loaded in meshes] for moved in meshes])
