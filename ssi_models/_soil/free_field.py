"""The surface motion U·exp(-ikx) of a site under a plane wave, before any footing is there."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from scipy.linalg import solve_banded

from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._soil.layers import banded_stiffness
from ssi_models._soil.profile import Profile
from ssi_models._soil.surface_waves import fundamental_mode

# Picks the branch of an evanescent wave, and keeps critical angles regular.
_VANISHING_DAMPING = 1e-14


@dataclass(frozen=True)
class Wave:
    """Angles in degrees: `angle` up from the horizontal, and `azimuth` from +x toward +y."""

    type: Literal["P", "SV", "SH", "Rayleigh", "Love"]
    angle: float | None
    azimuth: float


class FreeField(NamedTuple):
    """For each frequency; NaN where a surface wave does not exist."""

    motion: Complexes  # [frequency, xyz]
    wavenumber: Reals  # [frequency, xy]
    slowness: Reals


def free_field(profile: Profile, wave: Wave, omega: Reals) -> FreeField:
    if wave.angle is None:
        found = [fundamental_mode(profile, wave.type == "Love", value) for value in omega]
    else:
        found = [_body_wave(profile, wave.type, wave.angle, value) for value in omega]
    slowness, motion = np.array([each for each, _ in found]), np.array([each for _, each in found])
    c, s = np.round([np.cos(np.radians(wave.azimuth)), np.sin(np.radians(wave.azimuth))], 15)
    turn = np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]])
    return FreeField(motion @ turn.T, np.outer(omega * slowness, [c, s]), slowness)


def _body_wave(profile: Profile, kind: str, angle: float, omega: float) -> tuple[float, Complexes]:
    base = profile.layers[-1]
    speed = base.vp if kind == "P" else base.vs
    cosine, sine = np.sin(np.radians(90 - angle)), np.sin(np.radians(angle))
    slowness = cosine / speed
    is_static = omega * profile.depth < 1e-6 * profile.slowest_speed
    if not profile.rigid_base:
        # In a damped half-space the wave's direction is complex.
        damping = 1 + 2j * max(base.damping, _VANISHING_DAMPING)
        cosine, sine = cosine * np.sqrt(damping), np.sqrt(1 - cosine**2 * damping)
        if is_static:
            profile, omega = Profile((replace(base, thickness=None),)), 1.0
    x, y, z = {"P": (cosine, 0, -sine), "SV": (sine, 0, cosine), "SH": (0, 1, 0)}[kind]
    if is_static and profile.rigid_base:
        return slowness, np.array([x, y, z], complex)

    profile = profile.with_damping_of_at_least(_VANISHING_DAMPING)
    family, incident = (1, np.array([y])) if kind == "SH" else (0, np.array([1j * x, -z]))
    band = banded_stiffness(profile, omega, omega * slowness)[family]
    width, size = len(band) // 2, len(incident)
    force = np.zeros(band.shape[1], complex)
    if profile.rigid_base:
        for index, motion in enumerate(incident, len(force) - size):
            above = np.arange(max(0, index - width), len(force) - size)
            force[above] -= band[width + above - index, index] * motion
        band, force = band[:, :-size], force[:-size]
    else:
        # The force that would hold the half-space's top still under the rising wave.
        own = banded_stiffness(Profile(profile.layers[-1:]), omega, omega * slowness)[family]
        force[-size:] = 2 * own[width] * incident
    surface = solve_banded((width, width), band, force)[:size]
    return slowness, np.array([0, surface[0], 0] if kind == "SH" else [-1j * surface[0], 0, -surface[1]])
