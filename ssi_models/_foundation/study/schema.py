"""The study file of `model: foundation`."""

import math
from collections.abc import Hashable
from functools import cached_property
from itertools import combinations
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, PrivateAttr, model_validator

from ssi_models._foundation.ground import Receivers
from ssi_models._foundation.kinematics import DOFS
from ssi_models._foundation.layout import Layout
from ssi_models._foundation.study.building.blocks import MachineBlock, SiteRecordBlock, SpringsBlock, StructureBlock
from ssi_models._foundation.study.footing_block import FootingBlock
from ssi_models._foundation.study.softening_block import SofteningBlock
from ssi_models._green.study.schema import SiteCase
from ssi_models._numerics.arrays import Numbers, Reals
from ssi_models._soil.profile import Profile
from ssi_models._study.fields import Block, Count, NonNegative, Pair, Positive, Problem, key
from ssi_models._study.frequency_block import Frequencies
from ssi_models._study.record_block import Motion, all_motions, check_history_size
from ssi_models._study.task import Task
from ssi_models._study.wave_block import WaveBlock

# Across a footing's diameter. Beyond these, two levels of refinement no longer fit in memory.
_MOST_WAVELENGTHS = {"rectangle": 25, "circle": 60, "polygon": 8}
_MOST_WAVELENGTHS_IN_A_GROUP = 8
_MOST_WAVELENGTHS_APART = 2000
_MOST_WAVELENGTHS_DUG, _MOST_WAVELENGTHS_APART_DUG = 6, 60
_MOST_RECEIVERS = 1000
_NEAREST_RECEIVER = 0.01  # of a footing's half-width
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
    """Rigid footings: their impedance and input motion, and what stands on and around them."""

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
    structure: StructureBlock | None = key("What stands on the first footing.", None)
    machine: MachineBlock | None = key("A harmonic force on the structure.", None)
    records: list[SiteRecordBlock] = key("Earthquakes, as vertical shear waves along `structure.direction`.", [])
    equivalent_linear: SofteningBlock | None = key("Strain-compatible soil under the records.", None)
    springs: SpringsBlock | None = key("Springs, dashpots and a lumped model of the first footing.", None)
    band_hz: Positive | None = key(
        "For a structure or springs, solve the soil up to this; by default 25 or so.", None, "Hz"
    )
    receivers: list[Pair] = key(
        "Points [x, y] of the surface, whose motion is wanted.", [], "m", max_length=_MOST_RECEIVERS
    )
    map_hz: NonNegative | None = key("The frequency of the ground's map; by default the middle one.", None, "Hz")

    synonyms = {"footing": "foundations", "footings": "foundations", "layers": "soil", "tolerance": "accuracy"} | {
        "building": "structure"
    }

    _motions: list[Motion] = PrivateAttr(default_factory=list)

    @model_validator(mode="after")
    def _footings_fit(self) -> "FoundationCase":
        for (i, first), (j, second) in combinations(enumerate(self.site_plan.footings), 2):
            pair = f"{self.names[i]} and {self.names[j]}"
            if self.names[i] == self.names[j]:
                raise Problem(f"two footings are called {self.names[j]}. Rename one.", "foundations", j, "name")
            if first.gap(second) < _NARROWEST_GAP * min(first.shape.half_width, second.shape.half_width):
                cure = "Move one with `centre`, or join them into one polygon."
                raise Problem(f"{pair} overlap or touch. {cure}", "foundations", j)
        is_dug = self.site_plan.is_embedded
        for footing in self.foundations:
            most = _MOST_WAVELENGTHS_IN_A_GROUP if self.is_group else _MOST_WAVELENGTHS[footing.shape]
            self.check_wavelengths(
                max(footing.plan.diameter, footing.embedment),
                _MOST_WAVELENGTHS_DUG if is_dug else most,
                f"the {footing.shape}",
            )
        self.check_wavelengths(
            self.site_plan.diameter, _MOST_WAVELENGTHS_APART_DUG if is_dug else _MOST_WAVELENGTHS_APART, "the group"
        )
        if self.mesh and (min(self.mesh.cells) < 2 or self._cells() > _MOST_CELLS):
            raise Problem(f"give at least 2 cells each way, and at most {_MOST_CELLS} in all.", "mesh", "cells")
        if self.interaction == "dobry_gazetas" and not self.is_group:
            raise Problem("this estimates a second footing. Add one, or remove this key.", "interaction")
        return self

    @model_validator(mode="after")
    def _pits_fit(self) -> "FoundationCase":
        site = self.soil.profile
        for index, footing in enumerate(self.foundations):
            if site.rigid_base and footing.embedment > 0.99 * site.depth:
                cure = "Keep it above the rock, or give the rock a speed as a half-space."
                raise Problem(
                    f"the base reaches the rigid rock, at {site.depth:g} m. {cure}", "foundations", index, "embedment"
                )
        defaults = {"contact": "bonded", "mesh": None, "free_field": "profile", "interaction": "coupled"}
        for name, default in defaults.items() if self.site_plan.is_embedded else ():
            if getattr(self, name) != default:
                cure = " For a loose contact, see `walls` and `free_depth`." * (name == "contact")
                raise Problem(f"this is for footings on the surface. Remove it, or the `embedment`.{cure}", name)
        return self

    @model_validator(mode="after")
    def _structure_has_its_parts(self) -> "FoundationCase":
        if self.machine and not self.structure:
            raise Problem("this key is missing. A machine needs a mass: `{base: {mass: …}}`.", "structure")
        if self.records and not (self.structure or self.equivalent_linear):
            raise Problem("nothing uses them. Add a `structure` or `equivalent_linear`.", "records")
        if self.equivalent_linear:
            self.equivalent_linear.to_data(self.soil.profile)
            if not self.records:
                raise Problem("this key is missing. The soil softens under records.", "records")
        if self.springs and not (self.structure or self.springs.frequency_hz):
            raise Problem("this key is missing. Give it, or a `structure`.", "springs", "frequency_hz")
        if self.band_hz and not (self.structure or self.springs):
            raise Problem("nothing uses it. Remove it, or add a `structure` or `springs`.", "band_hz")
        if self.mesh and (self.structure or self.springs or self.receivers):
            raise Problem("structures, springs and receivers are solved to `accuracy`. Remove this key.", "mesh")
        for index, record in enumerate(self.records):
            rings_for_ever = self.soil.profile.rigid_base and not any(each.damping for each in self.soil.profile.layers)
            if record.at == "outcrop" and rings_for_ever and not self.equivalent_linear:
                raise Problem(
                    "undamped soil on rigid rock would ring for ever. Give it damping.", "records", index, "at"
                )
            if record.vertical:
                raise Problem(
                    "the structure is shaken only horizontally. Remove this key.", "records", index, "vertical"
                )
        self._motions = all_motions(list(self.records), None)
        return self

    @model_validator(mode="after")
    def _receivers_stand_on_the_ground(self) -> "FoundationCase":
        if not self.receivers:
            return self
        receivers = Receivers(self.site_plan, np.array(self.receivers))
        for (footing, index), gap in np.ndenumerate(receivers.gaps(boxed=False)):
            if gap < _NEAREST_RECEIVER * self.foundations[footing].plan.half_width:
                raise Problem(
                    f"this point is on {self.names[footing]}, or at its very edge. Move it away.", "receivers", index
                )
        if self.contact == "relaxed" and not receivers.stand_clear.all():
            index = int(receivers.stand_clear.argmin())
            raise Problem(
                "so near a footing, the contact must be bonded. Move it away, or remove `contact`.", "receivers", index
            )
        is_layered = self.site_plan.is_embedded or not receivers.stand_clear.all()
        most = _MOST_WAVELENGTHS_APART_DUG if is_layered else _MOST_WAVELENGTHS_APART
        self.check_wavelengths(max(far for _, far in receivers.spans()), most, "the way to the farthest receiver")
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
        return Layout(tuple(block.footing for block in self.foundations))

    @property
    def wave_site(self) -> Profile:
        """Where the free field is computed."""
        site = self.soil.profile
        return site if self.free_field == "profile" else site.top_soil_alone

    @property
    def motions(self) -> list[Motion]:
        return self._motions

    @property
    def outcrops(self) -> list[bool]:
        """For each motion."""
        return [block.at == "outcrop" for block in self.records for _ in block.motions(None)]

    @property
    def receiver_coordinates(self) -> dict[str, Any]:
        x, y = np.array(self.receivers).T
        metres = {"units": "m"}
        return {
            "x_m": ("point", x, metres),
            "y_m": ("point", y, metres),
            "response": ("response", list("xyz"), {"units": "1"}),
        }

    @property
    def map_frequency(self) -> float:
        return self.scale.hz[len(self.scale.hz) // 2] if self.map_hz is None else self.map_hz

    def map_points(self) -> tuple[Reals, Numbers]:
        """A square grid [x, y, xy] over the footings and the nearer receivers, and where it lies clear of the
        footings.
        """
        plan = self.site_plan
        corners = np.concatenate([footing.outline for footing in plan.footings])
        middle = (corners.min(axis=0) + corners.max(axis=0)) / 2
        reach = np.clip(1.1 * np.abs(self.receivers - middle).max(), 1.5 * plan.diameter, 4 * plan.diameter)
        steps = reach * np.linspace(-1, 1, 25 if plan.is_embedded else 45)
        points = np.stack(np.meshgrid(steps, steps, indexing="ij"), axis=-1) + middle
        receivers = Receivers(plan, points.reshape(-1, 2))
        shown = receivers.gaps(False).min(axis=0) > 0.2 * self.half_width if plan.is_embedded else receivers.stand_clear
        return points, shown.reshape(points.shape[:2])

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

    @cached_property
    def scale(self) -> Frequencies:
        return self.frequencies.resolved(self.soil.profile.top.vs / (2 * math.pi * self.half_width))

    @property
    def highest(self) -> tuple[float, str]:
        return max((self.scale.hz[-1], "frequencies"), (self.band_hz or 0, "band_hz"), (self.map_hz or 0, "map_hz"))

    def tasks(self) -> dict[str, Task]:
        from ssi_models._foundation.study.tasks import case_tasks

        return case_tasks(self)

    def size(self) -> str:
        parts = [f"{super().size()} (a0 {(self.scale.a0 or [0])[-1]:.3g})"]
        parts += [f"{len(self.foundations)} footings"] * self.is_group
        parts += [f"{len(self.waves)} wave{'s' * (len(self.waves) > 1)}"] * bool(self.waves)
        parts += [f"{len(self.motions)} record{'s' * (len(self.motions) > 1)}"] * bool(self.motions)
        parts += [f"F and K_f of {self._mesh_bytes() / 1e6:.0f} MB a case"] * bool(self.mesh)
        return ", ".join(parts)

    def layout(self) -> dict[str, Hashable]:
        return {
            "giving `hz` or `a0`": self.scale.dimension,
            "having a mesh": self.mesh is None,
            "having one footing or a group": self.is_group,
            "the number of waves": len(self.waves),
            "the number of receivers": len(self.receivers),
            "which blocks they have": tuple(
                map(bool, (self.structure, self.machine, self.records, self.equivalent_linear, self.springs))
            ),
            "having storeys": bool(self.structure and self.structure.storeys),
            "having both `receivers` and an embedment": bool(self.receivers) and self.site_plan.is_embedded,
        }

    def check_sweep(self, cases: int) -> None:
        if self.structure and self.motions:
            check_history_size(
                self.motions, cases * (16 + 4 * len(self.structure.storeys)), "Sweep fewer values.", "records"
            )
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
