"""Dobry and Gazetas's estimate of how one footing moves another, from a cylindrical wave. It was made for piles."""

import numpy as np

from ssi_models._foundation.layout import Footing
from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._soil.profile import Layer


def translation_factors(soil: Layer, source: Footing, receiver: Footing, omega: Reals) -> Complexes:
    """[frequency, xyz]: equations 27 to 30 of the paper on two footings."""
    x, y = np.subtract(receiver.position, source.position)
    distance = np.hypot(x, y)

    def carried_at(speed: float) -> Complexes:
        return np.sqrt(source.shape.half_width / distance) * np.exp(-(soil.damping + 1j) * omega * distance / speed)

    shear, push = carried_at(soil.vs), carried_at(soil.vp)
    along_x = (x / distance) ** 2
    return np.column_stack([push * along_x + shear * (1 - along_x), push * (1 - along_x) + shear * along_x, shear])
