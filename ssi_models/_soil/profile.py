"""The site: horizontal layers over a half-space or rigid rock."""

import math
from dataclasses import dataclass, replace
from typing import Any


@dataclass(frozen=True)
class Layer:
    """One soil, in SI. The half-space has no thickness."""

    thickness: float | None
    vs: float
    poisson: float
    density: float
    damping: float

    @property
    def shear_modulus(self) -> float:
        return self.density * self.vs**2

    @property
    def complex_modulus(self) -> complex:
        return self.shear_modulus * (1 + 2j * self.damping)

    @property
    def speed_ratio_squared(self) -> float:
        """(vs/vp)², which damping leaves real because it scales both Lamé constants."""
        return (1 - 2 * self.poisson) / (2 * (1 - self.poisson))

    @property
    def vp(self) -> float:
        return self.vs / math.sqrt(self.speed_ratio_squared)


@dataclass(frozen=True)
class Profile:
    """Layers from the top down. If the last has a thickness, rigid rock lies under it."""

    layers: tuple[Layer, ...]

    @classmethod
    def from_data(cls, data: list[dict[str, Any]]) -> "Profile":
        return cls(tuple(Layer(**layer) for layer in data))

    def to_data(self) -> list[dict[str, Any]]:
        return [dict(vars(layer)) for layer in self.layers]

    @property
    def top(self) -> Layer:
        return self.layers[0]

    @property
    def top_soil_alone(self) -> "Profile":
        """An undamped half-space of it."""
        return Profile((replace(self.top, thickness=None, damping=0.0),))

    @property
    def rigid_base(self) -> bool:
        return self.layers[-1].thickness is not None

    @property
    def depth(self) -> float:
        """The depth of the half-space or the rock."""
        return sum(layer.thickness or 0.0 for layer in self.layers)

    @property
    def slowest_speed(self) -> float:
        """The vs of the softest soil with the greatest density. No wave is slower than 0.68 of it."""
        softest = min(layer.shear_modulus for layer in self.layers)
        return math.sqrt(softest / max(layer.density for layer in self.layers))

    @property
    def least_damping(self) -> float:
        return min(layer.damping for layer in self.layers)

    @property
    def vs30(self) -> float:
        """30 m over the shear wave's travel time through the top 30 m. Rigid rock takes no time."""
        return 30 / self.travel_time(30)

    @property
    def period(self) -> float | None:
        """The quarter-wavelength period, 4·Σ(h/vs). A bare half-space has none."""
        return 4 * self.travel_time(self.depth) if self.depth else None

    def travel_time(self, depth: float) -> float:
        return sum(crossed / layer.vs for layer, crossed in self._down_to(depth))

    def mean_soil(self, depth: float) -> Layer:
        """The soil above a depth: the travel-time mean of vs, plain means otherwise, and the top's Poisson's ratio."""
        crossed = self._down_to(depth)
        total = sum(thickness for _, thickness in crossed)
        density = sum(layer.density * thickness for layer, thickness in crossed) / total
        damping = sum(layer.damping * thickness for layer, thickness in crossed) / total
        return Layer(None, total / self.travel_time(depth), self.top.poisson, density, damping)

    def _down_to(self, depth: float) -> list[tuple[Layer, float]]:
        parts = []
        for layer in self.layers:
            parts.append((layer, min(depth, layer.thickness or math.inf)))
            depth -= parts[-1][1]
        return parts

    def with_damping_of_at_least(self, floor: float) -> "Profile":
        return Profile(tuple(replace(layer, damping=max(layer.damping, floor)) for layer in self.layers))
