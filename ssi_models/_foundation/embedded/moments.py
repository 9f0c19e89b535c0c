"""The integrals in plan, which do not depend on the soil or the frequency.

A kernel is f(r)/r times a harmonic of the bearing, with f a Legendre series on panels of distance. For each pair
of patches we integrate every term once; a frequency's flexibility is then one matrix product.
"""

import math

import numpy as np
from numba import njit

from ssi_models._numerics.arrays import Indices, Numbers, Reals

_compiled = njit(cache=True, fastmath=True, error_model="numpy", nogil=True)
_inlined = njit(cache=True, fastmath=True, error_model="numpy", inline="always")

ORDER = 7
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)
_DEGREES = np.arange(ORDER + 1.0)
_RISE, _FALL, _HALF_NORM = (2 * _DEGREES + 1) / (_DEGREES + 1), _DEGREES / (_DEGREES + 1), 1 / (2 * _DEGREES + 1)


@_inlined
def _add(sums: Reals, x: float, y: float, weight: float, is_edge: bool, edges: Reals, work: Reals) -> None:
    """Add f(r)/r or, for the edge of an area, ∫f dr/r². The last slot of each panel stands for all panels below."""
    r = math.sqrt(x * x + y * y)
    panel = len(edges) - 2
    while panel and r < edges[panel]:
        panel -= 1
    half = (edges[panel + 1] - edges[panel]) / 2
    local, inverse = (r - edges[panel]) / half - 1, 1 / r
    terms, legendre, around = work[0], work[1], work[2]
    legendre[0], legendre[1] = 1, local
    for n in range(1, ORDER):
        legendre[n + 1] = _RISE[n] * local * legendre[n] - _FALL[n] * legendre[n - 1]
    if is_edge:
        terms[0], terms[ORDER] = half * (local + 1), 1
        for n in range(1, ORDER):
            terms[n] = half * (legendre[n + 1] - legendre[n - 1]) * _HALF_NORM[n]
        weight *= inverse
    else:
        terms[:ORDER], terms[ORDER] = legendre[:ORDER], 0
    around[0], around[1], around[2] = 1, x * inverse, y * inverse
    for t in range(3, sums.shape[1], 2):
        around[t] = around[t - 2] * around[1] - around[t - 1] * around[2]
        around[t + 1] = around[t - 1] * around[1] + around[t - 2] * around[2]
    for t in range(sums.shape[1]):
        factor = weight * inverse * around[t]
        for n in range(ORDER + 1):
            sums[panel, t, n] += factor * terms[n]


@_compiled
def _along(
    sums: Reals, point: Reals, start: Reals, end: Reals, weight: float, is_edge: bool, edges: Reals, work: Reals
) -> None:
    """Outward from the nearest point in growing steps. Both sides start alike, which takes a principal value."""
    length = math.hypot(end[0] - start[0], end[1] - start[1])
    if length == 0:
        return
    tx, ty = (end[0] - start[0]) / length, (end[1] - start[1]) / length
    foot = (point[0] - start[0]) * tx + (point[1] - start[1]) * ty
    gap = (point[1] - start[1]) * tx - (point[0] - start[0]) * ty
    longest, cut = (edges[-1] - edges[-2]) / 2, 1e-3 * (edges[1] - edges[0])
    for side in (-1, 1):
        low, high = (max(-foot, 0), length - foot) if side > 0 else (max(foot - length, 0), foot)
        if abs(gap) < cut:
            low = max(low, cut)
        while low < high:
            step = min(high - low, 1.2 * math.hypot(low, gap), longest)
            for node in range(3):
                s = side * (low + step * (1 + _NODES[node]) / 2)
                share = weight * step * _WEIGHTS[node] / 2 * (gap if is_edge else 1.0)
                _add(sums, -s * tx - gap * ty, -s * ty + gap * tx, share, is_edge, edges, work)
            low = high if step == high - low else low + step


@_compiled
def moments(
    tests: tuple[Reals, Indices, Reals],
    sources: tuple[Reals, Indices, Reals],
    far_rule: tuple[Reals, Reals],
    edges: Reals,
    harmonics: int,
) -> Numbers:
    """[harmonic (1, cos θ, sin θ, cos 2θ, …), test, source, panel × term], with θ from the source to the test.

    `tests` are points, their rising owners and weights. `sources` are pieces [piece, corner, xy], owners and the
    force on a unit of each: a point, a segment, or a tile whose corners run anticlockwise.
    """
    (points, tester, weights), (pieces, owner, density) = tests, sources
    panels, corners = len(edges) - 1, pieces.shape[1]
    result = np.empty((harmonics, tester[-1] + 1, owner.max() + 1, panels * ORDER), np.float32)
    sums, work = np.empty((panels, harmonics, ORDER + 1)), np.zeros((3, ORDER + 1))
    starts = np.searchsorted(tester, np.arange(tester[-1] + 2))
    for source in range(owner.max() + 1):
        own = np.flatnonzero(owner == source)
        middles = pieces[own].sum(axis=1) / corners
        sizes = np.empty(len(own))
        for k, piece in enumerate(own):
            sizes[k] = ((pieces[piece] - middles[k]) ** 2).sum(axis=1).max()
        for test in range(tester[-1] + 1):
            sums[:] = 0
            for index in range(starts[test], starts[test + 1]):
                point = points[index]
                for k, piece in enumerate(own):
                    weight = weights[index] * density[piece]
                    if (point[0] - middles[k, 0]) ** 2 + (point[1] - middles[k, 1]) ** 2 > 25 * sizes[k]:
                        for node in range(far_rule[0].shape[1]):
                            x, y = point[0] - far_rule[0][piece, node, 0], point[1] - far_rule[0][piece, node, 1]
                            _add(sums, x, y, weight * far_rule[1][piece, node], False, edges, work)
                        continue
                    for corner in range(1 if corners == 2 else corners):
                        start, end = pieces[piece, corner], pieces[piece, (corner + 1) % corners]
                        _along(sums, point, start, end, weight, corners > 2, edges, work)
            for t in range(harmonics):
                beyond = 0.0
                for panel in range(panels - 1, -1, -1):
                    sums[panel, t, 0] += beyond * (edges[panel + 1] - edges[panel])
                    beyond += sums[panel, t, ORDER]
                    for n in range(ORDER):
                        result[t, test, source, panel * ORDER + n] = sums[panel, t, n]
    return result
