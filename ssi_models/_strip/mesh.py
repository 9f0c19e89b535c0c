"""The right half of the soil's boundary, in panels that shrink toward the corners."""

import cmath
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ssi_models._numerics.arrays import Complexes, Reals

_GROWTH = 4.0


@dataclass(frozen=True)
class Strip:
    embedment: float
    poisson: float
    is_bonded: bool

    @property
    def kappa(self) -> float:
        """vs/vp."""
        return math.sqrt((1 - 2 * self.poisson) / (2 - 2 * self.poisson))

    @property
    def longest_delay(self) -> float:
        """About the time in which a surface wave runs from edge to edge."""
        return 2.2 * (1 + self.embedment)


class Mesh(NamedTuple):
    """Arrays are [panel, xz]. The first `touching` panels are the contact; the rest are the free surface."""

    middles: Complexes
    halves: Complexes
    normals: Reals
    touching: int
    order: int


def mesh(strip: Strip, s: complex, level: int) -> Mesh:
    """Each level from 0 cuts the error about sixfold.

    The free surface leaves the corner into the complex plane, where waves die out instead of meeting the mesh's end.
    So no length has to be cut off, and the dug-out soil has no closed boundary to resonate in.
    """
    order, depth = 3 + level, strip.embedment
    smallest = 0.1 * 0.25**level * min(1, 4 / abs(s))
    if depth:
        smallest = min(smallest, max(depth, smallest / 50) / 3)

    def graded(length: float) -> Reals:
        edges = [0.0, smallest]
        while edges[-1] < length:
            relief = math.exp(min(s.real * strip.kappa**0.5 * edges[-1] / order, 20))
            edges.append(edges[-1] + min((_GROWTH - 1) * edges[-1], 1.1 * order / abs(s) * relief))
        return np.array(edges) * length / edges[-1]

    # Each is an origin, a direction, the edges along it and the normal.
    sides: list[tuple[list[float], list[complex], Reals, list[float]]] = [
        ([1, depth], [1, 0], -graded(1)[::-1], [0, -1])
    ]
    if depth:
        half = graded(depth / 2) if depth > 2 * smallest else np.array([0, depth / 2])
        sides.append(([1, 0], [0, 1], np.concatenate([half, depth - half[-2::-1]]), [-1, 0]))
    touching = sum(len(side[2]) - 1 for side in sides)
    reach = (4 + 1.5 * level) / (abs(s) * strip.kappa)
    ray = np.append(0, smallest * _GROWTH ** np.arange(math.ceil(math.log(reach / smallest, _GROWTH)) + 1))
    sides.append(([1, 0], [cmath.exp(-0.5j * cmath.phase(s)), 0], ray, [0, -1]))
    middles = [np.add(origin, np.outer((edges[1:] + edges[:-1]) / 2, way)) for origin, way, edges, _ in sides]
    halves = [np.outer(np.diff(edges) / 2, way) for _, way, edges, _ in sides]
    normals = [np.tile(normal, (len(edges) - 1, 1)) for _, _, edges, normal in sides]
    return Mesh(np.concatenate(middles), np.concatenate(halves), np.concatenate(normals, dtype=float), touching, order)
