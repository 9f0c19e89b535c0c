"""The cached results that a foundation study stands for."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ssi_models._foundation.band_top import USUAL_TOP_HZ, usual_top
from ssi_models._foundation.ground import Receivers
from ssi_models._foundation.layout import Layout
from ssi_models._foundation.study.schema import FoundationCase
from ssi_models._foundation.study.work import BAND_SAMPLES, solving
from ssi_models._green.table import shared_spans
from ssi_models._soil.profile import Profile
from ssi_models._study.task import Task, Work

_CODE = (
    "_foundation/*.py",
    "_foundation/embedded/*.py",
    "_foundation/study/stored.py",
    "_green/*.py",
    "_green/study/stages.py",
)
_STRUCTURE_CODE = (*_CODE, "_structure/*.py", "_records/spectra.py")
_MAP_ACCURACY = 0.05


def case_tasks(case: FoundationCase) -> dict[str, Task]:
    soil: Any = case.soil.profile.to_data()
    tasks: dict[str, Task] = {}
    if case.equivalent_linear:
        records = [
            (motion.horizontal, motion.scale, at) for motion, at in zip(case.motions, case.outcrops, strict=True)
        ]
        options = case.equivalent_linear.to_data(case.soil.profile)
        soil = tasks["soil"] = _task("site", "softening:softened", (), soil=soil, records=records, **options).costing(
            Work(1 + len(records), 300)
        )
    solved = _solved(case, soil, case.site_plan)
    tasks |= {name: solved[name] for name in ("impedance", "cells") if name in solved}
    tasks |= _group_and_waves(case, soil, solved)
    if case.receivers:
        tasks["ground"] = _ground(case, soil, np.array(case.receivers), case.scale.hz, case.accuracy)
        points, shown = case.map_points()
        tasks["ground_map"] = _ground(case, soil, points[shown], [case.map_frequency], _MAP_ACCURACY)
    if case.structure or case.springs:
        tasks |= _building(case, soil, solved["rigid"])
    return tasks


def band_task(
    soil: Any, profile: Profile, layout: Layout, contact: str, method: str, top: float | None, accuracy: float
) -> Task:
    options = {"contact": contact, "method": method, "top": top, "accuracy": accuracy}
    task = _task("impedance", "building.stages:band", soil=soil, footings=layout.about_first().to_data(), **options)
    work = solving(profile, layout, BAND_SAMPLES, top or usual_top(profile, layout), accuracy)
    return task.costing(Work(1 + 3 * work.seconds, work.megabytes))


def _solved(case: FoundationCase, soil: Any, footings: Layout) -> dict[str, Task]:
    layout = footings.about_first()
    shared: dict[str, Any] = {"footings": layout.to_data()}
    if layout.is_embedded:
        rigid = _task(
            "flexibility", "embedded:rigid_flexibility", soil=soil, hz=case.scale.hz, accuracy=case.accuracy, **shared
        )
    else:
        shared |= {"contact": case.contact, "green": _green(case, soil, layout, case.scale.hz, [])}
        rigid = _task("flexibility", "stiffness:rigid_flexibility", accuracy=case.accuracy, **shared)
    rigid = rigid.costing(_work(case, layout, case.scale.hz))
    if case.mesh is None:
        return {"rigid": rigid, "impedance": _task("impedance", "stiffness:impedance", rigid=rigid)}
    cells = _task("flexibility", "stiffness:mesh_flexibility", counts=case.mesh.cells, **shared)
    size = 16 * (3 * math.prod(case.mesh.cells) * len(layout.footings)) ** 2 * (1 + len(case.scale.hz))
    cells = cells.costing(Work(size * 3e-8, 4 * size / 1e6, size))
    return {
        "rigid": rigid,
        "cells": cells,
        "impedance": _task("impedance", "stiffness:mesh_impedance", cells=cells, rigid=rigid).costing(cells.work),
    }


def _work(case: FoundationCase, layout: Layout, hz: list[float]) -> Work:
    return solving(case.soil.profile, layout, len(hz), hz[-1], case.accuracy)


def _green(
    case: FoundationCase, soil: Any, layout: Layout, hz: list[float], further: list[tuple[float, float]]
) -> Task:
    needed = [(0.0, layout.body_reach), *layout.separations(), *further]
    return case.green_task(
        "tabulated", soil=soil, hz=hz, spans=shared_spans(case.soil.profile, 2 * math.pi * hz[-1], needed, case.method)
    )


def _group_and_waves(case: FoundationCase, soil: Any, solved: dict[str, Task]) -> dict[str, Task]:
    layout, tasks = case.site_plan, {}
    if case.is_group:
        kinds = [replace(footing, position=(0.0, 0.0)) for footing in layout.footings]
        distinct = list(dict.fromkeys(kinds))
        alone = [_solved(case, soil, Layout((footing,))) for footing in distinct]
        tasks["interaction"] = _task(
            "interaction",
            "interaction:factors",
            soil=soil,
            footings=layout.about_first().to_data(),
            kinds=[distinct.index(kind) for kind in kinds],
            group=solved["impedance"],
            **{f"alone_{kind}": each["impedance"] for kind, each in enumerate(alone)},
        )
        if case.interaction == "dobry_gazetas":
            solved = alone[0]
    shared: dict[str, Any] = {"rigid": solved["rigid"], "soil": soil, "footings": layout.to_data()}
    if not layout.is_embedded:
        shared |= {"in_top_soil": case.free_field == "half_space", "is_estimate": case.interaction == "dobry_gazetas"}
        shared |= {"mesh": solved["impedance"]} if case.mesh else {}
    for index, wave in enumerate(case.waves):
        function = "embedded:input_motion" if layout.is_embedded else "motion:input_motion"
        tasks[f"wave_{index}"] = _task("motion", function, wave=wave.model_dump(), **shared)
    return tasks


def _ground(case: FoundationCase, soil: Any, points: Any, hz: list[float], accuracy: float) -> Task:
    layout = case.site_plan.about_first()
    receivers = Receivers(layout, np.round(points - case.site_plan.footings[0].position, 9))
    shared: dict[str, Any] = {"footings": layout.to_data(), "points": receivers.points.tolist(), "accuracy": accuracy}
    if layout.is_embedded or not receivers.stand_clear.all():
        dug = Layout(tuple(replace(each, embedment=each.embedment or 1.0) for each in layout.footings))
        work = _work(case, dug, hz)
        return _task("motion", "receivers:by_thin_layers", soil=soil, hz=hz, **shared).costing(
            work._replace(megabytes=work.megabytes + len(points))
        )
    green, work = _green(case, soil, layout, hz, receivers.spans()), _work(case, layout, hz)
    work = work._replace(seconds=work.seconds + len(points) * (0.004 + 0.001 * len(hz)))
    return _task("motion", "receivers:by_patterns", green=green, contact=case.contact, **shared).costing(work)


def _building(case: FoundationCase, soil: Any, rigid: Task) -> dict[str, Task]:
    layout, structure = case.site_plan.about_first(), case.structure.to_data() if case.structure else None
    top = case.band_hz or (case.scale.hz[-1] if case.machine and case.scale.hz[-1] > USUAL_TOP_HZ else None)
    band = band_task(soil, case.soil.profile, layout, case.contact, case.method, top, case.accuracy)
    shared: dict[str, Any] = {"band": band, "soil": soil, "structure": structure}
    springs = case.springs.model_dump() if case.springs else {"frequency_hz": None, "fit_hz": None}
    system = _task(
        "interaction", "building.stages:system", _STRUCTURE_CODE, footings=layout.to_data(), **shared, **springs
    )
    system = system.costing(Work(0.3))
    tasks = {"band": band, "system": system}
    if structure and layout.is_embedded:
        tasks["vertical"] = _task(
            "motion", "embedded:vertical_input", rigid=rigid, soil=soil, footings=layout.to_data()
        )
    for motion, is_outcrop in zip(case.motions, case.outcrops, strict=True) if structure else ():
        size = len(motion.horizontal.acceleration) * (60 + 4 * len(structure["masses"])) if structure else 0
        own = {"record": motion.horizontal, "scale": motion.scale, "is_outcrop": is_outcrop, "accuracy": case.accuracy}
        tasks[f"record {motion.name}"] = _task(
            "response", "building.stages:response", _STRUCTURE_CODE, system=system, **shared, **own
        ).costing(Work(0.3 + 2e-6 * size, 200 + size / 500, 2 * size))
    return tasks


def _task(stage: str, function: str, code: tuple[str, ...] = _CODE, /, **arguments: Any) -> Task:
    return Task.calling(stage, f"ssi_models._foundation.study.{function}", code, arguments)
