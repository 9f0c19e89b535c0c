"""Tractions on a circle: Jacobi polynomials over the square-root singularity of its rim."""

from functools import lru_cache

import numpy as np
from numpy.polynomial.legendre import legder, legvander

from ssi_models._foundation.basis import (
    TooFine,
    polynomial_count,
    selection,
    separation_rule,
    symmetry_class,
)
from ssi_models._foundation.patterns import DiscPatterns, Patterns
from ssi_models._foundation.shapes import Circle
from ssi_models._green.components import BESSEL_ORDERS, tensor
from ssi_models._green.table import Kernel
from ssi_models._numerics.arrays import Complexes, Indices, Reals
from ssi_models._numerics.panels import gauss, to_legendre

_MOST_DEGREES = 200
_MOST_FUNCTIONS = 2000


class CircleBasis:
    """All disc patterns up to some degree, in each direction, with the harmonics that anything excites."""

    def __init__(
        self, shape: Circle, smooth: Patterns, is_alone: bool, static: Kernel, wavenumber: float, level: int
    ) -> None:
        self._static, self._wavenumber, self._radius = static, wavenumber, shape.radius
        excited = 0 if is_alone else int(smooth.degrees.max())
        self._count = max(polynomial_count(wavenumber * shape.radius, 1, level), excited + 2) + 1
        highest = excited + 2  # the Green's tensor shifts a harmonic by up to two
        terms = tuple((n, m) for m in range(-highest, highest + 1) for n in range(abs(m), self._count, 2))
        if self._count > _MOST_DEGREES or len(terms) > _MOST_FUNCTIONS:
            raise TooFine
        self._patterns = DiscPatterns(shape.radius, terms)
        m = self._patterns.degrees[1]
        classes = np.concatenate([symmetry_class(direction, m + (m < 0), m < 0) for direction in range(3)])
        self.blocks: list[Indices] = [np.flatnonzero(classes == index) for index in range(4)]
        self.smooth_parts = selection(terms, smooth.terms)

    def static_flexibility(self) -> list[Complexes]:
        return [block[0] for block in self.flexibility(self._static)]

    def flexibility(self, kernel: Kernel) -> list[Complexes]:
        a = self._radius
        finest = 1e-3 * min(kernel.shortest_length / a, 1 / self._count**2)
        distance, abel = _abel_transforms(self._count, np.ceil(self._count + self._wavenumber * a), finest)
        moments = kernel.times_distance(a * distance) @ abel[list(BESSEL_ORDERS)]
        radial = np.tensordot(moments, _correlation_slopes(self._count), 1) / (2 * np.pi * a)

        degrees, harmonics = self._patterns.degrees
        _, sample, kind = np.unique(harmonics, return_index=True, return_inverse=True)
        points = 2 * harmonics.max() + 4
        angle = 2 * np.pi * np.arange(points) / points
        around = self._patterns.around(angle)[:, sample]
        pattern = tensor(np.eye(4)[..., None] * np.ones(points), np.cos(angle), np.sin(angle))
        angular = np.einsum("ijca,am,an->cimjn", pattern, around, around) * (2 * np.pi / points)
        blocks = []
        for block in self.blocks:
            direction, function = np.divmod(block, len(degrees))
            degree, m = degrees[function], kind[function]
            factor = angular[:, direction[:, None], m[:, None], direction, m]
            blocks.append(np.einsum("crij,cij->rij", radial[:, :, degree[:, None], degree], factor))
        return blocks


@lru_cache(maxsize=4)
def _correlation_slopes(count: int) -> Reals:
    """d/du of ∫ P_l(x)·P_m(x - u) dx on 0 < u < 2, as Legendre series in u - 1, [term, l, m]."""
    u = 1 + gauss(2 * count)[0][:, None]
    nodes, weights = gauss(count)
    first, second = (legvander(shift * u + (1 - u / 2) * nodes, count - 1) for shift in (0.5, -0.5))
    correlation = (first * ((1 - u / 2) * weights)[..., None]).transpose(0, 2, 1) @ second
    return legder(np.tensordot(to_legendre(2 * count), correlation, 1))


@lru_cache(maxsize=4)
def _abel_transforms(count: int, waves: float, finest: float) -> tuple[Reals, Reals]:
    """Distances ρ, and the weights [n, ρ, term] that turn those slopes into ∫ j_l·j_m·J_n(kρ)·k dk."""
    distance, distance_weights = separation_rule(waves, finest)
    nodes, weights = gauss(4 * count + 30)
    fraction, weights = (1 + nodes) / 2, weights / 2
    result = np.empty((3, len(distance), 2 * count - 1))
    for index, rho in enumerate(distance):
        span = np.arccosh(2 / rho)
        beyond = np.exp(-np.arange(3)[:, None] * span * fraction) * span * weights
        within = np.array([0 * weights, weights, 2 * fraction * weights])
        result[:, index] = within @ legvander(rho * fraction - 1, 2 * count - 2)
        result[:, index] -= beyond @ legvander(rho * np.cosh(span * fraction) - 1, 2 * count - 2)
    return distance, result * distance_weights[:, None] / 2
