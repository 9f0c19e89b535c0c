"""Piecewise polynomials on Gauss-Legendre nodes: one grid to integrate and to interpolate with."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.polynomial.legendre import leggauss, legvander

from ssi_models._numerics.arrays import Indices, Numbers, Reals


@cache
def gauss(order: int) -> tuple[Reals, Reals]:
    """Nodes and weights on [-1, 1]."""
    return leggauss(order)


@cache
def to_legendre(order: int) -> Reals:
    """The matrix from values at the Gauss nodes to Legendre coefficients."""
    nodes, weights = gauss(order)
    return (np.arange(order) + 0.5)[:, None] * legvander(nodes, order - 1).T * weights


def geometric(start: float, stop: float, ratio: float) -> Reals:
    """Edges from start to stop, each at most `ratio` times the one before."""
    count = max(1, int(np.ceil(np.log(stop / start) / np.log(ratio) - 1e-9)))
    return np.geomspace(start, stop, count + 1)


@dataclass(frozen=True)
class Panels:
    edges: Reals
    order: int

    @property
    def count(self) -> int:
        return len(self.edges) - 1

    @cached_property
    def nodes(self) -> Reals:
        half = np.diff(self.edges)[:, None] / 2
        return (self.edges[:-1, None] + half * (1 + gauss(self.order)[0])).ravel()

    @cached_property
    def weights(self) -> Reals:
        return (np.diff(self.edges)[:, None] / 2 * gauss(self.order)[1]).ravel()

    def locate(self, x: Reals) -> tuple[Indices, Reals]:
        """Each point's panel, and the Legendre polynomials of that panel at the point."""
        if x.size and x.max() > self.edges[-1] * (1 + 1e-9):
            raise ValueError(f"{x.max()} lies beyond the last panel, which ends at {self.edges[-1]}")
        panel = np.clip(np.searchsorted(self.edges, x, side="right") - 1, 0, self.count - 1)
        local = 2 * (x - self.edges[panel]) / np.diff(self.edges)[panel] - 1
        return panel, legvander(local, self.order - 1)

    def interpolate(self, values: Numbers, x: Reals) -> Numbers:
        """From values [..., node] to values [..., *x.shape]."""
        found = self.interpolate_first(np.moveaxis(values, -1, 0), x).reshape(x.size, -1)
        return found.T.reshape(*values.shape[:-1], *x.shape)

    def interpolate_first(self, values: Numbers, x: Reals) -> Numbers:
        """From values [node, ...] to values [*x.shape, ...]."""
        panel, legendre = self.locate(x.ravel())
        real = values.real.dtype
        series = to_legendre(self.order).astype(real) @ np.ascontiguousarray(values).view(real).reshape(
            self.count, self.order, -1
        )
        result, legendre = np.empty((x.size, series.shape[-1]), real), legendre.astype(real, copy=False)
        for index in np.unique(panel):
            inside = np.flatnonzero(panel == index)
            result[inside] = legendre[inside] @ series[index]
        return result.view(values.dtype).reshape(*x.shape, *values.shape[1:])

    def last_term(self, values: Numbers) -> Numbers:
        """The highest Legendre term of each panel, at the nodes: a measure of the interpolation's error."""
        by_panel = values.reshape(*values.shape[:-1], self.count, self.order)
        coefficient = by_panel @ to_legendre(self.order)[-1]
        polynomial = legvander(gauss(self.order)[0], self.order - 1)[:, -1]
        return (coefficient[..., None] * polynomial).reshape(values.shape)
