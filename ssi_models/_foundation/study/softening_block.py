"""The `equivalent_linear` block."""

import math
from importlib.util import find_spec
from typing import Any, Literal

from pydantic import field_validator, model_validator

from ssi_models._soil.equivalent_linear import DARENDELI, PUBLISHED
from ssi_models._soil.profile import Profile
from ssi_models._study.fields import Block, Count, Label, NonNegative, Positive, Problem, key, suggestion

_NAMES = ("linear", *PUBLISHED, "darendeli_0")


class SofteningBlock(Block):
    """Soften the layers to the strain that the records cause, before anything else is computed."""

    curves: list[Label] = key(
        f"One name for all layers, or one for each above the half-space: {', '.join(_NAMES)}. "
        "The number is the plasticity index, which may be any for `darendeli`.",
        min_length=1,
    )
    strain_ratio: Positive = key("The effective strain over the peak.", 0.65, le=1)
    water_table: NonNegative | None = key("Its depth, for the stress in Darendeli's curves; by default dry.", None, "m")
    keep: Literal["poisson", "vp"] = key("What stays as vs falls; `vp` suits saturated soil.", "poisson")
    iterations: Count = key("The most to try.", 60, le=1000)

    @field_validator("curves", mode="before")
    @classmethod
    def _one_for_all(cls, value: Any) -> Any:
        return [value] if isinstance(value, str) else value

    @model_validator(mode="after")
    def _known(self) -> "SofteningBlock":
        for index, name in enumerate(self.curves):
            if name not in _NAMES and not DARENDELI.fullmatch(name):
                raise Problem(f"{name!r} is unknown. {suggestion(name, _NAMES)}", "curves", index)
        if find_spec("pystrata") is None:
            raise Problem("this needs pystrata. Install it with `pip install pystrata`, or the extra `softening`.")
        return self

    def to_data(self, profile: Profile) -> dict[str, Any]:
        count = sum(bool(layer.thickness) for layer in profile.layers)
        if not count:
            raise Problem("a bare half-space cannot soften. Give its upper part as layers.", "equivalent_linear")
        if len(self.curves) not in (1, count):
            cure = f"Give one for all, or one for each of the {count} layers that have a thickness."
            raise Problem(f"there are {len(self.curves)} names. {cure}", "equivalent_linear", "curves")
        return {
            "curves": self.curves * (count // len(self.curves)),
            "strain_ratio": self.strain_ratio,
            "water_table": math.inf if self.water_table is None else self.water_table,
            "iterations": self.iterations,
            "keeps_vp": self.keep == "vp",
        }
