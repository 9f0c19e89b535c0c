"""Polynomial traction patterns with the square-root singularity of an edge, on a box or a disc.

They are the basis of rectangles and circles. They also stand in for any footing's traction wherever only its
work on a smooth field matters: toward its neighbours, and under a wave. Each pattern has a dual polynomial,
and a traction's coefficient on a pattern is its work on that dual.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from scipy.special import eval_jacobi, jv, poch, spherical_jn

from ssi_models._foundation.shapes import Circle, Shape
from ssi_models._numerics.arrays import Complexes, Indices, Reals
from ssi_models._numerics.panels import gauss

Terms = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class BoxPatterns:
    """Term (m, n) is t_m(ξ)·t_n(η)/(ab), with t_m(ξ) = T_m(ξ)/(π√(1 - ξ²)) across the box."""

    centre: tuple[float, float]
    halves: tuple[float, float]
    terms: Terms

    @cached_property
    def degrees(self) -> Indices:
        return np.array(self.terms).T

    @property
    def first_moments(self) -> Reals:
        """The integrals of each pattern times (1, x, y)."""
        m, n = self.degrees
        force = (m == 0) & (n == 0)
        arms = np.column_stack([(m == 1) & (n == 0), (m == 0) & (n == 1)]) * np.array(self.halves) / 2
        return np.column_stack([force, arms + np.outer(force, self.centre)])

    def duals(self, points: Reals) -> Reals:
        """[point, term]"""
        return self._polynomials(points) * 2.0 ** (self.degrees > 0).sum(axis=0)

    def work_of_wave(self, wavenumber: Reals) -> Complexes:
        """The integrals of each pattern times exp(-i k·x), for wavenumbers [..., xy]."""
        factors = [
            jv(np.arange(degrees.max() + 1), half * wavenumber[..., axis, None])[..., degrees]
            for axis, (half, degrees) in enumerate(zip(self.halves, self.degrees, strict=True))
        ]
        shift = np.exp(-1j * (wavenumber @ np.array(self.centre)))[..., None]
        return (-1j) ** (self.degrees.sum(axis=0) % 4) * factors[0] * factors[1] * shift

    def point_forces(self, smoothness: float) -> tuple[Reals, Reals]:
        """Points, and forces [term, point] with the patterns' work on a field that is smooth on this length."""
        counts = [
            _points(degrees.max(), half / smoothness) for half, degrees in zip(self.halves, self.degrees, strict=True)
        ]
        grid = np.meshgrid(*(np.cos(np.pi * (np.arange(count) + 0.5) / count) for count in counts))
        points = np.reshape(grid, (2, -1)).T * self.halves + self.centre
        return points, self._polynomials(points).T / len(points)

    def _polynomials(self, points: Reals) -> Reals:
        (m, n), (xi, eta) = self.degrees, ((points - self.centre) / self.halves).T
        return chebvander(xi, m.max())[:, m] * chebvander(eta, n.max())[:, n]


@dataclass(frozen=True)
class DiscPatterns:
    """Term (l, m) has the Fourier transform (-i)^l·j_l(ka) times cos mθ or, if m is negative, sin |m|θ."""

    radius: float
    terms: Terms

    @cached_property
    def degrees(self) -> Indices:
        return np.array(self.terms).T

    @property
    def first_moments(self) -> Reals:
        degree, m = self.degrees
        arms = np.column_stack([m == 1, m == -1]) * (degree == 1)[:, None] * self.radius / 3
        return np.column_stack([degree == 0, arms])

    def around(self, angle: Reals) -> Reals:
        """[..., term]"""
        m = self.degrees[1]
        return np.cos(np.abs(m) * angle[..., None] - (m < 0) * np.pi / 2)

    def duals(self, points: Reals) -> Reals:
        degree, m = self.degrees
        j = (degree - np.abs(m)) // 2
        norm = poch(j + np.abs(m) + 0.5, 0.5) / (2 * degree + 1) * np.sqrt(np.pi) / np.where(m == 0, 1, 2)
        return self._polynomials(points) / norm

    def work_of_wave(self, wavenumber: Reals) -> Complexes:
        kx, ky = np.moveaxis(wavenumber, -1, 0)
        degree = self.degrees[0]
        radial = spherical_jn(np.arange(degree.max() + 1), self.radius * np.hypot(kx, ky)[..., None])[..., degree]
        return (-1j) ** (degree % 4) * radial * self.around(np.arctan2(ky, kx))

    def point_forces(self, smoothness: float) -> tuple[Reals, Reals]:
        degree, m = self.degrees
        rings = _points(degree.max(), math.sqrt(self.radius / smoothness)) // 2 + 1
        height, weights = (part[rings:] for part in gauss(2 * rings))  # over a hemisphere the weight is uniform
        spokes = 2 * _points(degree.max(), self.radius / smoothness)
        ring = np.outer(self.radius * np.sqrt(1 - height**2), np.exp(2j * np.pi * np.arange(spokes) / spokes)).ravel()
        points = np.column_stack([ring.real, ring.imag])
        size = np.sqrt(np.pi) * poch((degree - np.abs(m)) // 2 + 0.5, 0.5)
        return points, (self._polynomials(points) * size).T * np.repeat(weights, spokes) / spokes

    def _polynomials(self, points: Reals) -> Reals:
        degree, m = self.degrees[0], np.abs(self.degrees[1])
        rho = np.hypot(*points.T)[:, None] / self.radius
        radial = rho**m * eval_jacobi((degree - m) // 2, -0.5, m, 2 * rho**2 - 1)
        return radial * self.around(np.arctan2(points[:, 1], points[:, 0]))


Patterns = BoxPatterns | DiscPatterns


def patterns_with(shape: Shape, terms: Terms) -> Patterns:
    if isinstance(shape, Circle):
        return DiscPatterns(shape.radius, terms)
    low, high = shape.outline.min(axis=0), shape.outline.max(axis=0)
    return BoxPatterns(tuple((low + high) / 2), tuple((high - low) / 2), terms)


def patterns_up_to(shape: Shape, degrees: tuple[int, int]) -> Patterns:
    """All patterns within these degrees along x and y."""
    x, y = degrees
    if isinstance(shape, Circle):
        return DiscPatterns(shape.radius, tuple((n, m) for n in range(x + 1) for m in range(-n, n + 1, 2)))
    terms = tuple((m, n) for m in range(x + 1) for n in range(y + 1) if (m / x) ** 2 + (n / y) ** 2 <= 1.01)
    return patterns_with(shape, terms)


def _points(degree: int, lengths: float) -> int:
    return int(degree + 2 + math.ceil(1.6 * lengths))
