"""The study file of `model: green`, and the keys that every model on Green's functions shares."""

import math
from functools import cached_property
from typing import Any

from pydantic import model_validator

from ssi_models._green.methods import LEAST_FFT_DAMPING, Method
from ssi_models._study.case import Case
from ssi_models._study.fields import Positives, Problem, key
from ssi_models._study.frequency_block import Frequencies, FrequencyBlock
from ssi_models._study.soil_block import SoilBlock
from ssi_models._study.task import Task, Work

_MOST_WAVELENGTHS = 2000
_MOST_DISTANCES = 5000


class SiteCase(Case):
    soil: SoilBlock = key("The site.")
    frequencies: FrequencyBlock = key("Where to solve.")
    method: Method = key("How the Green's functions are computed.", "wavenumber")

    @model_validator(mode="after")
    def _method_suits_soil(self) -> "SiteCase":
        count = len(self.frequencies.hz or self.frequencies.a0 or ())
        self.allowed.check("frequencies", count, f"there are {count}", "frequencies")
        if self.method == "fft" and self.soil.profile.least_damping < LEAST_FFT_DAMPING:
            raise Problem(
                f"fft needs a damping of at least {LEAST_FFT_DAMPING} in every layer, or its waves wrap around. "
                "Add damping, or use `method: wavenumber`.",
                "method",
            )
        return self

    @cached_property
    def scale(self) -> Frequencies:
        raise NotImplementedError

    @property
    def highest(self) -> tuple[float, str]:
        """The highest frequency that is asked for, and the key that asks."""
        return self.scale.hz[-1], "frequencies"

    def green_task(self, function: str, **inputs: Any) -> Task:
        hz = inputs.get("hz", self.scale.hz)
        inputs = {"soil": self.soil.profile.to_data(), "hz": hz, "method": self.method} | inputs
        # The wavenumber method always does its best, so all accuracies share its results.
        inputs["accuracy"] = 0.0 if self.method == "wavenumber" else self.accuracy
        count, layers = len(hz), len(self.soil.profile.layers)
        each = {"wavenumber": 2e-4 * (1 + layers / 2), "fft": 1.0, "thin_layer": 0.2 + layers**3 * 1e-5}[self.method]
        task = Task.calling("green", f"ssi_models._green.study.stages:{function}", ("_green/*.py",), inputs)
        return task.costing(Work(0.03 + count * each, 1000 if self.method == "fft" else 200, 3e4 + 9e3 * count))

    def check_wavelengths(self, length: float, most: float, what: str) -> None:
        """Refuse frequencies at which `length` spans more than `most` of the shortest shear waves."""
        (asked, place), one_wave = self.highest, self.soil.profile.slowest_speed / length
        if asked > most * one_wave:
            text = f"at {asked:.4g} Hz {what} spans {asked / one_wave:.1f} wavelengths of the softest soil"
            self.allowed.check(
                "wavelengths",
                asked / one_wave,
                f"{text} ({most:g} at {math.floor(100 * most * one_wave) / 100:g} Hz)",
                place,
                usual=most,
            )

    def size(self) -> str:
        layers, frequencies = len(self.soil.profile.layers), len(self.scale.hz)
        return (
            f"{layers} layer{'s' * (layers > 1)} (Vs30 {self.soil.profile.vs30:.1f} m/s), "
            f"{frequencies} frequenc{'ies' if frequencies > 1 else 'y'} up to {self.scale.hz[-1]:.4g} Hz"
        )


class GreenCase(SiteCase):
    """Surface displacements from point forces."""

    distances: Positives = key("From the force, along x: a list or a range.", unit="m")

    @model_validator(mode="after")
    def _within_limits(self) -> "GreenCase":
        if self.frequencies.hz is None:
            raise Problem("a0 needs a footing's size, and this model has none. Give `hz`.", "frequencies", "a0")
        if len(self.distances) > _MOST_DISTANCES:
            raise Problem(f"give at most {_MOST_DISTANCES} distances.", "distances")
        self.check_wavelengths(self.distances[-1], _MOST_WAVELENGTHS, "the largest distance")
        return self

    @cached_property
    def scale(self) -> Frequencies:
        return self.frequencies.resolved()

    def tasks(self) -> dict[str, Task]:
        return {"green": self.green_task("at_distances", distances=self.distances)}

    def size(self) -> str:
        return f"{super().size()}, {len(self.distances)} distances"
