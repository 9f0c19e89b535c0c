"""The study file of `model: foundation`, and the tasks that it stands for."""

import math
from collections.abc import Hashable
from typing import Annotated, Literal

from pydantic import Field, model_validator

from ssi_models._foundation.shapes import shape_to_data
from ssi_models._foundation.study.footing_block import FootingBlock
from ssi_models._green.study.schema import SiteCase
from ssi_models._green.table import shared_reach
from ssi_models._study.fields import Block, Count, Problem, key
from ssi_models._study.frequency_block import Frequencies
from ssi_models._study.task import Task

# Across the footing's diameter. Beyond these, two levels of refinement no longer fit in memory.
_MOST_WAVELENGTHS = {"rectangle": 25, "circle": 60, "polygon": 8}
_MOST_CELLS = 2500
_MOST_MESH_BYTES = 4e9
_STAGES = "ssi_models._foundation.study.stages"
_CODE = ("_foundation/*.py", "_green/*.py", "_green/study/stages.py")


class MeshBlock(Block):
    """Equal cells of uniform traction, as in the papers. They converge slowly: see `error`."""

    cells: Annotated[list[Count], Field(min_length=2, max_length=2)] = key(
        f"How many along x and y, over the plan's bounding box; up to {_MOST_CELLS} in all."
    )

    @model_validator(mode="after")
    def _usable(self) -> "MeshBlock":
        if min(self.cells) < 2 or math.prod(self.cells) > _MOST_CELLS:
            raise Problem(f"give at least 2 cells each way, and at most {_MOST_CELLS} in all.", "cells")
        return self


class FoundationCase(SiteCase):
    """The impedance of a rigid footing."""

    foundations: list[FootingBlock] = key("A list with one footing.", min_length=1)
    contact: Literal["bonded", "relaxed"] = key("`relaxed` uncouples normal and shear tractions.", "bonded")
    mesh: MeshBlock | None = key("A fixed mesh, in place of `accuracy`.", None)

    package = "ssi_models._foundation.study"
    synonyms = {
        "footing": "foundations",
        "footings": "foundations",
        "layers": "soil",
        "tolerance": "accuracy",
    }

    @model_validator(mode="after")
    def _within_limits(self) -> "FoundationCase":
        if len(self.foundations) > 1:
            raise Problem("groups cannot be computed yet. Give one footing.", "foundations")
        for footing in self.foundations:
            self.check_wavelengths(footing.plan.diameter, _MOST_WAVELENGTHS[footing.shape], f"the {footing.shape}")
        return self

    @property
    def half_width(self) -> float:
        """B, of a0 and of the normalised stiffnesses."""
        return self.foundations[0].plan.half_width

    @property
    def scale(self) -> Frequencies:
        return self.frequencies.resolved(self.soil.profile.top.vs / (2 * math.pi * self.half_width))

    def tasks(self) -> dict[str, Task]:
        plan = self.foundations[0].plan
        reach = shared_reach(self.soil.profile, 2 * math.pi * self.scale.hz[-1], plan.reach)
        green = {"green": self.green_task("tabulated", reach=reach)}
        inputs = {"shape": shape_to_data(plan), "contact": self.contact}
        rigid = Task("flexibility", f"{_STAGES}:rigid_flexibility", inputs | {"accuracy": self.accuracy}, _CODE, green)
        if self.mesh is None:
            return {"impedance": Task("impedance", f"{_STAGES}:impedance", {}, _CODE, {"rigid": rigid})}
        cells = Task("flexibility", f"{_STAGES}:mesh_flexibility", inputs | {"counts": self.mesh.cells}, _CODE, green)
        impedance = Task("impedance", f"{_STAGES}:mesh_impedance", {}, _CODE, {"cells": cells, "rigid": rigid})
        return {"flexibility": cells, "impedance": impedance}

    def size(self) -> str:
        mesh = f", F and K_f of {self._mesh_bytes() / 1e6:.0f} MB a case" if self.mesh else ""
        return f"{super().size()} (a0 {(self.scale.a0 or [0])[-1]:.3g}){mesh}"

    def layout(self) -> dict[str, Hashable]:
        return {"giving `hz` or `a0`": self.scale.dimension, "having a mesh": self.mesh is None}

    def check_sweep(self, cases: int) -> None:
        if (size := cases * self._mesh_bytes()) > _MOST_MESH_BYTES:
            raise Problem(
                f"F and K_f would take {size / 1e9:.1f} GB, and the limit is {_MOST_MESH_BYTES / 1e9:g}. "
                "Use fewer cells, frequencies or cases, or remove `mesh`: `accuracy` is faster and more exact.",
                "mesh",
            )

    def _mesh_bytes(self) -> int:
        return 2 * 16 * (3 * math.prod(self.mesh.cells)) ** 2 * len({0.0, *self.scale.hz}) if self.mesh else 0
