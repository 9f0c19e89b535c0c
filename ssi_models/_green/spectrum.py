"""The Green's functions in the wavenumber domain, less their singular part."""

import numpy as np

from ssi_models._green.components import half_space_static
from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._soil.layers import surface_flexibility
from ssi_models._soil.profile import Profile

# From the flexibilities (UU, UW, WW, SH) to the four components.
_MIXING = np.array([[0, 0, 1, 0], [0.5, 0, 0, 0.5], [0, 1, 0, 0], [-0.5, 0, 0, 0.5]]).T / (2 * np.pi)
_MIXING_OF_PARTS = np.kron(_MIXING, np.eye(2))  # real arithmetic is quicker


def remainder(profile: Profile, omega: Reals, wavenumber: Reals) -> Complexes:
    """f[..., component], such that r·G = half_space_static + r·∫ f(k)·Jn(kr) dk."""
    flexibility = surface_flexibility(profile, omega, wavenumber)
    mixed = (flexibility.view(float).reshape(-1, 8) @ _MIXING_OF_PARTS).reshape(*flexibility.shape[:-1], 8)
    mixed *= wavenumber[..., None]
    return mixed.view(complex) - half_space_static(profile.top)


def smallest_scale(profile: Profile) -> float:
    """r·G on the stiffest soil: tolerances refer to it, because far from the force that soil governs."""
    return 1 / (2 * np.pi * max(layer.shear_modulus for layer in profile.layers))
