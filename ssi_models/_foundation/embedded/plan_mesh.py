"""The footings in plan: panels along their walls and cells on their bases, on one side of each mirror plane."""

import math

import numpy as np
import shapely

from ssi_models._foundation.basis import GROWTH
from ssi_models._foundation.cells import Cells
from ssi_models._foundation.embedded.patches import Patches
from ssi_models._foundation.embedded.symmetry import Symmetry
from ssi_models._foundation.embedded.wall import Wall
from ssi_models._foundation.graded_mesh import graded_cells, surroundings
from ssi_models._foundation.layout import Layout
from ssi_models._foundation.shapes import Circle, Polygon
from ssi_models._numerics.arrays import Reals


def plan_patches(
    layout: Layout, index: int, mirror: Symmetry, wavenumber: float, level: int
) -> tuple[Wall, Patches] | None:
    """A footing's wall and base about the centre of symmetry. None if it is only another's image."""
    footing = layout.footings[index]
    shape, offset = footing.shape, footing.position - mirror.centre
    outline = _equal_polygon(shape, wavenumber, level) if isinstance(shape, Circle) else shape.outline
    if not shapely.Polygon(outline + offset).intersection(mirror.part).area:
        return None
    around = surroundings(footing, [other for other in layout.footings if other is not footing])
    has_sharp_edge = footing.embedment < 0.1 * shape.half_width or footing.free_depth == footing.embedment
    cells = graded_cells(
        Polygon(tuple(map(tuple, outline))), 1.3 * wavenumber, level - 0.3, around, 2.7 if has_sharp_edge else 2.2
    )
    depth = 2 * shape.area / shapely.Polygon(outline).length
    longest = min(0.9 * depth, 1.7 / wavenumber if wavenumber else math.inf, max(2 * around.gap, 0.3 * depth))
    wall = Wall(outline + offset, mirror, depth, longest / GROWTH**level, level)
    return wall, _clipped(cells.moved(tuple(offset)), mirror.part)


def _equal_polygon(circle: Circle, wavenumber: float, level: int) -> Reals:
    sides = 4 * math.ceil(max(4, 0.93 * wavenumber * circle.radius) * GROWTH**level)
    angle = 2 * np.pi * np.arange(sides) / sides
    radius = circle.radius * math.sqrt(angle[1] / math.sin(angle[1]))
    return np.round(np.column_stack([np.cos(angle), np.sin(angle)]), 14) * radius


def _clipped(cells: Cells, part: shapely.Polygon) -> Patches:
    """A sliver that the cut leaves joins its nearest neighbour."""
    tiles = shapely.intersection(shapely.convex_hull(shapely.multipoints(cells.tiles)), part)
    is_left = shapely.area(tiles) > 1e-8 * cells.areas.sum()
    cut = Cells.from_regions(tiles[is_left])
    owner = cells.owner[is_left][cut.owner]
    is_whole = (np.bincount(owner, cut.rule(1, 1)[1].ravel(), cells.count) > 0.3 * cells.areas)[owner]
    middles = cut.tiles.mean(axis=1)
    for tile in np.flatnonzero(~is_whole):
        owner[tile] = owner[is_whole][np.hypot(*(middles[is_whole] - middles[tile]).T).argmin()]
    order = np.argsort(owner, kind="stable")
    return Patches(cut.tiles[order], np.unique(owner[order], return_inverse=True)[1])
