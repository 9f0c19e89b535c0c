"""Green's functions as sums over the modes of thin layers. See docs/theory.md."""

import math
from itertools import count

import numpy as np

from ssi_models._errors import InputError
from ssi_models._green.components import Radial, half_space_static
from ssi_models._green.modes import find_modes
from ssi_models._green.spectrum import smallest_scale
from ssi_models._green.sublayers import sublayers
from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._soil.profile import Profile

_MOST_NODES = 900
_HIGHEST_LEVEL = 7
_VANISHING_DAMPING = 1e-8


def radial_functions(profile: Profile, omega: Reals, distances: Reals, accuracy: float) -> Radial:
    """r·G, with the sublayers' degree raised until that changes it by less than a fifth of `accuracy`."""
    values = np.empty((len(omega), 4, len(distances)), complex)
    deviation = np.empty_like(values)
    damped = profile.with_damping_of_at_least(_VANISHING_DAMPING)
    for index, value in enumerate(omega):
        values[index], deviation[index], level = _refined(damped, value, distances, accuracy)
        if profile.rigid_base and profile.least_damping < _VANISHING_DAMPING:
            # At an undamped resonance there is no limit, and the estimate must show it.
            doubled = _at_level(profile.with_damping_of_at_least(2 * _VANISHING_DAMPING), value, distances, level)
            assert doubled is not None
            deviation[index] += 10 * (doubled - values[index])
    return Radial(values, deviation)


def _refined(profile: Profile, omega: float, distances: Reals, accuracy: float) -> tuple[Complexes, Complexes, int]:
    found: list[Complexes] = []
    for level in count():
        result = _at_level(profile, omega, distances, level) if level <= _HIGHEST_LEVEL else None
        if result is None:
            break
        found.append(result)
        size = np.maximum(np.abs(result).max(axis=0), 0.01 * smallest_scale(profile))
        if level and (np.abs(result - found[-2]) <= accuracy / 5 * size).all():
            break
    if len(found) < 2:
        raise InputError(
            f"method: at {omega / (2 * np.pi):.4g} Hz this site needs too many thin layers. "
            "Use `method: wavenumber`, or fewer layers or lower frequencies."
        )
    return found[-1], found[-2] - found[-1], len(found) - 1


def _at_level(profile: Profile, omega: float, distances: Reals, level: int) -> Complexes | None:
    """None if that takes too many nodes."""
    radian = profile.slowest_speed / omega if omega else math.inf
    # Nearer than this, r·G is a straight line from its known limit, and no sublayers are spent on it.
    nearest = max(distances.min(), min(profile.top.thickness or math.inf, radian, distances.max()) / (60 * 1.5**level))
    # The fixed bottom disturbs a static field by distance/depth; the absorbing layers must swallow grazing waves.
    extent = max(distances.max(), profile.depth)
    bottom = 3**level * min(1000 * extent, 30 * max(extent, profile.layers[-1].vs / omega if omega else math.inf))
    stack = sublayers(profile, omega, nearest / 2, bottom, level)
    if sum(sublayer.degree for sublayer in stack) > _MOST_NODES:
        return None
    resolved = np.maximum(distances, nearest)
    limit = half_space_static(profile.top)[:, None]
    return limit + (find_modes(stack, omega).radial_functions(resolved) - limit) * (distances / resolved)
