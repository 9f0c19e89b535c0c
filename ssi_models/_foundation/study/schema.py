"""The study file of `model: foundation`."""

import math
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from itertools import combinations
from typing import Annotated, Literal

from pydantic import Field, model_validator

from ssi_models._foundation.kinematics import DOFS
from ssi_models._foundation.layout import Footing, Layout
from ssi_models._foundation.study.footing_block import FootingBlock
from ssi_models._green.study.schema import SiteCase
from ssi_models._soil.profile import Profile
from ssi_models._study.fields import Block, Count, Problem, key
from ssi_models._study.frequency_block import Frequencies
from ssi_models._study.task import Task
from ssi_models._study.wave_block import WaveBlock

# Across a footing's diameter. Beyond these, two levels of refinement no longer fit in memory.
_MOST_WAVELENGTHS = {"rectangle": 25, "circle": 60, "polygon": 8}
_MOST_WAVELENGTHS_IN_A_GROUP = 8
_MOST_WAVELENGTHS_APART = 2000
_MOST_FOOTINGS = 100
_NARROWEST_GAP = 1e-4  # of the smaller footing's half-width
_MOST_CELLS = 2500
_MOST_MESH_BYTES = 4e9


class MeshBlock(Block):
    """Equal cells of uniform traction, as in the papers. They converge slowly: see `error`."""

    cells: Annotated[list[Count], Field(min_length=2, max_length=2)] = key(
        "How many along x and y, over each footing's bounding box."
    )


class FoundationCase(SiteCase):
    """The impedance and input motion of rigid footings."""

    foundations: list[FootingBlock] = key("One footing, or a group.", min_length=1, max_length=_MOST_FOOTINGS)
    contact: Literal["bonded", "relaxed"] = key("`relaxed` uncouples normal and shear tractions.", "bonded")
    mesh: MeshBlock | None = key("A fixed mesh, in place of `accuracy`.", None)
    waves: list[WaveBlock] = key("Waves that shake the footings, one at a time.", [], max_length=200)
    free_field: Literal["profile", "half_space"] = key(
        "Where the waves travel: in the site, or in an undamped half-space of its top soil.", "profile"
    )
    interaction: Literal["coupled", "dobry_gazetas"] = key(
        "How a group's motion is found: all together, or the others estimated from the first.", "coupled"
    )

    synonyms = {"footing": "foundations", "footings": "foundations", "layers": "soil", "tolerance": "accuracy"}

    @model_validator(mode="after")
    def _footings_fit(self) -> "FoundationCase":
        for (i, first), (j, second) in combinations(enumerate(self.site_plan.footings), 2):
            pair = f"{self.names[i]} and {self.names[j]}"
            if self.names[i] == self.names[j]:
                raise Problem(f"two footings are called {self.names[j]}. Rename one.", "foundations", j, "name")
            if first.gap(second) < _NARROWEST_GAP * min(first.shape.half_width, second.shape.half_width):
                cure = "Move one with `centre`, or join them into one polygon."
                raise Problem(f"{pair} overlap or touch. {cure}", "foundations", j)
        for footing in self.foundations:
            most = _MOST_WAVELENGTHS_IN_A_GROUP if self.is_group else _MOST_WAVELENGTHS[footing.shape]
            self.check_wavelengths(footing.plan.diameter, most, f"the {footing.shape}")
        self.check_wavelengths(self.site_plan.diameter, _MOST_WAVELENGTHS_APART, "the group")
        if self.mesh and (min(self.mesh.cells) < 2 or self._cells() > _MOST_CELLS):
            raise Problem(f"give at least 2 cells each way, and at most {_MOST_CELLS} in all.", "mesh", "cells")
        if self.interaction == "dobry_gazetas" and not self.is_group:
            raise Problem("this estimates a second footing. Add one, or remove this key.", "interaction")
        return self

    @model_validator(mode="after")
    def _waves_exist(self) -> "FoundationCase":
        *layers, base = self.wave_site.layers
        guides = base.thickness or any(layer.vs < base.vs for layer in layers)
        slowest = self.wave_site.slowest_speed
        lowest = slowest / (4 * self.wave_site.depth) if base.thickness else 0
        for index, wave in enumerate(self.waves):
            if wave in self.waves[:index]:
                raise Problem("this wave is listed twice. Keep one.", "waves", index)
            if wave.is_surface_wave and base.thickness and self.scale.hz[-1] < 0.99 * lowest:
                raise Problem(
                    f"over rigid rock no {wave.type} wave travels below the site's own frequency, at least "
                    f"{lowest:.3g} Hz. Add higher frequencies, or remove the wave.",
                    "waves",
                    index,
                )
            if wave.type == "Love" and not guides:
                raise Problem(
                    "this site has no Love wave, which needs a layer slower than the half-space under it. "
                    "Remove the wave, or use an SH wave at a low angle.",
                    "waves",
                    index,
                )
        return self

    @cached_property
    def site_plan(self) -> Layout:
        return Layout(tuple(Footing(footing.plan, footing.position) for footing in self.foundations))

    @property
    def wave_site(self) -> Profile:
        """Where the free field is computed."""
        site = self.soil.profile
        return site if self.free_field == "profile" else Profile((replace(site.top, thickness=None, damping=0.0),))

    @property
    def is_group(self) -> bool:
        return len(self.foundations) > 1

    @cached_property
    def names(self) -> list[str]:
        return [footing.name or f"F{number}" for number, footing in enumerate(self.foundations, 1)]

    @property
    def dofs(self) -> list[str]:
        return [f"{name}.{dof}" for name in self.names for dof in DOFS] if self.is_group else list(DOFS)

    @property
    def half_width(self) -> float:
        """B, of a0 and of the normalised stiffnesses."""
        return self.foundations[0].plan.half_width

    @property
    def scale(self) -> Frequencies:
        return self.frequencies.resolved(self.soil.profile.top.vs / (2 * math.pi * self.half_width))

    def tasks(self) -> dict[str, Task]:
        from ssi_models._foundation.study.tasks import case_tasks

        return case_tasks(self)

    def size(self) -> str:
        parts = [f"{super().size()} (a0 {(self.scale.a0 or [0])[-1]:.3g})"]
        parts += [f"{len(self.foundations)} footings"] * self.is_group
        parts += [f"{len(self.waves)} wave{'s' * (len(self.waves) > 1)}"] * bool(self.waves)
        parts += [f"F and K_f of {self._mesh_bytes() / 1e6:.0f} MB a case"] * bool(self.mesh)
        return ", ".join(parts)

    def layout(self) -> dict[str, Hashable]:
        return {
            "giving `hz` or `a0`": self.scale.dimension,
            "having a mesh": self.mesh is None,
            "having one footing or a group": self.is_group,
            "the number of waves": len(self.waves),
        }

    def check_sweep(self, cases: int) -> None:
        if (size := cases * self._mesh_bytes()) > _MOST_MESH_BYTES:
            raise Problem(
                f"F and K_f would take {size / 1e9:.1f} GB, and the limit is {_MOST_MESH_BYTES / 1e9:g}. "
                "Use fewer cells, frequencies or cases, or remove `mesh`: `accuracy` is faster and more exact.",
                "mesh",
            )

    def _cells(self) -> int:
        return math.prod(self.mesh.cells) * len(self.foundations) if self.mesh else 0

    def _mesh_bytes(self) -> int:
        return 2 * 16 * (3 * self._cells()) ** 2 * len({0.0, *self.scale.hz})
