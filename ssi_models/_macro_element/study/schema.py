"""The study file of `model: macro_element`."""

from collections.abc import Hashable
from dataclasses import asdict
from typing import Any, Literal

import numpy as np
from pydantic import PrivateAttr, StrictBool, field_validator, model_validator

from ssi_models._macro_element.system import HISTORIES, System
from ssi_models._study.case import Case
from ssi_models._study.fields import Block, Label, NonNegative, Positive, Positives, Problem, key, suggestion
from ssi_models._study.record_block import Motion, RecordBlock, all_motions, check_history_size
from ssi_models._study.task import Task

_FLOW_SHAPES = {"centred": (0.18, 0.18), "cornered": (0.184, 1 / 6)}
_CODE = ("_macro_element/*.py", "_records/record.py", "_records/spectra.py")
_PERIODS = (0.02, 10.0)  # of the soil-structure system, beyond which its units are in doubt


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


class MacroFootingBlock(Block):
    """The footing and its soil."""

    mass: Positive = key("The footing's own.", unit="kg")
    inertia: Positive = key("The rotary inertia of footing and structure, without mass·height².", unit="kg m2")
    width: Positive = key("In the direction of shaking.", unit="m")
    bearing_capacity: Positive = key("Vmax, under a vertical load alone.", unit="N")
    stiffness: SpringsBlock = key("The springs.")
    dashpot: DashpotsBlock = key("The dashpots.")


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
        if self.factor_of_safety <= 1:
            raise Problem(
                f"the factor of safety is {self.factor_of_safety:.3g}: the footing fails under its weight of "
                f"{self.system.weight:.4g} N alone. Is the capacity in kN? Give more, in N.",
                "footing",
                "bearing_capacity",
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
        return self.footing.bearing_capacity / self.system.weight

    @property
    def period(self) -> float:
        return float(2 * np.pi / self.system.circular_frequencies[0])

    @property
    def has_usual_period(self) -> bool:
        return _PERIODS[0] <= self.period <= _PERIODS[1]

    @property
    def system(self) -> System:
        top, base, rule = self.structure, self.footing, self.flow_rule or FlowRuleBlock.model_validate({})
        usual = _FLOW_SHAPES[rule.type]
        return System(
            top.mass,
            top.height,
            base.mass,
            base.inertia,
            base.width,
            base.bearing_capacity,
            (top.stiffness, base.stiffness.rocking, base.stiffness.horizontal, base.stiffness.vertical),
            (top.dashpot, base.dashpot.rocking, base.dashpot.horizontal, base.dashpot.vertical),
            rule.type == "cornered",
            (rule.horizontal or usual[0], rule.moment or usual[1]),
            self.uplift,
            self.degradation,
            1 / 4 if self.integrator == "average" else 1 / 6,
        )

    def tasks(self) -> dict[str, Task]:
        spectra = self.spectra or SpectraBlock.model_validate({})
        shared = {"system": asdict(self.system), "accuracy": self.accuracy, "kept": self.kept, **spectra.model_dump()}
        return {
            motion.name: Task(
                "response",
                "ssi_models._macro_element.study.stages:response",
                shared | {"horizontal": motion.horizontal, "vertical": motion.vertical, "scale": motion.scale},
                _CODE,
            )
            for motion in self.motions
        }

    def size(self) -> str:
        count = len(self.motions)
        return f"{count} record{'s' * (count > 1)}, safety {self.factor_of_safety:.3g}, period {self.period:.3g} s"

    def layout(self) -> dict[str, Hashable]:
        return {"their `histories`": tuple(self.kept)}

    def check_sweep(self, cases: int) -> None:
        cure = "Keep fewer, as in `histories: [settlement]`, or none with `histories: []`."
        check_history_size(self.motions, cases * len(self.kept), cure, "histories")
