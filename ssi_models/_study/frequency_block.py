"""The `frequencies` block."""

from dataclasses import dataclass

import numpy as np
from pydantic import model_validator

from ssi_models._numerics.arrays import Reals
from ssi_models._study.fields import Block, NonNegatives, key, significant


@dataclass(frozen=True)
class Frequencies:
    hz: list[float]  # empty in a dimensionless study
    a0: list[float] | None
    dimension: str

    @property
    def omega(self) -> Reals:
        return 2 * np.pi * np.array(self.hz)

    @property
    def coordinates(self) -> dict[str, tuple[str, list[float], dict[str, str]]]:
        """For xarray. The scale that the study uses is the dimension, and the other lies along it."""
        scales = {"frequency_hz": (self.hz, "Hz"), "a0": (self.a0, "1")}
        return {name: (self.dimension, v, {"units": unit}) for name, (v, unit) in scales.items() if v}


class FrequencyBlock(Block):
    """Give one of the two. They are sorted, and zero is allowed."""

    hz: NonNegatives | None = key("A list or a range.", None, "Hz")
    a0: NonNegatives | None = key("A list or a range of ωB/vs.", None)

    @model_validator(mode="after")
    def _one_scale(self) -> "FrequencyBlock":
        self.one_of("hz", "a0")
        return self

    def resolved(self, hz_per_a0: float | None = None) -> Frequencies:
        if self.hz is not None:
            a0 = [significant(hz / hz_per_a0) for hz in self.hz] if hz_per_a0 else None
            return Frequencies(self.hz, a0, "frequency_hz")
        assert self.a0 is not None
        return Frequencies([a0 * hz_per_a0 for a0 in self.a0] if hz_per_a0 else [], self.a0, "a0")
