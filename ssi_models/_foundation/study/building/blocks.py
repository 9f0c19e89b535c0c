"""The `structure`, `machine` and `springs` blocks, and the site's records."""

from itertools import pairwise
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, model_validator

from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._study.fields import Block, NonNegative, Number, Pair, Positive, Problem, key
from ssi_models._study.record_block import RecordBlock

_MOST_STOREYS = 100


class StoreyBlock(Block):
    """A floor's mass, and the storey under it."""

    mass: Positive = key("Lumped at the floor.", unit="kg")
    height: Positive = key("Of the floor above the footing's base, not the storey's own.", unit="m")
    stiffness: Positive = key("The shear force for a unit drift.", unit="N/m")
    damping: NonNegative = key("Viscous, as a fraction of critical in the fixed-base modes.", 0.05)

    synonyms = {"k": "stiffness", "elevation": "height", "weight": "mass"}

    @model_validator(mode="after")
    def _a_fraction(self) -> "StoreyBlock":
        if self.damping >= 1:
            raise Problem(
                f"{self.damping:g} is no fraction. Is it in percent? Write {self.damping / 100:g}.", "damping"
            )
        return self


class BaseBlock(Block):
    """The footing's own mass, with all that is rigidly fixed to it."""

    mass: NonNegative = key("Above the centroid of the base.", 0.0, "kg")
    inertia: Annotated[list[NonNegative], Field(min_length=3, max_length=3)] | None = key(
        "About x, y and z through the centroid of the base; by default those of a point mass.", None, "kg m2"
    )
    height: Number = key("Of its centre of mass, above the base.", 0.0, "m")

    @model_validator(mode="after")
    def _about_the_base(self) -> "BaseBlock":
        if self.inertia and min(self.inertia[:2]) < (least := self.mass * self.height**2):
            raise Problem(f"about the base it is at least mass·height², {least:.4g}. Add that to it.", "inertia")
        return self


class StructureBlock(Block):
    """A linear shear building, or a bare block, on the first footing."""

    storeys: list[StoreyBlock] = key("From the bottom up.", [], max_length=_MOST_STOREYS)
    base: BaseBlock | None = key("By default it has no mass.", None)
    direction: Literal["x", "y"] = key("Of the shaking.", "x")

    synonyms = {"stories": "storeys", "floors": "storeys", "foundation": "base"}

    @model_validator(mode="after")
    def _stands(self) -> "StructureBlock":
        if not self.storeys and not (self.base and self.base.mass):
            raise Problem("it has no mass. Give `storeys`, or a `base` with a mass.")
        for index, (below, above) in enumerate(pairwise(self.storeys), 1):
            if above.height <= below.height:
                cure = "Give each floor's height above the base, from the bottom up."
                raise Problem(f"this floor is not above the one before. {cure}", "storeys", index, "height")
        return self

    def to_data(self) -> dict[str, Any]:
        base = self.base or BaseBlock.model_validate({})
        columns = {"masses": "mass", "heights": "height", "stiffnesses": "stiffness", "dampings": "damping"}
        return {name: [getattr(storey, own) for storey in self.storeys] for name, own in columns.items()} | {
            "base_mass": base.mass,
            "base_inertia": base.inertia or [base.mass * base.height**2] * 2 + [0.0],
            "base_height": base.height,
            "axis": "xy".index(self.direction),
        }


class MachineBlock(Block):
    """A harmonic force on the structure's base. Give `force` or `unbalance`, and `direction` or `shaft`."""

    force: Positive | None = key("Its amplitude.", None, "N")
    unbalance: Positive | None = key("Mass times eccentricity; the force is ω² times this.", None, "kg m")
    direction: Literal["x", "y", "z"] | None = key("Of a force that goes to and fro.", None)
    shaft: Literal["x", "y", "z"] | None = key("The axis about which the force turns, by the right hand.", None)
    position: Pair | None = key("Where it acts, from the footing's centroid.", None, "m")
    height: Number = key("Where it acts, above the base.", 0.0, "m")

    synonyms = {"amplitude": "force", "dof": "direction", "axis": "shaft"}

    @model_validator(mode="after")
    def _one_force(self) -> "MachineBlock":
        self.one_of("force", "unbalance")
        self.one_of("direction", "shaft")
        return self

    def load(self, omega: Reals) -> Complexes:
        """[frequency, dof]"""
        axis, unit = "xyz".index(self.direction or self.shaft or ""), np.eye(3, dtype=complex)
        force = unit[axis] if self.direction else unit[(axis + 1) % 3] - 1j * unit[(axis + 2) % 3]
        size = self.unbalance * omega**2 if self.unbalance else np.full(len(omega), self.force)
        return np.outer(size, np.append(force, np.cross([*(self.position or (0, 0)), -self.height], force)))


class SpringsBlock(Block):
    """Springs and dashpots for a structural model. A `structure` gives them unasked."""

    frequency_hz: NonNegative | None = key(
        "Where to take them; by default the structure's own on this soil.", None, "Hz", gt=0
    )
    fit_hz: Positive | None = key(
        "The lumped model is fitted up to this: by default 4 times that, or 10 Hz.", None, "Hz"
    )


class SiteRecordBlock(RecordBlock):
    """Give one of `file`, `synthetic` and `values`."""

    at: Literal["surface", "outcrop"] = key("The site's free surface, or the bare half-space or rock.", "surface")
