"""The boundary conditions, solved order by order. Lengths are in core radii. See docs/sh-wall.md."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.special import j0, j1, jv, y0, y1, yv

from ssi_models._numerics.arrays import Complexes, Numbers, Reals
from ssi_models._sh_wall.bessel import Scaled, scaled_bessels

_LOWEST_A0 = 1e-12  # stands for zero, where every formula has a plain limit
_ENTRIES_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Wall:
    """Arrays that broadcast together. Masses are over that of the soil which the core displaces."""

    a0: Numbers
    wall_mass: Reals
    core_mass: Reals
    epsilon: Reals
    radius_ratio: Reals
    impedance_ratio: Reals
    density_ratio: Reals

    @property
    def k(self) -> Numbers:
        return np.where(self.a0 == 0, _LOWEST_A0, self.a0)

    @property
    def ring_k(self) -> Numbers:
        return self.k * self.density_ratio / self.impedance_ratio


class Motion(NamedTuple):
    """For an incident wave of unit amplitude. `base_shear` is f/(ω²·MB)."""

    foundation: Complexes
    top: Complexes
    relative: Complexes
    base_shear: Complexes


def motion(wall: Wall) -> Motion:
    """Written for the top's motion, so that nothing is infinite at the wall's resonances."""
    phase = wall.epsilon * wall.ring_k
    top = _mean_field(wall, *_core_state(wall))[0]
    return Motion(top * np.cos(phase), top, 2 * top * np.sin(phase / 2) ** 2, -top * np.sinc(phase / np.pi))


def envelope(wall: Wall) -> Reals:
    """The largest foundation motion that any wall could bring. It grows without bound as a0 → 0."""
    # 1/Δ is linear in the wall's real dynamic mass, and the line's distance from zero follows from the Wronskians.
    held = _mean_field(wall, np.zeros(1), np.ones(1))[0]
    return np.where(wall.a0 == 0, np.nan, 8 / (np.pi * wall.k * wall.impedance_ratio * np.abs(held)))


def backbone(wall: Wall) -> Complexes:
    """The foundation's motion with no wall, and a core as dense as the soil."""
    return motion(replace(wall, wall_mass=np.zeros(1), core_mass=np.ones(1), epsilon=np.zeros(1))).foundation


def ground(wall: Wall, angle: Reals, x: Reals, depth: Reals) -> Complexes:
    """The displacement anywhere under the surface. The wave travels toward +x, `angle` degrees above it."""
    r, bearing, rise = np.hypot(x, depth), np.arctan2(depth, x), np.radians(angle)
    within, beyond = np.clip(r, 1, wall.radius_ratio), np.maximum(r, wall.radius_ratio)
    state = _core_state(wall)
    top, scattered = _mean_field(wall, *state)
    ring, outer = _higher_orders(wall, rise, bearing, within, beyond)
    ring = ring + top * _ring_mean(wall, *state, within)[0]
    incident = 2 * np.exp(-1j * wall.k * x * np.cos(rise)) * np.cos(wall.k * depth * np.sin(rise))
    outer = outer + incident + scattered * (j0(wall.k * beyond) - 1j * y0(wall.k * beyond))
    return np.where(r <= wall.radius_ratio, ring, outer)


def _low_orders(x: Numbers) -> tuple[Numbers, Numbers, Numbers, Numbers]:
    if np.iscomplexobj(x):
        return jv(0, x), jv(1, x), yv(0, x), yv(1, x)
    return j0(x), j1(x), y0(x), y1(x)


def _core_state(wall: Wall) -> tuple[Numbers, Numbers]:
    """The ring's displacement and its slope in kf·r at the core, for a unit motion of the wall's top."""
    phase = wall.epsilon * wall.ring_k
    mass = wall.core_mass * np.cos(phase) + wall.wall_mass * np.sinc(phase / np.pi)
    return np.cos(phase), -wall.k * mass / (2 * wall.impedance_ratio)


def _ring_mean(wall: Wall, value: Numbers, slope: Numbers, r: Reals) -> tuple[Numbers, Numbers]:
    """Order zero in the ring, and its slope, carried out from the core."""
    (j_in, j1_in, y_in, y1_in), (j_r, j1_r, y_r, y1_r) = _low_orders(wall.ring_k), _low_orders(wall.ring_k * r)
    half = np.pi * wall.ring_k / 2
    of_j, of_y = -half * (value * y1_in + slope * y_in), half * (value * j1_in + slope * j_in)
    return of_j * j_r + of_y * y_r, -(of_j * j1_r + of_y * y1_r)


def _mean_field(wall: Wall, value: Numbers, slope: Numbers) -> tuple[Complexes, Complexes]:
    """Order zero: the multiple of that state at the core, and the scattered wave's coefficient."""
    rim = wall.k * wall.radius_ratio
    shape, stress = _ring_mean(wall, value, slope, wall.radius_ratio)
    stress = wall.impedance_ratio * stress
    j, j_1, y, y_1 = _low_orders(rim)
    determinant = shape * (j_1 - 1j * y_1) + stress * (j - 1j * y)
    return 4j / (np.pi * rim * determinant), -2 * (stress * j + shape * j_1) / determinant


def _higher_orders(
    wall: Wall, rise: Reals, bearing: Reals, within: Reals, beyond: Reals
) -> tuple[Complexes, Complexes]:
    """Their sums in the ring and outside it. They leave the core at rest, so the wall does not enter."""
    given = (wall.k, wall.ring_k, wall.radius_ratio, wall.impedance_ratio, rise, bearing, within, beyond)
    columns = np.array(np.broadcast_arrays(*given), float)
    flat = columns.reshape(len(given), -1)
    rim = flat[0] * flat[2]
    order = np.argsort(-rim)
    sums = np.empty((2, len(rim)), complex)
    while len(order):
        # Past this order the incident wave's Bessel coefficient at the rim is below 1e-12.
        highest = math.ceil(rim[order[0]] + 9 * rim[order[0]] ** (1 / 3) + 6)
        part, order = np.split(order, [_ENTRIES_AT_ONCE // 16 // highest + 1])
        sums[:, part] = _series(highest, *flat[:, part])
    return sums[0].reshape(columns.shape[1:]), sums[1].reshape(columns.shape[1:])


def _series(highest: int, *values: Reals) -> tuple[Complexes, Complexes]:
    k, ring_k, radius, impedance, rise, bearing, within, beyond = values
    core, rim, inside, edge, outside = (
        scaled_bessels(x, highest) for x in (ring_k, ring_k * radius, ring_k * within, k * radius, k * beyond)
    )

    def clamped(j: Reals, y: Reals, at: Scaled) -> Reals:
        """J(r)·Y(core) - Y(r)·J(core), or its slope, in one scale for the whole ring."""
        return j * core.y * np.exp(rim.log - at.log) - y * core.j * np.exp(at.log + rim.log - 2 * core.log)

    def outgoing(j: Reals, y: Reals, at: Scaled) -> Complexes:
        return j * np.exp(-2 * at.log) - 1j * y

    shape, stress = clamped(rim.j, rim.y, rim), impedance * clamped(rim.j_slope, rim.y_slope, rim)
    determinant = shape * outgoing(edge.j_slope, edge.y_slope, edge) - stress * outgoing(edge.j, edge.y, edge)
    n = np.arange(1, highest + 1)[:, None]
    weight = 4 * (-1j) ** (n % 4) * np.cos(n * rise) * np.cos(n * bearing) / determinant
    ring = -2j / (np.pi * k * radius) * clamped(inside.j, inside.y, inside) * np.exp(-edge.log)
    outer = (stress * edge.j - shape * edge.j_slope) * outgoing(outside.j, outside.y, outside)
    return (weight * ring).sum(axis=0), (weight * outer * np.exp(outside.log - 2 * edge.log)).sum(axis=0)
