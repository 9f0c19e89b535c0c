"""The four functions of distance that make up the surface Green's tensor.

For a force at the origin and a receiver at distance r and bearing θ:

    Gzz = vertical                 Gxx, Gyy = horizontal ± directional·cos 2θ
    Gxz = -Gzx = coupling·cos θ    Gxy = Gyx = directional·sin 2θ
    Gyz = -Gzy = coupling·sin θ

Every method returns r times these, which is finite and smooth at r = 0.
"""

from typing import NamedTuple

import numpy as np

from ssi_models._numerics.arrays import Complexes, Numbers, Reals
from ssi_models._soil.profile import Layer

COMPONENTS = ("vertical", "horizontal", "coupling", "directional")
VERTICAL, HORIZONTAL, COUPLING, DIRECTIONAL = range(4)
BESSEL_ORDERS = (0, 0, 1, 2)


class Radial(NamedTuple):
    """r·G as [frequency, component, distance], and how far a cruder calculation lies from it."""

    values: Complexes
    deviation: Complexes


def half_space_static(layer: Layer) -> Complexes:
    """r·G of Boussinesq and Cerruti, which every site approaches at r = 0."""
    nu = layer.poisson
    return np.array([1 - nu, 1 - nu / 2, nu - 0.5, nu / 2]) / (2 * np.pi * layer.complex_modulus)


def tensor(components: Numbers, x: Reals, y: Reals) -> Numbers:
    """From [component, ...] to [response, load, ...], for receivers in the direction (x, y)."""
    vertical, horizontal, coupling, directional = components
    bearing = np.arctan2(y, x)
    along, across = directional * np.cos(2 * bearing), directional * np.sin(2 * bearing)
    xz, yz = coupling * np.cos(bearing), coupling * np.sin(bearing)
    return np.array([[horizontal + along, across, xz], [across, horizontal - along, yz], [-xz, -yz, vertical]])
