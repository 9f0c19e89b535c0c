"""Compiled integrals of the Green's tensor over uniformly loaded tiles.

Sums run over six terms: zz, the mean of xx and yy, xz, yz, half of xx - yy, and xy.
"""

import math

import numpy as np
from numba import njit

from ssi_models._numerics.arrays import Complexes, Indices, Reals

Splines = tuple[float, float, Complexes]

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)
_LONGEST_STEP = 1.5
# Distances from a tile's middle, in its half-diagonals, beyond which Gauss points are enough.
_MIDDLE, _FAR = 2.5, 8.0


@njit(cache=True, inline="always", fastmath=True)
def _add(total: Complexes, splines: Splines, which: int, r: float, x: float, y: float, weight: float) -> None:
    """Add the tabulated functions at r, for a receiver in the unit direction (x, y)."""
    scale, step, cubics = splines
    position = math.log(1 + r / scale)
    i = min(int(position / step), cubics.shape[1] - 1)
    t = position - i * step
    w0, w1, w2, w3 = weight * t**3, weight * t * t, weight * t, weight
    c = cubics[which, i]
    coupling = c[0, 2] * w0 + c[1, 2] * w1 + c[2, 2] * w2 + c[3, 2] * w3
    directional = c[0, 3] * w0 + c[1, 3] * w1 + c[2, 3] * w2 + c[3, 3] * w3
    total[0] += c[0, 0] * w0 + c[1, 0] * w1 + c[2, 0] * w2 + c[3, 0] * w3
    total[1] += c[0, 1] * w0 + c[1, 1] * w1 + c[2, 1] * w2 + c[3, 1] * w3
    total[2] += coupling * x
    total[3] += coupling * y
    total[4] += directional * (x * x - y * y)
    total[5] += directional * (2 * x * y)


@njit(cache=True, fastmath=True)
def _add_by_sides(total: Complexes, splines: Splines, tile: Reals, x: float, y: float, weight: float) -> None:
    """Integrate over the triangle between the receiver and each side: exactly in r, by Gauss in angle.

    With the position along the side written as height·sinh t, the integrand is smooth however near it is.
    """
    for side in range(4):
        ax, ay = tile[side, 0] - x, tile[side, 1] - y
        tx, ty = tile[(side + 1) % 4, 0] - tile[side, 0], tile[(side + 1) % 4, 1] - tile[side, 1]
        length = math.sqrt(tx * tx + ty * ty)
        if length == 0:
            continue
        tx, ty = tx / length, ty / length
        height, start = ax * ty - ay * tx, ax * tx + ay * ty
        if abs(height) < 1e-13 * length:
            continue
        low, high = math.asinh(start / abs(height)), math.asinh((start + length) / abs(height))
        steps = int((high - low) / _LONGEST_STEP) + 1
        half = (high - low) / (2 * steps)
        for step in range(steps):
            for node in range(len(_NODES)):
                growth = math.exp(low + half * (2 * step + 1 + _NODES[node]))
                along, r = abs(height) * (growth - 1 / growth) / 2, abs(height) * (growth + 1 / growth) / 2
                dx, dy = -(along * tx + height * ty) / r, -(along * ty - height * tx) / r
                _add(total, splines, 1, r, dx, dy, weight * height * half * _WEIGHTS[node])


@njit(cache=True, fastmath=True)
def mean_displacements(
    samples: tuple[Reals, Indices, Reals],
    cells: tuple[Reals, Indices, Reals],
    far_rule: tuple[Reals, Reals],
    middle_rule: tuple[Reals, Reals],
    splines: Splines,
) -> Complexes:
    """See Cells.flexibility. The samples of one mean must be next to each other."""
    (points, mean, weight), (tiles, owner, area) = samples, cells
    result = np.zeros((3, mean[-1] + 1, 3, len(area)), np.complex128)
    bounds = np.searchsorted(mean, np.arange(mean[-1] + 2))
    middles = tiles.sum(axis=1) / 4
    reach2 = np.array([((tiles[i] - middles[i]) ** 2).sum(axis=1).max() for i in range(len(tiles))])
    total = np.empty(6, np.complex128)
    for row in range(len(bounds) - 1):
        for tile in range(len(tiles)):
            total[:] = 0
            for point in range(bounds[row], bounds[row + 1]):
                x, y, share = points[point, 0], points[point, 1], weight[point] / area[owner[tile]]
                distance2 = (x - middles[tile, 0]) ** 2 + (y - middles[tile, 1]) ** 2
                if distance2 < _MIDDLE**2 * reach2[tile]:
                    _add_by_sides(total, splines, tiles[tile], x, y, share)
                    continue
                sources, sizes = far_rule if distance2 > _FAR**2 * reach2[tile] else middle_rule
                for source in range(sizes.shape[1]):
                    dx, dy = x - sources[tile, source, 0], y - sources[tile, source, 1]
                    r = math.sqrt(dx * dx + dy * dy)
                    _add(total, splines, 0, r, dx / r, dy / r, share * sizes[tile, source] / r)
            block = result[:, row, :, owner[tile]]
            block[0, 0] += total[1] + total[4]
            block[1, 1] += total[1] - total[4]
            block[2, 2] += total[0]
            block[0, 1] += total[5]
            block[1, 0] += total[5]
            for axis in range(2):
                block[axis, 2] += total[2 + axis]
                block[2, axis] -= total[2 + axis]
    return result
