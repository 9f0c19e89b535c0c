"""Parts of the plan that each carry an even load: cells, lengths of wall, or points."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from ssi_models._foundation.cells import Cells
from ssi_models._numerics.arrays import Indices, Reals
from ssi_models._numerics.panels import gauss

Samples = tuple[Reals, Indices, Reals]  # points, their patterns in rising order, and their weights


@dataclass(frozen=True, eq=False)
class Patches:
    """Each patch carries a unit force, spread evenly over its pieces [piece, corner, xy]."""

    pieces: Reals
    owner: Indices

    @property
    def count(self) -> int:
        return int(self.owner[-1]) + 1

    @cached_property
    def sizes(self) -> Reals:
        """Areas or lengths."""
        return np.bincount(self.owner, self.rule(1, 1)[1].ravel()).astype(float)

    @cached_property
    def samples(self) -> Samples:
        """Points, their patches, and the weights that give a patch's mean."""
        points, weights = self.rule(3, 2) if self.pieces.shape[1] != 2 else self.rule(6, 1, True)
        owner = np.repeat(self.owner, points.shape[1])
        return points.reshape(-1, 2), owner, weights.ravel() / self.sizes[owner]

    def mean(self, values: Reals) -> Reals:
        """[patch, ...] from values at the samples."""
        _, owner, weights = self.samples
        return csr_array((weights, (owner, np.arange(len(owner))))) @ values

    @cached_property
    def centroids(self) -> Reals:
        return self.mean(self.samples[0])

    def rule(self, along: int, across: int, crowds_ends: bool = False) -> tuple[Reals, Reals]:
        if self.pieces.shape[1] == 1:
            return self.pieces, np.ones((len(self.pieces), 1))
        if self.pieces.shape[1] > 2:
            return Cells(self.pieces, self.owner).rule(along, across)
        t, weights = gauss(along)
        if crowds_ends:
            t, weights = (3 * t - t**3) / 2, 1.5 * (1 - t**2) * weights
        start, side = self.pieces[:, 0], self.pieces[:, 1] - self.pieces[:, 0]
        return start[:, None] + (1 + t[:, None]) / 2 * side[:, None], np.outer(np.hypot(*side.T), weights / 2)

    def mirrored(self, signs: Reals) -> "Patches":
        """With the corners still anticlockwise."""
        return Patches(np.ascontiguousarray((self.pieces * signs)[:, :: int(signs.prod())]), self.owner)
