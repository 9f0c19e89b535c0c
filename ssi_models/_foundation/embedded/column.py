"""The site in thin layers that shrink toward the footings' edges, and its kernels between the nodes of the pit."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.polynomial.legendre import legvander

from ssi_models._foundation.layout import Layout
from ssi_models._green.modes import element, find_modes, transforms
from ssi_models._green.sublayers import Sublayer, sublayers
from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._soil.profile import Profile

_VANISHING_DAMPING = 1e-7
_GROWTH = 1.3  # of a sublayer's thickness with its distance from an edge, in e-foldings


@dataclass(frozen=True)
class Column:
    """`pit` is the sublayers down to the deepest base, and `below` the soil under that."""

    pit: list[Sublayer]
    below: Profile
    finest: float
    level: int

    @cached_property
    def depths(self) -> Reals:
        tops = np.cumsum([0] + [each.thickness.real for each in self.pit])
        inner = [
            top + each.thickness.real * element(each.degree)[0][1:] for top, each in zip(tops, self.pit, strict=False)
        ]
        return np.concatenate([[0.0], *inner])

    def node(self, depth: float) -> int:
        return int(np.abs(self.depths - depth).argmin())

    def integrals(self, depth: float) -> dict[str, Complexes]:
        """Down to a depth, [node, node]: ∫ρ·N·N, ∫λ·N·N, ∫μ·N·N, and the last two with the second N's slope."""
        found = np.zeros((5, len(self.depths), len(self.depths)), complex)
        start = 0
        for each in self.pit:
            if start >= self.node(depth):
                break
            _, values, reduced, mixed, _ = element(each.degree)
            shear, h, span = each.soil.complex_modulus, each.thickness, slice(start, start + each.degree + 1)
            lame = shear / each.soil.speed_ratio_squared - 2 * shear
            found[:, span, span] += [
                each.soil.density * h * values,
                lame * h * reduced,
                shear * h * values,
                lame * mixed,
                shear * mixed,
            ]
            start += each.degree
        return dict(zip(("mass", "lame", "shear", "lame_slope", "shear_slope"), found, strict=True))

    def weights(self, depth: float, count: int) -> Reals:
        """[node, n]: nodal loads for the density times a Legendre polynomial of depth."""
        return self.integrals(depth)["mass"].real @ legvander(np.minimum(2 * self.depths / depth - 1, 1), count - 1)

    def stack(self, omega: float, extent: float) -> list[Sublayer]:
        extent = max(extent, self.below.depth)
        bottom = 2**self.level * min(
            700 * extent, 20 * max(extent, self.below.layers[-1].vs / omega if omega else math.inf)
        )
        return self.pit + sublayers(self.below, omega, self.finest, bottom, self.level // 2)

    def kernels(self, omega: float, distances: Reals, with_slopes: bool) -> Complexes:
        """[r·g or r·g′, component, receiver, source, distance].

        The components are vertical, horizontal, radial from vertical, vertical from radial, and directional.
        """
        modes, count = find_modes(self.stack(omega, distances.max()), omega), len(self.depths)
        rayleigh, below = modes.rayleigh, len(modes.depths)
        u, w = rayleigh.right[:count, None], rayleigh.right[below : below + count, None]
        by_u, by_w = rayleigh.left[:, :count].T, rayleigh.left[:, below : below + count].T
        sh = modes.love.right[:count, None] * modes.love.left[:, :count].T
        found = []
        for (zeroth, first, second), (love_zeroth, _, love_second) in zip(
            *(_with_slopes(each.wavenumber, distances)[: 1 + with_slopes] for each in (rayleigh, modes.love)),
            strict=True,
        ):
            coupling = u * by_w @ first
            horizontal, directional = u * by_u @ zeroth + sh @ love_zeroth, sh @ love_second - u * by_u @ second
            found.append([w * by_w @ zeroth, horizontal / 2, coupling, -coupling.swapaxes(0, 1), directional / 2])
        return np.array(found) * distances / (2 * np.pi)


def _with_slopes(wavenumber: Complexes, r: Reals) -> tuple[tuple[Complexes, ...], tuple[Complexes, ...]]:
    zeroth, first, second = transforms(wavenumber, r)
    return (zeroth, first, second), (-first, wavenumber[:, None] ** 2 * zeroth - first / r, first - 2 * second / r)


def column(profile: Profile, layout: Layout, omega: float, level: int) -> Column:
    profile = profile.with_damping_of_at_least(_VANISHING_DAMPING)
    size = min(
        min(each.shape.half_width for each in layout.footings), 2 * profile.slowest_speed / omega if omega else math.inf
    )
    finest = 0.1 * size * 0.4**level
    # The thinnest sublayer at each depth where the stress is singular. It is most so where a wall comes free.
    edges = {0.0: 6 * finest}
    for footing in layout.footings:
        edges[footing.embedment] = min(edges.get(footing.embedment, math.inf), finest / (1 if footing.embedment else 3))
        if footing.free_depth:
            edges[footing.free_depth] = finest / (6 if footing.free_depth == footing.embedment else 3)
    deepest = max(edges)
    interfaces = np.cumsum([layer.thickness or math.inf for layer in profile.layers])
    marks = [z for z in interfaces if z < deepest and min(abs(z - edge) for edge in edges) > 1e-6 * size]
    degree, pit = 2 + level // 2, []
    for top, bottom in pairwise(sorted([*edges, *marks])):
        soil = profile.layers[int(np.searchsorted(interfaces, (top + bottom) / 2))]
        z = top + (bottom - top) * (1 - np.cos(np.linspace(0, np.pi, 401))) / 2
        allowed = np.min([_GROWTH * np.abs(z - edge) + 0.5 * thinnest for edge, thinnest in edges.items()], axis=0)
        allowed = np.minimum(allowed, (1.4 + 0.3 * (degree - 2)) * soil.vs / omega if omega else math.inf)
        count = np.append(0, np.cumsum(2 * np.diff(z) / (allowed[1:] + allowed[:-1])))
        cuts = np.interp(np.linspace(0, count[-1], max(1, round(count[-1])) + 1), count, z)
        pit += [Sublayer(soil, h, max(1, degree - (count[-1] < 0.3))) for h in np.diff(cuts)]
    first = int(np.searchsorted(interfaces, deepest + 1e-6 * size))
    top_layer = profile.layers[first]
    left = replace(top_layer, thickness=top_layer.thickness and float(interfaces[first] - deepest))
    return Column(pit, Profile((left, *profile.layers[first + 1 :])), 1.5 * edges[deepest], level)
