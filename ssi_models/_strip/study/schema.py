"""The study file of `model: strip`."""

import math
from collections.abc import Hashable
from typing import Any, Literal

from pydantic import PrivateAttr, ValidationInfo, field_validator, model_validator

from ssi_models._strip.study.load_block import LoadBlock
from ssi_models._study.case import Case
from ssi_models._study.fields import Block, NonNegative, Number, Positive, Problem, Reading, key
from ssi_models._study.frequency_block import Frequencies, FrequencyBlock
from ssi_models._study.record_block import Motion, RecordBlock, all_motions, check_history_size
from ssi_models._study.soil_block import SoilBlock, undamped_half_space
from ssi_models._study.task import Task, Work
from ssi_models._study.wave_block import WaveBlock

_STAGES = "ssi_models._strip.study.stages"
_CODE = ("_strip/*.py",)
_MOST_STEPS = 100_000
_MOST_ROWS = 10_000_000
_MOST_WAVELENGTHS = 64
_LOWEST_A0 = 1e-6
_DEEPEST = 5  # widths
_INSTEAD = "`model: foundation` with a long rectangle"


class StripBlock(Block):
    """Rigid, rectangular in section, and endless along y."""

    width: Positive = key("2B.", unit="m")
    embedment: NonNegative = key("The depth of its base, up to five widths.", 0.0, "m")
    mass: NonNegative = key("For each metre of length.", 0.0, "kg/m")
    inertia: NonNegative = key("About the centre of mass, for each metre.", 0.0, "kg m")
    mass_height: Number = key("The centre of mass, above the base.", 0.0, "m")

    synonyms = {"depth": "embedment", "height": "mass_height"}


class TimeBlock(Block):
    """The times of the output. The solver chooses its own, finer step."""

    step: Positive = key("Between samples.", unit="s")
    duration: Positive = key(f"Up to {_MOST_STEPS} steps.", unit="s")

    synonyms = {"dt": "step", "end": "duration", "stop": "duration"}

    @property
    def steps(self) -> int:
        return math.floor(self.duration / self.step + 1e-6)

    @model_validator(mode="after")
    def _countable(self) -> "TimeBlock":
        if not 1 <= self.steps <= _MOST_STEPS:
            raise Problem(f"this makes {self.steps} steps. Choose a step and a duration that make 1 to {_MOST_STEPS}.")
        return self


class StripCase(Case):
    """A rigid strip on or in a half-space, in plane strain."""

    soil: SoilBlock = key("One undamped half-space; `vs`, `poisson` and `density` suffice.")
    strip: StripBlock = key("The foundation.")
    contact: Literal["bonded", "relaxed"] = key("`relaxed` uncouples horizontal and vertical tractions.", "bonded")
    time: TimeBlock | None = key("For `loads`.", None)
    loads: list[LoadBlock] = key("Each gives a history.", [])
    frequencies: FrequencyBlock | None = key("For the compliance, and the motion under `waves`.", None)
    waves: list[WaveBlock] = key("P, SV or Rayleigh, travelling toward +x.", [])
    records: list[RecordBlock] = key("Each is the acceleration of every incident wave, in place of a unit sine.", [])

    _motions: list[Motion] = PrivateAttr(default_factory=list)

    @field_validator("soil", mode="before")
    @classmethod
    def _one_soil(cls, soil: Any) -> Any:
        return undamped_half_space(soil)

    @model_validator(mode="after")
    def _possible(self, info: ValidationInfo) -> "StripCase":
        if self.soil.profile.depth:
            raise Problem(
                f"the strip's boundary elements need one uniform half-space. Give one soil, or use {_INSTEAD}.",
                "soil",
            )
        if self.soil.profile.top.damping:
            raise Problem(
                f"hysteretic damping is not causal, and cannot be marched. Set `damping: 0`, or use {_INSTEAD}.",
                "soil",
            )
        if self.strip.embedment > _DEEPEST * self.strip.width:
            raise Problem(f"a strip may be {_DEEPEST} widths deep. Check both, in metres.", "strip", "embedment")
        if not (self.loads or self.frequencies or self.waves):
            raise Problem("there is nothing to compute. Give `loads` with `time`, or `frequencies`.", "loads")
        assert isinstance(info.context, Reading)
        self._check_loads(info.context)
        self._check_frequencies()
        self._check_waves()
        self._motions = all_motions(self.records, None)
        return self

    def _check_loads(self, reading: Reading) -> None:
        if self.time is None:
            if self.loads:
                raise Problem("this key is missing. Loads need it: `{step: 0.002, duration: 0.2}`.", "time")
            return
        step = self.time.step
        if self.loads and not 1e-6 <= step / self.crossing <= 1e6:
            raise Problem(
                f"a wave crosses the strip in {2 * self.crossing:.2g} s. Give a step nearer that.", "time", "step"
            )
        for index, block in enumerate(self.loads):
            if block.label in [other.label for other in self.loads[:index]]:
                raise Problem(f"two loads are called {block.label}. Give each its own `name`.", "loads", index, "name")
            load = block.load(step)
            if load.start + (0 if load.table is None else load.table[0, 0]) >= self.time.duration:
                raise Problem("this load begins after `time.duration`. Lengthen that.", "loads", index)
            if load.frequency * step > 1 / 8 or load.duration < step * (4 if load.shape == "sin2" else 1):
                reading.warn(f"the load {block.label} changes much within a `time.step`, so its peaks may be missed.")

    def _check_frequencies(self) -> None:
        a0 = self.scale.a0 if self.scale else None
        if a0 and a0[0] < _LOWEST_A0:
            raise Problem(
                "a strip has no static stiffness in translation: under a lasting load it moves on like log t. Start "
                f"above zero (a0 of {_LOWEST_A0:g} or more; 0.001 gives static rocking), or use {_INSTEAD}.",
                "frequencies",
            )
        if a0:
            self.allowed.check("frequencies", len(a0), f"there are {len(a0)}", "frequencies")
            waves = a0[-1] * (1 + self.strip.embedment / self.half_width) / math.pi
            text = f"at a0 = {a0[-1]:.4g} the base and walls span {waves:.1f} shear wavelengths"
            self.allowed.check("wavelengths", waves, text, "frequencies", usual=_MOST_WAVELENGTHS)

    def _check_waves(self) -> None:
        if self.records and not self.waves:
            raise Problem("this key is missing. A record is the shape of a wave: `[{type: SV, angle: 90}]`.", "waves")
        if self.waves and not (self.frequencies or self.records):
            raise Problem("this key is missing. Waves need `frequencies` or `records`.", "frequencies")
        for index, wave in enumerate(self.waves):
            if wave.type in ("SH", "Love") or wave.azimuth:
                raise Problem(
                    "in plane strain a wave is P, SV or Rayleigh, with no azimuth. "
                    f"For others use `model: sh_wall`, or {_INSTEAD}.",
                    *("waves", index, "azimuth" if wave.azimuth else "type"),
                )
            if wave in self.waves[:index]:
                raise Problem(f"{wave.label} is listed twice. Remove one.", "waves", index)
        for index, record in enumerate(self.records):
            if record.vertical:
                raise Problem(
                    "a wave has one amplitude. List this component as a record.", "records", index, "vertical"
                )

    @property
    def motions(self) -> list[Motion]:
        return self._motions

    @property
    def half_width(self) -> float:
        return self.strip.width / 2

    @property
    def crossing(self) -> float:
        """B/vs, the solver's unit of time."""
        return self.half_width / self.soil.profile.top.vs

    @property
    def scale(self) -> Frequencies | None:
        return self.frequencies.resolved(1 / (2 * math.pi * self.crossing)) if self.frequencies else None

    @property
    def mass(self) -> list[list[float]]:
        """About the centre of the base, in the solver's units."""
        b, density = self.half_width, self.soil.profile.top.density
        mass, height = self.strip.mass / (density * b**2), self.strip.mass_height / b
        turning = self.strip.inertia / (density * b**4) + mass * height**2
        return [[mass, 0, -mass * height], [0, mass, 0], [-mass * height, 0, turning]]

    @property
    def _highest_a0(self) -> float:
        return math.pi * _MOST_WAVELENGTHS / (1 + self.strip.embedment / self.half_width)

    def tasks(self) -> dict[str, Task]:
        steps = self.time.steps if self.time else 0

        def task(stage: str, name: str, needs: dict[str, Task], **inputs: Any) -> Task:
            seconds = {"impulses": 1 + steps / 5000, "harmonic": 0.02 * len(inputs.get("a0", ())), "over_band": 1}.get(
                name, 0.05
            )
            size = steps * (700 if name == "impulses" else 50)
            work = Work(
                seconds * (3 if self.strip.embedment else 1) * max(1, 0.005 / self.accuracy),
                300 + size / 5e4,
                2e5 + size,
            )
            return Task(stage, f"{_STAGES}:{name}", inputs, _CODE, needs, work)

        strip = {"embedment": self.strip.embedment / self.half_width, "poisson": self.soil.profile.top.poisson}
        strip["is_bonded"] = self.contact == "bonded"
        solver: dict[str, Any] = {"strip": strip, "accuracy": self.accuracy}
        tasks = {}
        if self.time and self.loads:
            step = self.time.step
            impulses = task(
                "impedance", "impulses", {}, mass=self.mass, step=step / self.crossing, steps=steps, **solver
            )
            for block in self.loads:
                own: dict[str, Any] = {"dof": block.dof, "load": block.load(step), "step": step}
                tasks[f"load {block.label}"] = task("response", "under_load", {"impulses": impulses}, **own)
        if self.scale:
            tasks["soil"] = task("impedance", "harmonic", {}, a0=self.scale.a0, **solver)
        for index, wave in enumerate(self.waves):
            incident: dict[str, Any] = {"strip": strip, "kind": wave.type, "angle": wave.angle}
            if self.scale:
                tasks[f"wave {index}"] = task("motion", "driven", {"soil": tasks["soil"]}, **incident)
            for motion in self.motions:
                # Rounded up, so that records of several steps share the soil's solution.
                nyquist = 2.0 ** math.ceil(math.log2(math.pi * self.crossing / motion.horizontal.dt))
                band = task(
                    "impedance",
                    "over_band",
                    {},
                    top=min(max(2 * nyquist, min(8 * nyquist, 16), 1), self._highest_a0),
                    **solver,
                )
                needs = {"soil": band, "drive": task("motion", "driven", {"soil": band}, **incident)}
                own = {"mass": self.mass, "record": motion.horizontal, "crossing": self.crossing}
                tasks[f"record {index} {motion.name}"] = task("response", "under_record", needs, **own)
        return tasks

    def size(self) -> str:
        counts = {"loads": len(self.loads), "steps": self.time.steps if self.time and self.loads else 0}
        counts |= {"frequencies": len(self.scale.hz) if self.scale else 0, "waves": len(self.waves)}
        return ", ".join(
            f"{count} {name}" for name, count in (counts | {"records": len(self.motions)}).items() if count
        )

    def layout(self) -> dict[str, Hashable]:
        return {
            "giving `hz` or `a0`": self.scale and self.scale.dimension,
            "having `loads` or `records`": (bool(self.loads), bool(self.records)),
            "the number of waves": len(self.waves),
        }

    def check_sweep(self, cases: int) -> None:
        if self.time and 3 * cases * len(self.loads) * self.time.steps > _MOST_ROWS:
            raise Problem(f"the histories would have over {_MOST_ROWS} rows. Lengthen the step, or sweep less.", "time")
        if self.motions:
            check_history_size(self.motions, 5 * cases * len(self.waves), "Sweep fewer values.", "records")
