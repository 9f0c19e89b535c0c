"""The free field under the surface, from its motion there."""

import numpy as np
from scipy.linalg import expm

from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._soil.profile import Layer, Profile


def descent(profile: Profile, omega: float, wavenumber: Reals, depths: Reals) -> Complexes:
    """[depth, xyz, surface's xyz] for a field exp(−ik·x) that leaves the surface free of traction.

    Evanescent waves grow on the way down, so this serves to a few wavelengths.
    """
    modulus, top = profile.top.shear_modulus, 0.0
    state, found = np.eye(6, 3, dtype=complex), np.empty((len(depths), 3, 3), complex)
    for layer in profile.layers:
        slope, bottom = _slope(layer, omega, -1j * wavenumber, modulus), top + (layer.thickness or np.inf)
        if (inside := (depths >= top) & (depths <= bottom)).any():
            found[inside] = (expm((depths[inside] - top)[:, None, None] * slope) @ state)[:, :3]
        if bottom >= depths.max():
            break
        state, top = expm((bottom - top) * slope) @ state, bottom
    return found


def _slope(layer: Layer, omega: float, d: Complexes, modulus: float) -> Complexes:
    """Navier's equations as d/dz of the displacement and of the traction over `modulus`.

    `d` is the gradient in plan.
    """
    shear = layer.complex_modulus / modulus
    axial = shear / layer.speed_ratio_squared
    share = 1 - 2 * layer.speed_ratio_squared
    slope = np.zeros((6, 6), complex)
    slope[:3, 3:] = np.diag([1 / shear, 1 / shear, 1 / axial])
    slope[:2, 2], slope[5, 3:5], slope[2, :2], slope[3:5, 5] = -d, -d, -share * d, -share * d
    slope[3:, :3] = -layer.density * omega**2 / modulus * np.eye(3)
    slope[3:5, :2] -= shear * ((1 + 2 * share) * np.outer(d, d) + d @ d * np.eye(2))
    return slope


def outcrop_to_surface(profile: Profile, omega: Reals) -> Complexes:
    """The surface's motion under vertical shear waves, over that of the bare half-space or of the rigid rock."""
    # The ratio of the falling wave to the rising one stays bounded, where the waves themselves would overflow.
    transfer, reflection = np.ones(len(omega), complex), np.ones(len(omega), complex)
    impedances = [np.sqrt(layer.density * layer.complex_modulus) for layer in profile.layers] + [np.inf]
    for layer, own, below in zip(profile.layers, impedances, impedances[1:], strict=False):
        if layer.thickness:
            delay, contrast = np.exp(-1j * omega * layer.thickness * layer.density / own), own / below
            echo = reflection * delay**2
            rising = (1 + contrast) + (1 - contrast) * echo
            transfer, reflection = transfer * 2 * delay / rising, ((1 - contrast) + (1 + contrast) * echo) / rising
    return transfer
