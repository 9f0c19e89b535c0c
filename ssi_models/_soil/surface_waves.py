"""The fundamental Rayleigh and Love modes of the undamped site.

The site's stiffness is positive definite for every wave slower than the fundamental mode. Searching for where
that ends cannot skip a mode or land on a higher one, as a search for roots can.
"""

from dataclasses import replace

import numpy as np
from scipy.linalg import solve_banded
from scipy.linalg.lapack import dpbtrf

from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._soil.layers import banded_stiffness
from ssi_models._soil.profile import Profile

_SCAN_STEPS = 24
_NO_MODE = (np.nan, np.full(3, complex(np.nan, np.nan)))


def fundamental_mode(profile: Profile, is_love: bool, omega: float) -> tuple[float, Complexes]:
    """The slowness, and the surface motion with unit y (Love) or unit z. NaN if no wave is trapped."""
    profile = Profile(tuple(replace(layer, damping=0.0) for layer in profile.layers))
    base = profile.layers[-1]
    if omega * profile.depth < 1e-4 * profile.slowest_speed:  # so long a wave does not feel the layers
        if profile.rigid_base:
            return _NO_MODE
        if is_love:
            return 1 / base.vs, np.array([0, 1, 0], complex)
        profile, omega = Profile((base,)), 1.0

    def stiffness(slowness: float) -> Reals:
        band = banded_stiffness(profile, omega, omega * slowness)[is_love].real
        return band[:, : (-1 if is_love else -2) if profile.rigid_base else None]

    def is_too_slow(slowness: float) -> bool:
        band = stiffness(slowness)
        return dpbtrf(band[: len(band) // 2 + 1])[1] == 0

    slow = 1.5 / profile.slowest_speed
    least = 1e-6 * slow if profile.rigid_base else (1 + 1e-13) / base.vs
    for fast in np.linspace(slow, least, _SCAN_STEPS)[1:]:
        if not is_too_slow(fast):
            break
        slow = fast
    else:
        return _NO_MODE
    while slow - fast > 1e-13 * slow:
        middle = (slow + fast) / 2
        slow, fast = (middle, fast) if is_too_slow(middle) else (slow, middle)
    if is_love:
        return slow, np.array([0, 1, 0], complex)

    # Inverse iteration finds the shape even where a buried mode barely reaches the surface.
    band = stiffness(slow * (1 + 1e-13))
    shape = np.cos(np.arange(band.shape[1]))
    for _ in range(30):
        shape = solve_banded((3, 3), band, shape)
        shape /= np.abs(shape).max()
    return (slow, np.array([1j * shape[0] / shape[1], 0, 1])) if shape[1] else _NO_MODE
