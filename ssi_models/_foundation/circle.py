"""Tractions on a circle: Jacobi polynomials over the square-root singularity of its rim."""

from functools import lru_cache

import numpy as np
from numpy.polynomial.legendre import legder, legvander

from ssi_models._foundation.basis import (
    TooFine,
    polynomial_count,
    resultants_from_moments,
    separation_rule,
    symmetry_class,
)
from ssi_models._foundation.shapes import Circle
from ssi_models._green.components import BESSEL_ORDERS, tensor
from ssi_models._green.table import Kernel
from ssi_models._numerics.arrays import Complexes, Indices, Reals
from ssi_models._numerics.panels import gauss, to_legendre

_MOST_DEGREES = 200
_HARMONICS_OF_RIGID_MOTION = 3


class CircleBasis:
    """Patterns whose Fourier transforms are (-i)^l·j_l(ka) times cos mθ or sin mθ, for l = m, m + 2, …"""

    def __init__(self, shape: Circle, static: Kernel, wavenumber: float, level: int) -> None:
        self._static, self._wavenumber, self._radius = static, wavenumber, shape.radius
        self._count = polynomial_count(wavenumber * shape.radius, 1, level) + 1
        if self._count > _MOST_DEGREES:
            raise TooFine
        functions = [
            (degree, harmonic, sine)
            for harmonic in range(_HARMONICS_OF_RIGID_MOTION)
            for sine in range(2 if harmonic else 1)
            for degree in range(harmonic, self._count, 2)
        ]
        self._degree, self._harmonic, self._sine = degree, harmonic, sine = np.array(functions).T
        classes = np.concatenate([symmetry_class(direction, harmonic + sine, sine) for direction in range(3)])
        self.blocks: list[Indices] = [np.flatnonzero(classes == index) for index in range(4)]
        moments = np.column_stack([degree == 0, (degree == 1) & (sine == 0), (degree == 1) & (sine == 1)])
        self.resultants = resultants_from_moments(moments * [1, shape.radius / 3, shape.radius / 3])

    def static_flexibility(self) -> list[Complexes]:
        return [block[0] for block in self.flexibility(self._static)]

    def flexibility(self, kernel: Kernel) -> list[Complexes]:
        a = self._radius
        finest = 1e-3 * min(kernel.shortest_length / a, 1 / self._count**2)
        distance, abel = _abel_transforms(self._count, np.ceil(self._count + self._wavenumber * a), finest)
        moments = kernel.times_distance(a * distance) @ abel[list(BESSEL_ORDERS)]
        radial = np.tensordot(moments, _correlation_slopes(self._count), 1) / (2 * np.pi * a)

        points = 2 * self._harmonic.max() + 4
        angle = 2 * np.pi * np.arange(points) / points
        around = np.cos(self._harmonic[:, None] * angle - self._sine[:, None] * np.pi / 2)
        pattern = tensor(np.eye(4)[..., None] * np.ones(points), np.cos(angle), np.sin(angle))
        blocks = []
        for block in self.blocks:
            direction, function = np.divmod(block, len(self._degree))
            angular = np.einsum(
                "ijca,ia,ja->cij", pattern[direction[:, None], direction], around[function], around[function]
            )
            degree = self._degree[function]
            work = np.einsum("crij,cij->rij", radial[:, :, degree[:, None], degree], angular)
            blocks.append(work * (2 * np.pi / points))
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
