"""The study file of `model: sh_wall`."""

import math
from collections.abc import Hashable
from typing import Any

import numpy as np
from pydantic import PrivateAttr, field_validator, model_validator

from ssi_models._numerics.arrays import Reals
from ssi_models._study.case import Case
from ssi_models._study.fields import Block, NonNegative, Number, Numbers, Positive, Problem, key
from ssi_models._study.frequency_block import Frequencies, FrequencyBlock
from ssi_models._study.record_block import Motion, RecordBlock, all_motions, check_history_size
from ssi_models._study.soil_block import SoilBlock, undamped_half_space
from ssi_models._study.task import Task

_STAGES = "ssi_models._sh_wall.study.stages"
_CODE = ("_sh_wall/*.py",)
_HIGHEST_RIM_PHASE = 2000
_MOST_POINTS = 5_000_000
# Each block's dimensionless keys and its physical ones. A ring's density_ratio has a default.
_FORMS = {
    "wall": (("mass_ratio", "epsilon"), ("height", "vs", "density")),
    "foundation": (("mass_ratio",), ("density",)),
    "ring": (("radius_ratio", "impedance_ratio", "density_ratio"), ("radius", "vs", "density")),
}


class WallBlock(Block):
    """As wide as the core. Give the two ratios, or the three physical values."""

    mass_ratio: NonNegative | None = key("MB/MS: its mass over that of the soil which the core displaces.", None)
    epsilon: NonNegative | None = key("kb·H/(kf·a), with kf the ring's wavenumber; 0 is a rigid wall.", None)
    height: Positive | None = key("H.", None, "m")
    vs: Positive | None = key("The speed of shear waves up the wall.", None, "m/s")
    density: Positive | None = key("The mean over the wall's section.", None, "kg/m3")


class CoreBlock(Block):
    """The rigid half-cylinder. Give `mass_ratio` or `density`."""

    mass_ratio: NonNegative | None = key("Its mass over MS.", None)
    density: Positive | None = key("The mean over its section.", None, "kg/m3")
    radius: Positive | None = key("a. Any physical value needs it, and `soil`.", None, "m")


class RingBlock(Block):
    """The flexible half-ring around the core. Give the ratios, or the three physical values."""

    radius_ratio: Number | None = key("ā/a, at least 1.", None, ge=1)
    impedance_ratio: Positive | None = key("κ: its density times vs, over the soil's.", None, ge=1e-6, le=1e6)
    density_ratio: Positive | None = key("Its density over the soil's; by default 1.", None, ge=1e-6, le=1e6)
    radius: Positive | None = key("ā.", None, "m")
    vs: Positive | None = key("Its shear-wave speed.", None, "m/s")
    density: Positive | None = key("Its density.", None, "kg/m3")


class WallCase(Case):
    """A shear wall on a rigid half-cylinder in a flexible ring, under plane SH waves."""

    wall: WallBlock = key("The wall.")
    foundation: CoreBlock = key("The rigid core.")
    ring: RingBlock | None = key("By default there is none.", None)
    soil: SoilBlock | None = key("For physical values: one undamped half-space; `vs` and `density` suffice.", None)
    angle: Number = key("The wave's rise from the horizontal; it travels toward +x.", 90.0, "degree", ge=0, le=180)
    frequencies: FrequencyBlock = key("Here a0 is ωa/vs.")
    surface: Numbers | None = key("Where to give the ground's motion, as x/a.", None)
    records: list[RecordBlock] = key("Motions of the free surface, for time histories.", [])

    _motions: list[Motion] = PrivateAttr(default_factory=list)

    @classmethod
    def array_keys(cls, data: dict[str, Any]) -> tuple[str, ...]:
        paths = [f"{block}.{name}" for block, forms in _FORMS.items() for form in forms for name in form]
        return () if data.get("records") else ("angle", *paths)

    @field_validator("soil", mode="before")
    @classmethod
    def _shear_waves_only(cls, soil: Any) -> Any:
        return undamped_half_space(soil, poisson=0.25)  # SH waves know no Poisson's ratio

    @model_validator(mode="after")
    def _complete(self) -> "WallCase":
        is_physical = bool(self.records or self.frequencies.hz is not None)
        for name, (ratios, physical) in _FORMS.items():
            if block := getattr(self, name):
                is_physical |= _is_physical(block, name, ratios, physical)
        if is_physical and not (self.soil and self.foundation.radius):
            place = ("foundation", "radius") if self.soil else ("soil",)
            raise Problem("this key is missing. Physical values, `hz` and `records` need it.", *place)
        if self.soil and (self.soil.profile.depth or self.soil.profile.top.damping):
            raise Problem(
                "this closed form is for one undamped half-space. Remove the layers and the damping, "
                "or use `model: foundation`.",
                "soil",
            )
        radius = self.ratios()["radius_ratio"].item()
        if radius < 1:
            raise Problem("the ring lies outside the core. Give at least `foundation.radius`.", "ring", "radius")
        if radius * (self.scale.a0 or [0])[-1] > _HIGHEST_RIM_PHASE:
            raise Problem(f"a0 times ā/a may be at most {_HIGHEST_RIM_PHASE}. Lower the frequencies.", "frequencies")
        for index, record in enumerate(self.records):
            if record.vertical:
                raise Problem("SH waves have no vertical motion. Remove this key.", "records", index, "vertical")
        self._motions = all_motions(self.records, None)
        return self

    @property
    def motions(self) -> list[Motion]:
        return self._motions

    @property
    def scale(self) -> Frequencies:
        radius = self.foundation.radius
        return self.frequencies.resolved(
            self.soil.profile.top.vs / (2 * math.pi * radius) if self.soil and radius else None
        )

    def ratios(self) -> dict[str, Reals]:
        """The dimensionless problem, each array with one axis for each key of the grid."""

        def value(path: str) -> Any:
            if path in self.grid:
                return np.reshape(self.grid[path], [-1 if other == path else 1 for other in self.grid])
            block, _, name = path.rpartition(".")
            return getattr(getattr(self, block) if block else self, name, None)

        a, soil = self.foundation.radius or 1.0, self.soil.profile.top if self.soil else None
        vs, rho = (soil.vs, soil.density) if soil else (1.0, 1.0)
        radius, impedance, density = (1.0 if (v := value(f"ring.{name}")) is None else v for name in _FORMS["ring"][0])
        if self.ring and self.ring.vs:
            radius, density = value("ring.radius") / a, value("ring.density") / rho
            impedance = density * value("ring.vs") / vs
        mass, epsilon = value("wall.mass_ratio"), value("wall.epsilon")
        if self.wall.height:
            mass = 4 * value("wall.height") * value("wall.density") / (math.pi * a * rho)
            epsilon = value("wall.height") / a * vs * impedance / density / value("wall.vs")
        core = value("foundation.density") / rho if self.foundation.density else value("foundation.mass_ratio")
        names = ("wall_mass", "core_mass", "epsilon", "radius_ratio", "impedance_ratio", "density_ratio", "angle")
        values = (mass, core, epsilon, radius, impedance, density, value("angle"))
        return {name: np.array(v, float, ndmin=len(self.grid)) for name, v in zip(names, values, strict=True)}

    def tasks(self) -> dict[str, Task]:
        ratios = {name: values.tolist() for name, values in self.ratios().items()}
        inputs = {"ratios": ratios, "a0": self.scale.a0, "surface": self.surface or []}
        tasks = {"": Task("response", f"{_STAGES}:harmonic", inputs, _CODE)}
        if self.soil and (a := self.foundation.radius):
            soil = self.soil.profile.top
            shared = {name: value for name, value in ratios.items() if name != "angle"}
            shared = {"ratios": shared, "crossing": a / soil.vs, "soil_mass": soil.density * math.pi * a**2 / 2}
            for motion in self.motions:
                own = {"record": motion.horizontal, "scale": motion.scale, "accuracy": self.accuracy}
                tasks[motion.name] = Task("response", f"{_STAGES}:in_time", shared | own, _CODE)
        return tasks

    def size(self) -> str:
        return f"{self._points()} points a case" + f", {len(self.motions)} records" * bool(self.motions)

    def layout(self) -> dict[str, Hashable]:
        return {
            "giving `hz` or `a0`": (self.scale.dimension, bool(self.scale.hz)),
            "having `surface` or `records`": (bool(self.surface), bool(self.records)),
        }

    def check_sweep(self, cases: int) -> None:
        if cases * self._points() * max(1, len(self.surface or ())) > _MOST_POINTS:
            raise Problem(f"a table would have over {_MOST_POINTS} points. Sweep fewer values.", "sweep")
        if self.motions:
            check_history_size(self.motions, 5 * cases, "Sweep fewer values.", "records")

    def _points(self) -> int:
        return len(self.scale.a0 or ()) * math.prod(map(len, self.grid.values()))


def _is_physical(block: Block, name: str, ratios: tuple[str, ...], physical: tuple[str, ...]) -> bool:
    given = {each for each in ratios + physical if getattr(block, each) is not None}
    form = physical if given & set(physical) else ratios
    cure = f"Give {', '.join(each for each in ratios if each != 'density_ratio')}; or {', '.join(physical)}."
    for each in ratios + physical:
        if each in given and each not in form:
            raise Problem(f"this ratio stands beside physical values. {cure}", name, each)
        if each in form and each not in given and each != "density_ratio":
            raise Problem(f"this key is missing. {cure}", name, each)
    return form is physical
