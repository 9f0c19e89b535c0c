"""The cached results that a foundation study stands for."""

import math
from typing import Any

from ssi_models._foundation.layout import Footing, Layout
from ssi_models._foundation.study.schema import FoundationCase
from ssi_models._green.table import shared_spans
from ssi_models._study.task import Task

_CODE = ("_foundation/*.py", "_foundation/study/stored.py", "_green/*.py", "_green/study/stages.py")


def case_tasks(case: FoundationCase) -> dict[str, Task]:
    layout = case.site_plan
    solved = _solved(case, layout)
    tasks: dict[str, Task] = {name: solved[name] for name in ("impedance", "cells") if name in solved}
    if case.is_group:
        shapes = list(dict.fromkeys(footing.shape for footing in layout.footings))
        alone = [_solved(case, Layout((Footing(shape),))) for shape in shapes]
        inputs = {
            "soil": case.soil.profile.to_data()[:1],
            "footings": layout.about_first().to_data(),
            "kinds": [shapes.index(footing.shape) for footing in layout.footings],
        }
        needs = {f"alone_{kind}": each["impedance"] for kind, each in enumerate(alone)}
        tasks["interaction"] = _task("interaction", "interaction:factors", inputs, group=solved["impedance"], **needs)
        if case.interaction == "dobry_gazetas":
            solved = alone[0]
    needs = {"rigid": solved["rigid"]} | ({"mesh": solved["impedance"]} if case.mesh else {})
    for index, wave in enumerate(case.waves):
        inputs = {"soil": case.wave_site.to_data(), "footings": layout.to_data(), "wave": wave.model_dump()}
        inputs["estimate_from"] = case.soil.profile.to_data()[:1] if case.interaction == "dobry_gazetas" else None
        tasks[f"wave_{index}"] = _task("motion", "motion:input_motion", inputs, **needs)
    return tasks


def _solved(case: FoundationCase, footings: Layout) -> dict[str, Task]:
    layout = footings.about_first()
    needed = [(0.0, layout.body_reach), *layout.separations()]
    spans = shared_spans(case.soil.profile, 2 * math.pi * case.scale.hz[-1], needed, case.method)
    green = case.green_task("tabulated", spans=spans)
    inputs = {"footings": layout.to_data(), "contact": case.contact}
    rigid = _task("flexibility", "stiffness:rigid_flexibility", inputs | {"accuracy": case.accuracy}, green=green)
    if case.mesh is None:
        return {"rigid": rigid, "impedance": _task("impedance", "stiffness:impedance", {}, rigid=rigid)}
    cells = _task("flexibility", "stiffness:mesh_flexibility", inputs | {"counts": case.mesh.cells}, green=green)
    impedance = _task("impedance", "stiffness:mesh_impedance", {}, cells=cells, rigid=rigid)
    return {"rigid": rigid, "cells": cells, "impedance": impedance}


def _task(stage: str, function: str, inputs: dict[str, Any], **needs: Task) -> Task:
    return Task(stage, f"ssi_models._foundation.study.{function}", inputs, _CODE, needs)
