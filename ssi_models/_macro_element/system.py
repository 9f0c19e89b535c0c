"""The oscillator and its footing. The coordinates are distortion, rotation, sliding and settlement."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ssi_models._numerics.arrays import Reals
from ssi_models._records.record import GRAVITY

# A function of the horizontal force, the moment and the vertical force, in SI.
Surface = Callable[[float, float, float], float]

STATUSES = ("ok", "overturned", "lost contact", "flow rule failed", "not converged")
HISTORIES = {
    "ground_acceleration": "m/s2",
    "distortion": "m",
    "rotation": "rad",
    "sliding": "m",
    "settlement": "m",
    "moment": "N m",
    "horizontal_force": "N",
    "vertical_force": "N",
    "acceleration": "m/s2",
}


@dataclass(frozen=True)
class System:
    mass: float
    height: float
    footing_mass: float
    inertia: float
    width: float
    capacity: float
    springs: tuple[float, ...]
    dashpots: tuple[float, ...]
    is_cornered: bool
    flow_shape: tuple[float, float]  # c_h and c_m
    uplift: bool
    degradation: bool
    newmark_beta: float

    @property
    def weight(self) -> float:
        return (self.mass + self.footing_mass) * GRAVITY

    @property
    def masses(self) -> Reals:
        lever = np.array([1, self.height, 1, 0])
        own = [0, self.inertia, self.footing_mass, self.mass + self.footing_mass]
        return self.mass * np.outer(lever, lever) + np.diag(own)

    @property
    def circular_frequencies(self) -> Reals:
        """Of the elastic, undamped modes, rising."""
        root = np.sqrt(self.springs)
        return 1 / np.sqrt(np.abs(np.linalg.eigvalsh(self.masses / np.outer(root, root))[::-1]))

    @property
    def period(self) -> float:
        return float(2 * np.pi / self.circular_frequencies[0])


def strength(v: Reals) -> Reals:
    """The radius of the bearing strength surface at V/Vmax, in H/(0.46·Vmax) and M/(0.5·a·Vmax)."""
    return v * (1 - v) ** 0.95
