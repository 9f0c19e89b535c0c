"""Tractions on a rectangle: Chebyshev polynomials over the square-root singularity of its edges."""

import math
from functools import lru_cache
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from scipy.special import ellipj, ellipkm1

from ssi_models._foundation.basis import (
    TooFine,
    polynomial_count,
    selection,
    separation_rule,
    symmetry_class,
)
from ssi_models._foundation.patterns import Patterns
from ssi_models._foundation.shapes import Rectangle
from ssi_models._green.components import tensor
from ssi_models._green.table import Kernel
from ssi_models._numerics.arrays import Complexes, Indices, Reals

_MOST_FUNCTIONS = 3000
_ROWS_AT_ONCE = 32


class RectangleBasis:
    """All box patterns up to some degrees, in each direction."""

    def __init__(
        self, shape: Rectangle, smooth: Patterns, is_alone: bool, static: Kernel, wavenumber: float, level: int
    ) -> None:
        self._static, self._wavenumber = static, wavenumber
        self._halves = (shape.length / 2, shape.width / 2)
        self._counts = [
            max(polynomial_count(wavenumber * a, a / shape.half_width, level), 0 if is_alone else degree // 2 * 2 + 2)
            for a, degree in zip(self._halves, smooth.degrees.max(axis=1).tolist(), strict=True)
        ]
        self._finer: RectangleBasis | None = None
        self._kept: list[tuple[Kernel, list[Complexes]]] = []
        if self._counts[0] * self._counts[1] > _MOST_FUNCTIONS or max(self._counts) > 160:
            raise TooFine
        m, n = np.indices(self._counts).reshape(2, -1)
        classes = np.concatenate([symmetry_class(direction, m, n) for direction in range(3)])
        self.blocks: list[Indices] = [np.flatnonzero(classes == index) for index in range(4)]
        self.smooth_parts = selection(tuple(zip(m.tolist(), n.tolist(), strict=True)), smooth.terms)

    def draw_on(self, finer: "RectangleBasis") -> None:
        """Its patterns include these, so take its integrals instead of repeating them."""
        self._finer = finer

    def static_flexibility(self) -> list[Complexes]:
        return [block[0] for block in self._blocks(self._static, 1e-4)]

    def flexibility(self, kernel: Kernel) -> list[Complexes]:
        return self._blocks(kernel, 0.1)

    def _blocks(self, kernel: Kernel, depth: float) -> list[Complexes]:
        if finer := self._finer:
            _, m, n = np.indices((3, finer._counts[0] // 2, finer._counts[1] // 2)).reshape(3, -1)
            own = np.flatnonzero((2 * m < self._counts[0]) & (2 * n < self._counts[1]))
            return [
                block[:, own[:, None], own]
                for block in finer._blocks(finer._static if kernel is self._static else kernel, depth)
            ]
        for known, blocks in self._kept:
            if known is kernel:
                return blocks
        starts = range(0, len(kernel.rows), _ROWS_AT_ONCE)
        pieces = (
            [Kernel(kernel.panels, kernel.rows[i : i + _ROWS_AT_ONCE]) for i in starts] if len(starts) > 1 else [kernel]
        )
        parts = [self._integrate(each, depth) for each in pieces]
        self._kept.append(
            (kernel, parts[0] if len(parts) == 1 else [np.concatenate(each) for each in zip(*parts, strict=True)])
        )
        return self._kept[-1][1]

    def _integrate(self, kernel: Kernel, depth: float) -> list[Complexes]:
        """The fourfold integrals, as twofold ones over the separation (u, v) of two points."""
        finest = depth * min(*self._halves, kernel.shortest_length)
        (u, along), (v, across) = (
            _correlations(
                count,
                np.ceil(count + self._wavenumber * a),
                2.0 ** math.floor(math.log2(min(finest / a, 1 / count**2))),
            )
            for a, count in zip(self._halves, self._counts, strict=True)
        )
        x, y = np.broadcast_arrays(self._halves[0] * u[:, None], self._halves[1] * v)
        r, rows, (half_x, half_y) = np.hypot(x, y), len(kernel.rows), (count // 2 for count in self._counts)
        # What the waves add is known to five digits, and single precision halves its cost.
        real: Any
        real, both = (np.float64, np.complex128) if kernel is self._static else (np.float32, np.complex64)
        along, across = along.astype(real), across.astype(real)
        values = kernel.panels.interpolate_first(kernel.rows.transpose(2, 1, 0).astype(both), r).view(real)
        angular = tensor(np.eye(4)[..., None, None] * (4 / r), x, y).astype(real)
        blocks = np.empty((4, rows, 3, half_x, half_y, 3, half_x, half_y), complex)
        for i, j in combinations_with_replacement(range(3), 2):
            # As real numbers, which halves the work.
            terms = [angular[i, j, c, ..., None] * values[:, :, c] for c in range(4) if angular[i, j, c].any()]
            green = sum(terms[1:], terms[0])
            for y_class in range(2):
                in_y = across[(y_class + (i == 1)) % 2 :: 2, (y_class + (j == 1)) % 2 :: 2].reshape(-1, len(v))
                over_y = (in_y @ green).reshape(len(u), -1)
                for x_class in range(2):
                    in_x = along[(x_class + (i == 0)) % 2 :: 2, (x_class + (j == 0)) % 2 :: 2].reshape(-1, len(u))
                    work = (in_x @ over_y).view(both).reshape(half_x, half_x, half_y, half_y, rows)
                    blocks[2 * x_class + y_class, :, i, :, :, j] = work.transpose(4, 0, 2, 1, 3)
                    if i != j:
                        blocks[2 * x_class + y_class, :, j, :, :, i] = work.transpose(4, 1, 3, 0, 2)
        return list(blocks.reshape(4, rows, 3 * half_x * half_y, -1))


@lru_cache(maxsize=32)
def _correlations(count: int, waves: float, finest: float) -> tuple[Reals, Reals]:
    """Separations u, and ∫ t_m(ξ)·t_n(ξ - u) dξ times their weights, [m, n, u].

    The integral is elliptic. With ξ = u/2 + (1 - u/2)·sn τ it is periodic in τ, and midpoints suffice.
    """
    u, weights = separation_rule(waves, finest)
    inner, outer = 1 - u[:, None] / 2, 1 + u[:, None] / 2
    complement = 2 * u[:, None] / outer**2
    quarter = ellipkm1(complement)
    points = int((count + 6) * max(2.0, quarter.max()) / 2)
    tau = quarter * (np.arange(points) + 0.5) / points
    sine = np.minimum(ellipj(tau, 1 - complement)[0], 1)
    offset = inner * np.concatenate([-sine, sine], axis=1)
    first, second = (chebvander(offset + shift * u[:, None], count - 1) for shift in (0.5, -0.5))
    scale = weights * (quarter / outer)[:, 0] / (points * np.pi**2)
    return u, np.moveaxis(first.transpose(0, 2, 1) @ second, 0, -1) * scale
