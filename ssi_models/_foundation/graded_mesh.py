"""Cells for any simple polygon: rings that thin toward its edge, cut shorter toward its corners."""

import math
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import Voronoi

from ssi_models._foundation.basis import GROWTH, TooFine
from ssi_models._foundation.cells import Cells
from ssi_models._foundation.layout import Footing
from ssi_models._foundation.shapes import Circle, Polygon
from ssi_models._numerics.arrays import Numbers, Reals

MOST_CELLS = 3000
_CORNER_TURN = math.radians(25)


class Surroundings(NamedTuple):
    """The gap to the nearest neighbour, and the spots [x, y, extent] at which neighbours concentrate traction."""

    gap: float = math.inf
    spots: Reals = np.empty((0, 3))


def footing_cells(footing: Footing, others: list[Footing], wavenumber: float, level: int) -> Cells:
    """About the footing's centroid."""
    shape, around = footing.shape, surroundings(footing, others)
    outline = _inscribed(shape, around, level) if isinstance(shape, Circle) else shape.outline
    return graded_cells(Polygon(tuple(map(tuple, outline))), wavenumber, level, around)


def surroundings(footing: Footing, others: list[Footing]) -> Surroundings:
    shape, spots = footing.shape, []
    for other in others:
        if radii := [each.radius for each in (shape, other.shape) if isinstance(each, Circle)]:
            spots.append([*footing.facing(other), math.sqrt(footing.gap(other) * min(radii))])
        if not isinstance(other.shape, Circle):
            spots += [[*corner, 0] for corner in other.outline]
    gap = min((footing.gap(other) for other in others), default=math.inf)
    return Surroundings(gap, np.reshape(spots, (-1, 3)) - [*footing.position, 0])


def _inscribed(circle: Circle, around: Surroundings, level: int) -> Reals:
    """A polygon inside the circle, with more sides at each level and shorter ones near a neighbour."""
    angle = np.linspace(0, 2 * np.pi, 4097)
    clearance = _to_spots(circle.radius * np.column_stack([np.cos(angle), np.sin(angle)]), around) / circle.radius
    sides = np.concatenate([[0], np.cumsum(np.diff(angle) / np.minimum(0.27, 0.7 * clearance[1:]))]) * GROWTH**level
    corner = np.interp(np.linspace(0, sides[-1], round(sides[-1]), endpoint=False), sides, angle)
    return circle.radius * np.column_stack([np.cos(corner), np.sin(corner)])


def _to_spots(points: Reals, around: Surroundings) -> Reals:
    distance = np.linalg.norm(points[:, None] - around.spots[:, :2], axis=-1)
    return (distance + around.spots[:, 2]).min(axis=1, initial=np.inf)


def graded_cells(shape: Polygon, wavenumber: float, level: float, around: Surroundings, power: float = 3) -> Cells:
    plan = shapely.Polygon(shape.vertices)
    fineness = 3.6 * GROWTH**level
    depth = 2 * plan.area / plan.length
    longest = min(1.4 * shape.diameter, 9 / wavenumber if wavenumber else math.inf) / fineness
    if plan.area / longest**2 > MOST_CELLS:
        raise TooFine
    regions, outer, offset = [], plan, 0.0
    for ring in count(1):
        # Cubic grading restores the cells' full order of convergence against the singular edge.
        thickness = min(
            depth * (ring**power - (ring - 1) ** power) / fineness**power,
            0.7 * longest,
            7 * (around.gap / 3 + offset) / fineness,
        )
        offset += thickness
        inner = plan.buffer(-offset, join_style="mitre", mitre_limit=2)
        if inner.area < 0.05 * thickness**2:
            inner = shapely.Polygon()
        seeds = [
            _seeds(shapely.get_coordinates(boundary), depth, offset, fineness, longest, around)
            for boundary in shapely.get_rings(shapely.orient_polygons(shapely.get_parts(outer)))
        ]
        regions += list(shapely.intersection(_nearest(np.concatenate(seeds), shape.diameter), outer.difference(inner)))
        if len(regions) > MOST_CELLS:
            raise TooFine
        if inner.is_empty:
            break
        outer = inner
    cells = Cells.from_regions(np.array(regions))
    if not math.isclose(cells.areas.sum(), plan.area, rel_tol=1e-6):
        raise RuntimeError(f"the cells cover {cells.areas.sum()} m² of a polygon of {plan.area} m²")
    return cells


def _nearest(seeds: Reals, diameter: float) -> Numbers:
    """Each seed's Voronoi region. Shapely's own regions overlap when the seeds are symmetric; Qhull's do not."""
    seeds = np.unique(np.round(seeds / diameter, 10), axis=0)
    diagram = Voronoi(np.vstack([seeds, [[4, 4], [-4, 4], [-4, -4], [4, -4]]]))
    corners = [diameter * diagram.vertices[diagram.regions[i]] for i in np.unique(diagram.point_region[: len(seeds)])]
    return shapely.convex_hull([shapely.multipoints(points) for points in corners])


def _seeds(ring: Reals, depth: float, offset: float, fineness: float, longest: float, around: Surroundings) -> Reals:
    """The middles of the cells along one closed, anticlockwise outline."""
    sides = np.diff(ring, axis=0)
    heading = np.arctan2(sides[:, 1], sides[:, 0])
    turn = (heading - np.roll(heading, 1) + np.pi) % (2 * np.pi) - np.pi
    arc = np.concatenate([[0], np.cumsum(np.hypot(*sides.T))])
    corners = np.flatnonzero(np.abs(turn) > _CORNER_TURN)
    if not len(corners):
        corners = np.array([0])
    # The blunter a corner, the weaker its singularity, and a re-entrant one has hardly any.
    bluntness = offset + depth * np.where(turn > 0, np.clip(1 - turn / (np.pi / 2), 0, 1) ** 2, 0.1)
    stops = np.append(arc[corners], arc[corners[0]] + arc[-1])

    def point_at(position: Reals) -> Reals:
        return np.column_stack([np.interp(position % arc[-1], arc, ring[:, axis]) for axis in range(2)])

    positions = []
    for (start, stop), first, last in zip(pairwise(stops), corners, np.roll(corners, -1), strict=True):
        along = (stop - start) * (1 - np.cos(np.linspace(0, np.pi, 513))) / 2
        clearance = np.minimum(along + bluntness[first], stop - start - along + bluntness[last]) / depth
        clearance = np.minimum(clearance, (offset + _to_spots(point_at(start + along), around)) / depth)
        size = np.minimum(5 * depth / fineness * np.maximum(clearance**0.6, clearance), longest)
        cells = np.concatenate([[0], np.cumsum(2 * np.diff(along) / (size[1:] + size[:-1]))])
        pieces = max(1, round(cells[-1]))
        positions.append(start + np.interp((np.arange(pieces) + 0.5) / pieces * cells[-1], cells, along))
    position = np.concatenate(positions)
    if len(position) < 3:
        position = arc[-1] * (np.arange(3) + 0.5) / 3
    return point_at(position)
