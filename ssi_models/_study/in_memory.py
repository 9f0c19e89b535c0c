"""Compute a study in this process, with no cache on disk."""

import os
import warnings
from collections import OrderedDict
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import xarray as xr
from threadpoolctl import threadpool_limits

from ssi_models._errors import InputError, StudyWarning
from ssi_models._study.results import case_tables, joined, result_warnings
from ssi_models._study.study import build_study
from ssi_models._study.task import Task
from ssi_models._study.yaml_reader import Document

Keys = Mapping[str, Any]

_RESULTS_KEPT = 32


def compute(
    model: str, keys: Keys, wanted: list[str] | dict[str, dict[str, str]], needs: str = "", **code: Any
) -> xr.Dataset:
    """The wanted tables, as far as the study has them, in one dataset.

    A mapping gives new names for each table's variables. `needs` says what the first table takes, if it is required.
    `code` holds the user's own functions, which go to the `response` stage.
    """
    given = {name: _plain(value) for name, value in keys.items() if value is not None and name not in code}
    study = build_study(Document({"model": model, **given}))
    recent: OrderedDict[str, xr.Dataset] = OrderedDict()

    # Time histories release the interpreter's lock, so they run side by side.
    tasks = (task for case in study.cases for task in case.tasks().values())
    runs = {task.key: task for task in tasks if task.stage == "response" and not task.needs}
    with ThreadPoolExecutor(1 if any(code.values()) else os.cpu_count()) as pool:
        finished = dict(zip(runs, pool.map(lambda task: task.run(code), runs.values()), strict=True))

    def fetch(task: Task) -> xr.Dataset:
        if task.key in finished:
            return finished[task.key]
        if task.key not in recent:
            needs = {name: fetch(need) for name, need in task.needs.items()}
            recent[task.key] = task.run(needs | code if task.stage == "response" else needs)
            if len(recent) > _RESULTS_KEPT:
                recent.popitem(last=False)
        recent.move_to_end(task.key)
        return recent[task.key]

    # The matrices are small, and threads would spend longer waiting than working.
    cases, doubts = [], []
    renamed = wanted if isinstance(wanted, dict) else {name: {} for name in wanted}
    with threadpool_limits(1):
        for index, tables in enumerate(case_tables(study, fetch)):
            if needs and (first := next(iter(wanted))) not in tables:
                raise InputError(f"there is no {first} to compute. Give {needs}.")
            cases.append({name: tables[name].rename(renamed[name]) for name in wanted if name in tables})
            doubts += result_warnings(study, index, tables)
    for message in study.warnings + doubts:
        warnings.warn(message, StudyWarning, stacklevel=3)
    return joined(study, [xr.merge(tables.values(), compat="override", join="exact") for tables in cases])


def _plain(value: Any) -> Any:
    """Arrays, tuples and paths as the lists and text that a study file would give."""
    if isinstance(value, Mapping):
        return {str(name): _plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    if isinstance(value, xr.DataArray):
        value = value.to_numpy()
    if hasattr(value, "tolist"):
        return value.tolist()
    return os.fspath(value) if isinstance(value, os.PathLike) else value
