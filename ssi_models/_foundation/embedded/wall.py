"""A footing's outline, in panels that end at corners and mirror planes and shrink toward the sharp outer corners."""

import math
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ssi_models._foundation.basis import GROWTH
from ssi_models._foundation.embedded.patches import Patches, Samples
from ssi_models._foundation.embedded.symmetry import Symmetry
from ssi_models._numerics.arrays import Indices, Reals

_CORNER_TURN = math.radians(10)


class Slips(NamedTuple):
    """A slip is linear between the panels' middles: steps in it would be dislocations, and stress the soil."""

    samples: Samples
    normals: Reals  # out of the footing, at the samples
    overlaps: Reals  # [image, panel, slip]: the slip's mean over the panel's image


class Wall:
    def __init__(self, outline: Reals, mirror: Symmetry, depth: float, longest: float, level: int) -> None:
        """`depth` is the plan's own scale: twice its area over its perimeter."""
        self._mirror, self._ring = mirror, np.vstack([outline, outline[:1]])
        sides = np.diff(self._ring, axis=0)
        heading = np.arctan2(sides[:, 1], sides[:, 0])
        turn = (heading - np.roll(heading, 1) + np.pi) % (2 * np.pi) - np.pi
        self._arc = np.append(0, np.cumsum(np.hypot(*sides.T)))
        corners, whole = self._arc[:-1], self._arc[-1]
        stops = list(corners[np.abs(turn) > _CORNER_TURN / GROWTH**level])
        for axis in np.flatnonzero((mirror.images < 0).any(axis=0)):
            crosses = (outline[:, axis] * self._ring[1:, axis] <= 0) & (sides[:, axis] != 0)
            stops += list(
                corners[crosses] - outline[crosses, axis] / sides[crosses, axis] * np.diff(self._arc)[crosses]
            )
        is_sharp = np.abs(turn) > 3 * _CORNER_TURN
        bluntness = np.where(turn > 0, np.clip(1 - turn / (np.pi / 2), 0, 1) ** 2, 0.3)[is_sharp]
        cuts = [min(stops, default=0.0)]
        for start, stop in pairwise(self._distinct(np.array([*cuts, *stops, cuts[0] + whole]))):
            along = start + (stop - start) * (1 - np.cos(np.linspace(0, np.pi, 257))) / 2
            apart = np.abs(((along[1:] + along[:-1])[:, None] / 2 - corners[is_sharp] + whole / 2) % whole - whole / 2)
            clearance = (apart / depth + bluntness).min(axis=1, initial=np.inf)
            count = np.append(
                0, np.cumsum(np.diff(along) / np.minimum(1.1 * depth * clearance**0.62 / GROWTH**level, longest))
            )
            cuts += list(np.interp(np.linspace(0, count[-1], max(1, int(count[-1] + 0.5123)) + 1)[1:], count, along))
        self._cuts = np.array(cuts)
        pieces, _, owner = self._pieces(self._cuts)
        self._all = Patches(pieces, owner)
        inside = shapely.contains_xy(mirror.part, *self._all.centroids.T)
        self._kept = np.flatnonzero(inside)
        self.panels = Patches(pieces[inside[owner]], np.searchsorted(self._kept, owner[inside[owner]]))

    @cached_property
    def slips(self) -> Slips:
        middles, sizes = (self._cuts[1:] + self._cuts[:-1]) / 2, self._all.sizes
        pieces, starts, owner = self._pieces(np.append(self._cuts, middles))
        points, panel, weights = Patches(pieces, owner).samples
        each, (x, y) = len(points) // len(pieces), (pieces[:, 1] - pieces[:, 0]).T
        normals = np.repeat(np.column_stack([y, -x]) / np.hypot(x, y)[:, None], each, axis=0)
        along = np.repeat(starts, each) + np.hypot(*(points - np.repeat(pieces[:, 0], each, axis=0)).T)
        hats = np.array(
            [np.interp(along, middles, unit, period=self._arc[-1]) for unit in np.eye(len(sizes))[self._kept]]
        )
        hats *= weights / sizes[self._kept, None]
        overlaps = []
        for signs in self._mirror.images:
            apart = np.linalg.norm(self.panels.centroids[:, None] * signs - self._all.centroids, axis=-1)
            overlaps.append((apart < 0.01 * sizes)[:, panel] @ hats.T)
        slip, sample = np.nonzero(hats)
        return Slips(
            (points[sample], slip, hats[slip, sample] * sizes[panel[sample]]), normals[sample], np.array(overlaps)
        )

    def _pieces(self, ends: Reals) -> tuple[Reals, Reals, Indices]:
        """The straight pieces between these ends and the corners, where each starts, and its panel."""
        first, whole = self._cuts[0], self._arc[-1]
        ends = self._distinct(np.append(ends, (self._arc - first) % whole + first))
        points = np.column_stack([np.interp(ends % whole, self._arc, self._ring[:, axis]) for axis in range(2)])
        return (
            np.stack([points[:-1], points[1:]], axis=1),
            ends[:-1],
            np.searchsorted(self._cuts, (ends[1:] + ends[:-1]) / 2) - 1,
        )

    def _distinct(self, positions: Reals) -> Reals:
        positions = np.sort(positions)
        return positions[np.append(True, np.diff(positions) > 1e-7 * self._arc[-1])]
