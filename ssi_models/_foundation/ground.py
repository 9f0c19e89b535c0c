"""The ground's motion around footings on the surface, from their tractions' smooth patterns."""

import math
from dataclasses import dataclass
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely

from ssi_models._foundation.layout import Layout
from ssi_models._foundation.shapes import Circle
from ssi_models._green.table import GreenTable, Kernel
from ssi_models._numerics.arrays import Complexes, Indices, Reals

if TYPE_CHECKING:
    from ssi_models._foundation.tractions import Tractions


@dataclass(frozen=True)
class Receivers:
    layout: Layout
    points: Reals

    def gaps(self, boxed: bool = True) -> Reals:
        """[footing, receiver]; zero on a footing or, if `boxed`, in a polygon's bounding box."""
        found = []
        for footing in self.layout.footings:
            if isinstance(footing.shape, Circle):
                found.append(np.maximum(np.hypot(*(self.points - footing.position).T) - footing.shape.radius, 0))
            else:
                plan = shapely.Polygon(footing.outline)
                found.append(shapely.distance(plan.envelope if boxed else plan, shapely.points(self.points)))
        return np.array(found)

    @cached_property
    def stand_clear(self) -> Any:
        """Which are far enough for the patterns. A group cannot afford as many as one footing."""
        least = [(0.2 if len(self.layout.footings) == 1 else 0.6) * each.halves.max() for each in self.layout.footings]
        return (self.gaps() >= np.array(least)[:, None]).all(axis=0)

    def spans(self) -> list[tuple[float, float]]:
        """Bounds on their distances from each footing's points."""
        sizes = [2 * float(np.hypot(*footing.halves)) for footing in self.layout.footings]
        return [(gaps.min(), gaps.max() + size) for gaps, size in zip(self.gaps(), sizes, strict=True)]

    def moved(self, table: GreenTable, rows: Complexes, frequencies: Indices, tractions: "Tractions") -> Complexes:
        """[frequency, receiver, direction, unit motion], by the table's `rows` at these frequencies."""
        kernel, wavenumber = (
            Kernel(table.panels, rows[frequencies]),
            table.omega[frequencies].max() / table.slowest_speed,
        )

        @cache
        def point_forces(footing: int, smoothness: float) -> tuple[Reals, Complexes]:
            points, weights = tractions.patterns[footing].point_forces(smoothness)
            return points + self.layout.footings[footing].position, weights.T @ tractions.coefficients[footing]

        result = np.zeros((len(frequencies), len(self.points), 3, 6 * len(self.layout.footings)), complex)
        for (footing, receiver), gap in np.ndenumerate(self.gaps()):
            points, forces = point_forces(footing, 2.0 ** -math.ceil(math.log2(1 / gap + wavenumber / 2)))
            green = kernel.displacement(*(self.points[receiver] - points).T).transpose(2, 0, 1, 3)
            result[:, receiver] += green.reshape(len(green), 3, -1) @ forces.reshape(len(green), -1, forces.shape[-1])
        return result
