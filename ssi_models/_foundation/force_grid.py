"""Tractions as equivalent forces on a square grid, where a smooth kernel acts by fast convolution."""

import numpy as np
from scipy.fft import fft2, ifft2, next_fast_len
from scipy.sparse import csr_array

from ssi_models._foundation.cells import Samples
from ssi_models._green.components import COUPLING, HORIZONTAL, VERTICAL, tensor
from ssi_models._green.table import Kernel
from ssi_models._numerics.arrays import Complexes, Indices, Reals
from ssi_models._numerics.panels import Panels

_STENCIL = 6
_PATTERNS_AT_ONCE = 32

# The grid's nodes stand out beyond the footing, so two of them are up to this many spacings further apart.
OVERHANG = _STENCIL * 2**0.5


class ForceGrid:
    """Forces [pattern, direction, node] that do the same work as the patterns on any smooth displacement."""

    def __init__(self, samples: Samples, cell_forces: Complexes, spacing: float) -> None:
        self._spacing = spacing
        position = (samples.points - samples.points.min(axis=0)) / spacing
        (i, along), (j, across) = (_stencils(position[:, axis]) for axis in range(2))
        self._padded = tuple(next_fast_len(2 * int(index.max()) + 1) for index in (i, j))
        self._used, node = np.unique(i[:, :, None] * self._padded[1] + j[:, None], return_inverse=True)
        weights = along[:, :, None] * across[:, None] * samples.weight[:, None, None]
        spread = csr_array((weights.ravel(), (node.ravel(), np.repeat(samples.cell, _STENCIL**2))))
        self.forces = np.stack([(spread @ forces).T for forces in cell_forces], axis=1)

    def flexibility(self, kernel: Kernel) -> Complexes:
        """[row, pattern, pattern]"""
        spectra = fft2(self._sampled(kernel))
        count = len(self.forces)
        result = np.empty((len(kernel.rows), count, count), complex)
        for start in range(0, count, _PATTERNS_AT_ONCE):
            part = slice(start, start + _PATTERNS_AT_ONCE)
            grid = np.zeros((len(self.forces[part]), 3, np.prod(self._padded)), complex)
            grid[..., self._used] = self.forces[part]
            loads = fft2(grid.reshape(-1, 3, *self._padded))
            for row in range(len(kernel.rows)):
                motion = ifft2(sum(spectra[:, load, row] * loads[:, load, None] for load in range(3)))
                moved = motion.reshape(grid.shape)[..., self._used].reshape(len(grid), -1)
                result[row, part] = moved @ self.forces.reshape(count, -1).T
        return (result + result.transpose(0, 2, 1)) / 2

    def _sampled(self, kernel: Kernel) -> Complexes:
        """The kernel at the grid's offsets, [response, load, row, x, y].

        It has a kink at r = 0, and a sharp peak under a thin layer. So the values at and next to the
        origin are set to give the true integral and first moment under a smooth window.
        """
        h, reach = self._spacing, kernel.panels.edges[-1]
        x, y = np.meshgrid(*(h * np.fft.fftfreq(size, 1 / size) for size in self._padded), indexing="ij")
        r = np.hypot(x, y)
        inside = (r > 0) & (r <= reach)
        values = np.zeros((4, len(kernel.rows), *r.shape), complex)
        values[..., inside] = kernel.times_distance(r[inside]) / r[inside]

        width = 1.5 * h
        edges = np.union1d(kernel.panels.edges, np.linspace(0, 4.2 * width, 4))
        rule = Panels(edges[edges <= 4.2 * width], 12)
        exact = 2 * np.pi * kernel.times_distance(rule.nodes) * rule.weights * _window(rule.nodes / width)
        summed = values * _window(r / width) * h**2
        for c in (VERTICAL, HORIZONTAL):
            values[c, :, 0, 0] = (exact[c].sum(axis=-1) - summed[c].sum(axis=(-2, -1))) / h**2
        missing = exact[COUPLING] @ rule.nodes - (summed[COUPLING] * r).sum(axis=(-2, -1))
        for i, j in ((1, 0), (-1, 0), (0, 1), (0, -1)):
            values[COUPLING, :, i, j] += missing / (4 * h**3 * _window(np.array(h / width)))
        return tensor(values, x, y)


def _window(x: Reals) -> Reals:
    return (1 + x**2) * np.exp(-(x**2))


def _stencils(position: Reals) -> tuple[Indices, Reals]:
    """The nodes around each position on a unit grid, and their Lagrange weights."""
    cell = np.floor(position).astype(int)
    nodes = np.arange(_STENCIL)
    gaps = (position - cell + _STENCIL // 2 - 1)[:, None] - nodes
    weights = [np.delete(gaps, n, axis=1).prod(axis=1) / np.delete(n - nodes, n).prod() for n in nodes]
    return cell[:, None] + nodes, np.column_stack(weights)
