"""Footings on the site: their gaps, and which are so close that they are solved as one body."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np
import shapely

from ssi_models._foundation.shapes import Circle, Polygon, Shape, shape_from_data, shape_to_data
from ssi_models._numerics.arrays import Reals

# A footing is seen from its neighbours through points. More than this many, and cells are cheaper.
_MOST_POINTS = 900
# Cells for more footings than these would not fit in memory, so they take points for narrower gaps.
_USUAL_BODY, _MOST_POINTS_IN_A_CROWD = 3, 4500
# A body of cells has a grid of forces that overhangs it, so the Green's table must reach this many diameters.
CELL_REACH = 1.7


@dataclass(frozen=True)
class Footing:
    shape: Shape
    position: tuple[float, float] = (0.0, 0.0)
    embedment: float = 0.0
    free_depth: float = 0.0  # down to which the walls do not touch the soil

    @property
    def outline(self) -> Reals:
        return self.shape.outline + self.position

    @property
    def halves(self) -> Reals:
        """Of the bounding box."""
        return np.ptp(self.shape.outline, axis=0) / 2

    def gap(self, other: "Footing", boxed: bool = False) -> float:
        """Zero or less if they overlap. `boxed` puts a polygon's bounding box in its place."""
        (mine, my_radius), (theirs, their_radius) = self._core(boxed), other._core(boxed)
        return mine.distance(theirs) - my_radius - their_radius

    def facing(self, other: "Footing") -> Reals:
        """The point of the other's edge that is nearest to this footing."""
        (mine, _), (theirs, radius) = self._core(False), other._core(False)
        start, end = shapely.get_coordinates(shapely.shortest_line(theirs, mine))
        return start + radius * (end - start) / np.linalg.norm(end - start)

    def _core(self, boxed: bool) -> tuple[shapely.Geometry, float]:
        if isinstance(self.shape, Circle):
            return shapely.Point(self.position), self.shape.radius
        plan = shapely.Polygon(self.outline)
        return (plan.envelope if boxed else plan), 0.0


@dataclass(frozen=True)
class Layout:
    footings: tuple[Footing, ...]

    @classmethod
    def from_data(cls, data: list[dict[str, Any]]) -> "Layout":
        return cls(tuple(Footing(shape_from_data(item), (item["x"], item["y"]), *item["depths"]) for item in data))

    def to_data(self) -> list[dict[str, Any]]:
        return [
            shape_to_data(f.shape) | {"x": f.position[0], "y": f.position[1], "depths": [f.embedment, f.free_depth]}
            for f in self.footings
        ]

    def about_first(self) -> "Layout":
        """With the first footing at the origin, which changes no stiffness."""
        x, y = self.footings[0].position
        moved = [replace(f, position=(round(f.position[0] - x, 9), round(f.position[1] - y, 9))) for f in self.footings]
        return Layout(tuple(moved))

    @property
    def is_embedded(self) -> bool:
        return any(footing.embedment for footing in self.footings)

    @cached_property
    def diameter(self) -> float:
        if len(self.footings) == 1:
            return self.footings[0].shape.diameter
        hull = shapely.multipoints(np.concatenate([f.outline for f in self.footings])).convex_hull
        return 2.001 * shapely.minimum_bounding_radius(hull)

    @cached_property
    def clearances(self) -> Reals:
        """The gaps between boxes and discs, [footing, footing]."""
        gaps = np.full((len(self.footings),) * 2, np.inf)
        for (i, first), (j, second) in combinations(enumerate(self.footings), 2):
            gaps[i, j] = gaps[j, i] = first.gap(second, boxed=True)
        return gaps

    @cached_property
    def bodies(self) -> list[tuple[int, ...]]:
        """The footings' numbers, in groups that narrow gaps join."""
        bodies = self._joined(_MOST_POINTS)
        return bodies if max(map(len, bodies)) <= _USUAL_BODY else self._joined(_MOST_POINTS_IN_A_CROWD)

    def _joined(self, most_points: int) -> list[tuple[int, ...]]:
        body, halves = list(range(len(self.footings))), [footing.halves for footing in self.footings]
        for i, j in combinations(range(len(body)), 2):
            gap = self.clearances[i, j]
            if gap <= 0 or max(math.prod(10 + 1.6 * halves[k] / gap) for k in (i, j)) > most_points:
                body = [body[i] if label == body[j] else label for label in body]
        return [tuple(i for i, other in enumerate(body) if other == label) for label in dict.fromkeys(body)]

    def part(self, members: tuple[int, ...]) -> "Layout":
        return Layout(tuple(self.footings[i] for i in members)).about_first()

    def clearance(self, footing: int) -> float:
        """From this footing to the nearest of another body."""
        own = next(body for body in self.bodies if footing in body)
        return float(np.delete(self.clearances[footing], own).min(initial=math.inf))

    @property
    def needs_cells(self) -> bool:
        """Of a layout that is one body."""
        return len(self.footings) > 1 or isinstance(self.footings[0].shape, Polygon)

    @cached_property
    def body_reach(self) -> float:
        """How far the Green's table must reach for each body on its own."""
        parts = [self.part(members) for members in self.bodies]
        return max(part.diameter * (CELL_REACH if part.needs_cells else 1) for part in parts)

    def separations(self) -> list[tuple[float, float]]:
        """For each pair, bounds on the distance between their points."""
        sizes = [2 * float(np.hypot(*footing.halves)) for footing in self.footings]
        gaps = np.maximum(self.clearances, 0)
        return [(gaps[i, j], gaps[i, j] + sizes[i] + sizes[j]) for i, j in combinations(range(len(sizes)), 2)]
