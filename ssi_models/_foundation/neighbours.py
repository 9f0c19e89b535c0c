"""The flexibility between the patterns of footings that stand apart."""

from itertools import combinations

import numpy as np
from numba import njit

from ssi_models._foundation.layout import Layout
from ssi_models._foundation.patterns import Patterns
from ssi_models._numerics.arrays import Complexes, Indices, Reals
from ssi_models._numerics.panels import Panels, to_legendre

_POINTS_AT_ONCE = 128
# From the sums zz, mean of xx and yy, xz, yz, half of xx - yy, and xy to the tensor.
_TENSOR = np.array(
    [
        [[0, 1, 0, 0, 1, 0], [0, 0, 0, 0, 0, 1], [0, 0, 1, 0, 0, 0]],
        [[0, 0, 0, 0, 0, 1], [0, 1, 0, 0, -1, 0], [0, 0, 0, 1, 0, 0]],
        [[0, 0, -1, 0, 0, 0], [0, 0, 0, -1, 0, 0], [1, 0, 0, 0, 0, 0]],
    ],
    float,
)


class Neighbours:
    """Rows run by footing, then direction, then term."""

    def __init__(self, layout: Layout, patterns: list[Patterns], wavenumber: float) -> None:
        self.starts: Indices = np.cumsum([0] + [3 * len(each.terms) for each in patterns])
        body = {footing: members for members in layout.bodies for footing in members}
        # Pairs alike in shape and offset, as on a regular grid, share one block.
        self._pairs: dict[tuple[Patterns, Patterns, float, float], list[tuple[int, int]]] = {}
        for i, j in combinations(range(len(patterns)), 2):
            if body[i] != body[j]:
                x, y = np.round(np.subtract(layout.footings[i].position, layout.footings[j].position), 9)
                self._pairs.setdefault((patterns[i], patterns[j], x, y), []).append((i, j))
        self._rules = {}
        for pair, ((i, j), *_) in self._pairs.items():
            smoothness = 1 / (1 / layout.clearances[i, j] + wavenumber / 8)
            self._rules[pair] = patterns[i].point_forces(smoothness), patterns[j].point_forces(smoothness)

    def flexibility(self, panels: Panels, row: Complexes) -> Complexes:
        """For one row of a Green's table, [component, node]. A body's own block is zero."""
        series = row.reshape(4, panels.count, -1) @ to_legendre(panels.order).T
        series = np.ascontiguousarray(series.transpose(1, 2, 0)).view(float)
        result = np.zeros((self.starts[-1],) * 2, complex)
        for pair, places in self._pairs.items():
            (receivers, tests), (sources, forces) = self._rules[pair]
            work = np.zeros((len(tests), 12 * len(forces)))
            for start in range(0, len(receivers), _POINTS_AT_ONCE):
                part = slice(start, start + _POINTS_AT_ONCE)
                sums = _sums(receivers[part] + pair[2:], sources, panels.edges, series)
                work += tests[:, part] @ (sums.reshape(-1, len(sources)) @ forces.T).reshape(len(sums), -1)
            parts = work.reshape(len(tests), 6, 2, len(forces))
            block = np.einsum("abs,msn->ambn", _TENSOR, parts[:, :, 0] + 1j * parts[:, :, 1], optimize=True)
            block = block.reshape(3 * len(tests), -1)
            for i, j in places:
                rows, columns = slice(*self.starts[i : i + 2]), slice(*self.starts[j : j + 2])
                result[rows, columns], result[columns, rows] = block, block.T
        return result


@njit(cache=True, fastmath=True)
def _sums(receivers: Reals, sources: Reals, edges: Reals, series: Reals) -> Reals:
    """[receiver, sum × (real, imaginary), source], from Legendre series [panel, degree, component × part]."""
    result = np.empty((len(receivers), 12, len(sources)))
    order = series.shape[1]
    rise, fall = (2 * np.arange(order) + 1) / (np.arange(order) + 1), np.arange(order) / (np.arange(order) + 1)
    value = np.empty(8)
    panel = 0
    for i in range(len(receivers)):
        for j in range(len(sources)):
            x, y = receivers[i, 0] - sources[j, 0], receivers[i, 1] - sources[j, 1]
            r = np.sqrt(x * x + y * y)
            while r > edges[panel + 1] and panel + 2 < len(edges):
                panel += 1
            while r < edges[panel]:
                panel -= 1
            local = 2 * (r - edges[panel]) / (edges[panel + 1] - edges[panel]) - 1
            value[:] = 0.0
            before, polynomial = 0.0, 1 / r
            for degree in range(order):
                for part in range(8):
                    value[part] += series[panel, degree, part] * polynomial
                before, polynomial = polynomial, rise[degree] * local * polynomial - fall[degree] * before
            x, y = x / r, y / r
            for part in range(2):
                result[i, part, j], result[i, 2 + part, j] = value[part], value[2 + part]
                result[i, 4 + part, j], result[i, 6 + part, j] = value[4 + part] * x, value[4 + part] * y
                result[i, 8 + part, j] = value[6 + part] * (x * x - y * y)
                result[i, 10 + part, j] = value[6 + part] * 2 * x * y
    return result
