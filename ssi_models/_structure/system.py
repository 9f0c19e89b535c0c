"""The fundamental mode of a building with its soil."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag, eigh
from scipy.optimize import brentq

from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._structure.building import Building
from ssi_models._structure.support import Support, in_plane


class Mode(NamedTuple):
    omega: float
    soil_damping: float
    structure_damping: float


def lowest_frequency(mass: Reals, stiffness: Callable[[float], Reals]) -> tuple[float, Reals]:
    """The lowest ω at which stiffness(ω) − ω²·mass is singular, and its mode. The mass may be singular."""
    scale = 1 / np.sqrt(stiffness(0.0).diagonal())
    both = np.outer(scale, scale)

    def least(omega: float) -> float:
        return float(np.linalg.eigvalsh((stiffness(omega) - omega**2 * mass) * both)[0])

    low, high = 0.0, 0.2 / np.sqrt(eigh(mass * both, stiffness(0.0) * both, eigvals_only=True)[-1])
    while least(high) > 0:
        low, high = high, 1.05 * high
    omega = brentq(least, low, high, rtol=1e-9)
    return omega, scale * np.linalg.eigh((stiffness(omega) - omega**2 * mass) * both)[1][:, 0]


def fundamental(building: Building, support: Support) -> Mode:
    """In the plane of its direction.

    Damping is the energy lost in a cycle of the undamped mode, over 4π times its own.
    """
    natural, _, damping = building.modes
    coupling = building.participation[building.axis][:, building.plane]
    mass = np.block(
        [[building.rigid_mass[np.ix_(building.plane, building.plane)], coupling.T], [coupling, np.eye(len(natural))]]
    )

    def soil(omega: float) -> Complexes:
        return in_plane(support.at(np.array([omega]))[0][0], building.plane)

    omega, shape = lowest_frequency(mass, lambda omega: block_diag(soil(omega).real, np.diag(natural**2)))
    energy = 2 * omega**2 * shape @ mass @ shape
    return Mode(
        omega,
        shape[:2] @ soil(omega).imag @ shape[:2] / energy,
        2 * omega * damping * natural @ shape[2:] ** 2 / energy,
    )
