"""The study file of `model: macro_element`."""

from collections.abc import Hashable
from dataclasses import asdict
from typing import Any, Literal

import numpy as np
from pydantic import PrivateAttr, StrictBool, field_validator, model_validator

from ssi_models._foundation.layout import Footing, Layout
from ssi_models._foundation.shapes import Rectangle
from ssi_models._foundation.study.tasks import band_task
from ssi_models._macro_element.capacity import drained_capacity, undrained_capacity
from ssi_models._macro_element.system import HISTORIES, System
from ssi_models._study.case import Case
from ssi_models._study.fields import Block, Label, NonNegative, Positive, Positives, Problem, key, suggestion
from ssi_models._study.record_block import Motion, RecordBlock, all_motions, check_history_size
from ssi_models._study.soil_block import SoilBlock
from ssi_models._study.task import Task, Work

_FLOW_SHAPES = {"centred": (0.18, 0.18), "cornered": (0.184, 1 / 6)}
_CODE = ("_macro_element/*.py", "_records/record.py", "_records/spectra.py")
_LEAST_STRESS = 500
_STAGES = "ssi_models._macro_element.study.stages"


class OscillatorBlock(Block):
    """The structure: one mass on a linear spring."""

    mass: Positive = key("The lumped mass.", unit="kg")
    height: Positive = key("Of the mass above the footing's base.", unit="m")
    stiffness: Positive = key("Against the mass's sway on a fixed base.", unit="N/m")
    dashpot: NonNegative = key("Beside that spring.", unit="N s/m")


class SpringsBlock(Block):
    """The soil's elastic stiffness."""

    horizontal: Positive = key("Against sliding.", unit="N/m")
    rocking: Positive = key("Against rotation.", unit="N m/rad")
    vertical: Positive = key("Against settlement.", unit="N/m")


class DashpotsBlock(Block):
    """Constant dashpots beside the soil's springs. They do not yield."""

    horizontal: NonNegative = key("Against sliding.", unit="N s/m")
    rocking: NonNegative = key("Against rotation.", unit="N m s/rad")
    vertical: NonNegative = key("Against settlement.", unit="N s/m")


class StrengthBlock(Block):
    """The bearing capacity by Annex D of EN 1997-1, with no factors.

    Give the undrained strength, or the drained values.
    """

    undrained_strength: Positive | None = key("cu.", None, "Pa")
    friction_angle: Positive | None = key("φ′, from 5 to 50.", None, "degree", ge=5, le=50)
    cohesion: NonNegative = key("c′.", 0.0, "Pa")
    unit_weight: Positive | None = key("Effective: buoyant under the water table.", None, "N/m3")
    surcharge: NonNegative = key("The pressure beside the footing, at the level of its base.", 0.0, "Pa")

    @model_validator(mode="after")
    def _one_analysis(self) -> "StrengthBlock":
        self.one_of("undrained_strength", "friction_angle")
        if self.friction_angle and not self.unit_weight:
            raise Problem("this key is missing. A friction angle needs it.", "unit_weight")
        for name in ("cohesion", "unit_weight", "undrained_strength", "surcharge"):
            value = getattr(self, name)
            if value and self.undrained_strength and name in ("cohesion", "unit_weight"):
                raise Problem("an undrained capacity does not depend on it. Remove this key.", name)
            if value and value < _LEAST_STRESS:
                raise Problem(f"{value:g} is next to nothing. Is it in kPa or kN/m³? Write {1000 * value:g}.", name)
        return self


class MacroFootingBlock(Block):
    """The footing and its soil."""

    mass: Positive = key("The footing's own.", unit="kg")
    inertia: Positive = key("The rotary inertia of footing and structure, without mass·height².", unit="kg m2")
    width: Positive = key("In the direction of shaking.", unit="m")
    length: Positive | None = key("Across the shaking, for `soil` and `strength`; by default the width.", None, "m")
    bearing_capacity: Positive | None = key("Vmax, under a vertical load alone.", None, "N")
    strength: StrengthBlock | None = key("In place of `bearing_capacity`.", None)
    stiffness: SpringsBlock | None = key("The springs; by default from `soil`.", None)
    dashpot: DashpotsBlock | None = key("The dashpots; by default from `soil`.", None)

    @model_validator(mode="after")
    def _one_capacity(self) -> "MacroFootingBlock":
        self.one_of("bearing_capacity", "strength")
        return self

    @property
    def plan(self) -> Rectangle:
        """Shaken along x."""
        return Rectangle(self.width, self.length or self.width)

    @property
    def capacity(self) -> float:
        soil = self.strength
        if soil is None:
            return self.bearing_capacity or 0.0
        sides = (self.plan.length, self.plan.width)
        if soil.undrained_strength:
            return undrained_capacity(sides, soil.undrained_strength, soil.surcharge)
        return drained_capacity(sides, soil.friction_angle or 0, soil.cohesion, soil.unit_weight or 0, soil.surcharge)


class FlowRuleBlock(Block):
    """The plastic potential. The name of a type alone may stand for the block."""

    type: Literal["centred", "cornered"] = key(
        "`centred` always settles; `cornered` heaves under light loads.", "centred"
    )
    horizontal: Positive | None = key("c_h: by default 0.18, or 0.184 if cornered.", None)
    moment: Positive | None = key("c_m: by default 0.18, or 1/6 if cornered.", None)


class SpectraBlock(Block):
    """The response spectra of the ground's and the mass's acceleration."""

    periods: Positives | None = key("By default 60 from 0.05 to 5.", None, "s", max_length=2000)
    damping: NonNegative = key("A fraction of critical.", 0.05, lt=1)


class MacroCase(Case):
    """Settlement and tilt of a structure on a shallow foundation that yields."""

    structure: OscillatorBlock = key("The structure.")
    footing: MacroFootingBlock = key("The footing.")
    soil: SoilBlock | None = key("The site, for the springs and dashpots that `footing` lacks.", None)
    records: list[RecordBlock] = key("The ground motions, each run on its own.", min_length=1)
    pga: Positive | None = key("The peak of every record that has no `pga` or `scale`.", None, "m/s2")
    flow_rule: FlowRuleBlock | None = key("By default `centred`.", None)
    uplift: StrictBool = key("Whether the footing's edge may lift.", False)
    degradation: StrictBool = key("Whether the springs soften with plastic rotation.", False)
    integrator: Literal["average", "linear"] = key("Newmark's assumption about the acceleration.", "average")
    histories: list[Label] | None = key(f"Which to keep: by default all of {', '.join(HISTORIES)}.", None)
    spectra: SpectraBlock | None = key("Their periods and damping.", None)

    synonyms = {"foundation": "footing", "foundations": "footing", "motions": "records"}

    _motions: list[Motion] = PrivateAttr()

    @classmethod
    def written_out(cls, data: dict[str, Any]) -> dict[str, Any]:
        return data | {"flow_rule": cls._type_alone(data.get("flow_rule"))}

    @field_validator("flow_rule", mode="before")
    @classmethod
    def _type_alone(cls, value: Any) -> Any:
        return {"type": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _stands(self) -> "MacroCase":
        lacking = [name for name in ("stiffness", "dashpot") if getattr(self.footing, name) is None]
        if lacking and not self.soil:
            raise Problem("this key is missing. Give it, or a `soil` block.", "footing", lacking[0])
        if self.soil and not lacking:
            raise Problem("the footing has its own springs and dashpots. Remove them, or this block.", "soil")
        if self.footing.length and not (self.soil or self.footing.strength):
            raise Problem("only `soil` and `strength` use it. Remove this key.", "footing", "length")
        if self.factor_of_safety <= 1:
            raise Problem(
                f"the factor of safety is {self.factor_of_safety:.3g}: the footing fails under its weight of "
                f"{self.system.weight:.4g} N alone. Is the capacity in kN? Give more, in N.",
                "footing",
                "strength" if self.footing.strength else "bearing_capacity",
            )
        for index, name in enumerate(self.histories or ()):
            if name not in HISTORIES:
                raise Problem(f"{name!r} is unknown. {suggestion(name, HISTORIES)}", "histories", index)
        if self.pga and all(record.pga or record.scale is not None for record in self.records):
            raise Problem("every record has its own `pga` or `scale`. Remove theirs, or this key.", "pga")
        self._motions = all_motions(self.records, self.pga)
        return self

    @property
    def motions(self) -> list[Motion]:
        return self._motions

    @property
    def kept(self) -> list[str]:
        return [name for name in HISTORIES if self.histories is None or name in self.histories]

    @property
    def factor_of_safety(self) -> float:
        return self.footing.capacity / self.system.weight

    @property
    def system(self) -> System:
        """The springs and dashpots that are to come from the site are NaN."""
        top, base, rule = self.structure, self.footing, self.flow_rule or FlowRuleBlock.model_validate({})
        usual = _FLOW_SHAPES[rule.type]
        return System(
            top.mass,
            top.height,
            base.mass,
            base.inertia,
            base.width,
            base.capacity,
            (top.stiffness, *_three(base.stiffness)),
            (top.dashpot, *_three(base.dashpot)),
            rule.type == "cornered",
            (rule.horizontal or usual[0], rule.moment or usual[1]),
            self.uplift,
            self.degradation,
            1 / 4 if self.integrator == "average" else 1 / 6,
        )

    def tasks(self) -> dict[str, Task]:
        spectra = self.spectra or SpectraBlock.model_validate({})
        shared: dict[str, Any] = {
            "system": asdict(self.system),
            "accuracy": self.accuracy,
            "kept": self.kept,
            **spectra.model_dump(),
        }
        tasks = {}
        if self.soil:
            band = band_task(
                self.soil.profile.to_data(),
                self.soil.profile,
                Layout((Footing(self.footing.plan),)),
                "bonded",
                "wavenumber",
                None,
                self.accuracy,
            )
            inputs = {"system": shared["system"], "band": band}
            shared["site"] = tasks[""] = Task.calling(
                "interaction", f"{_STAGES}:site_springs", (*_CODE, "_structure/*.py"), inputs
            )
        for motion in self.motions:
            samples = len(motion.horizontal.acceleration)
            own = {"horizontal": motion.horizontal, "vertical": motion.vertical, "scale": motion.scale}
            tasks[motion.name] = Task.calling("response", f"{_STAGES}:response", _CODE, shared | own).costing(
                Work(0.02 + 2e-5 * samples, 100, 3e4 + 4 * samples * len(self.kept))
            )
        return tasks

    def size(self) -> str:
        count, period = len(self.motions), f", period {self.system.period:.3g} s" if self.footing.stiffness else ""
        return f"{count} record{'s' * (count > 1)}, safety {self.factor_of_safety:.3g}{period}"

    def layout(self) -> dict[str, Hashable]:
        return {"their `histories`": tuple(self.kept), "having `soil`": bool(self.soil)}

    def check_sweep(self, cases: int) -> None:
        cure = "Keep fewer, as in `histories: [settlement]`, or none with `histories: []`."
        check_history_size(self.motions, cases * len(self.kept), cure, "histories")


def _three(block: SpringsBlock | DashpotsBlock | None) -> tuple[float, float, float]:
    return (block.rocking, block.horizontal, block.vertical) if block else (np.nan, np.nan, np.nan)
