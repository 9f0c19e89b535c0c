"""A study, read and checked: its cases, and all that the report says about its inputs."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, Generic, TypeVar

import numpy as np
from pydantic import ValidationError

from ssi_models._errors import InputError
from ssi_models._models import MODELS, schema_of
from ssi_models._study.case import Case
from ssi_models._study.cases import Cases
from ssi_models._study.fields import Limits, Problem, Reading, explain, shown, suggestion
from ssi_models._study.sweep import Axis, read_axes
from ssi_models._study.text import decode, read_bytes
from ssi_models._study.yaml_reader import Document, Key, read_yaml

_MOST_MESSAGES = 8
_SAMPLED_CASES = 100
_LONGEST_LABEL = 70

C = TypeVar("C", bound=Case, covariant=True)


@dataclass(frozen=True)
class Study(Generic[C]):
    path: Path | None
    source: Path | None  # the same file, from any folder
    text: str
    inputs: dict[str, Any]
    axes: list[Axis]
    cases: Cases[C]
    checked: Sequence[int]  # the cases that were validated
    warnings: list[str]
    checksums: dict[str, str]

    @property
    def name(self) -> str:
        return self.path.stem if self.path else "study"

    @property
    def title(self) -> str:
        return self.cases[0].title or self.name

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(axis) for axis in self.axes)

    def swept(self, case: int) -> dict[str, Any]:
        position = np.unravel_index(case, self.shape)
        return {
            path: labels[i]
            for axis, i in zip(self.axes, position, strict=True)
            for path, labels in axis.columns.items()
        }

    def label(self, case: int, axes: slice = slice(None)) -> str:
        """A draw goes by its number, and so does a variant of many keys, or a value too long to read."""
        words = []
        for axis, place in list(zip(self.axes, np.unravel_index(case, self.shape), strict=True))[axes]:
            for path in axis.members if axis.path != "draw" and len(axis.members) < 3 else [axis.path]:
                text = value if isinstance(value := axis.columns[path][place], str) else format(value, ".6g")
                words.append(f"{path} = {text}" if len(text) <= _LONGEST_LABEL else f"{path} no. {place + 1}")
        return ", ".join(words)

    def part(self, module: str) -> ModuleType:
        """The model's `tables`, `figures` or `page`."""
        return import_module(f"{MODELS[self.cases[0].model].package}.{module}")


def read_study(path: Path, is_sampled: bool = False) -> Study[Case]:
    """Of a large sweep, `is_sampled` checks only some of the cases."""
    text = decode(read_bytes(path), path)
    return build_study(read_yaml(text, path), text, is_sampled)


def read_studies(paths: list[Path], is_sampled: bool = False) -> list[Study[Case]]:
    """Read each file once, and report the faults of all of them together."""
    studies, faults = [], []
    for path in {os.path.abspath(path): path for path in paths}.values():  # noqa: PTH100 (links keep their names)
        try:
            studies.append(read_study(path, is_sampled))
        except InputError as error:
            faults.append(str(error))
    if faults:
        raise InputError("\n".join(faults))
    return studies


def build_study(document: Document, text: str = "", is_sampled: bool = False) -> Study[Case]:
    data = document.data
    if not isinstance(data, dict):
        raise InputError(f"{document.place(())}a study is keys and values. See an example with `ssi new`.")
    reading = Reading(document.path.parent if document.path else Path())
    axes: list[Axis] = []
    try:
        schema = _schema(data)
        reading.limits = _limits(data)
        axes = read_axes(data.get("sweep"))
        cases = _cases(schema, schema.written_out(data) | {"sweep": None}, axes, reading)
        checked = cases.some(_SAMPLED_CASES) if is_sampled else range(len(cases))
        _check_together(cases, checked)
    except Problem as problem:
        raise InputError(document.place(problem.key) + str(problem)) from None
    except ValidationError as error:
        faults = [explain(fault) for fault in error.errors()[:_MOST_MESSAGES]]
        messages = [document.place(_as_written(key, axes, document)) + message for key, message in faults]
        raise InputError("\n".join(messages)) from None
    inputs = {name: value for name, value in data.items() if name != "title"}
    source = document.path.resolve() if document.path else None
    return Study(
        document.path, source, text, inputs, cases.axes, cases, checked, list(reading.warnings), reading.checksums
    )


def _limits(data: dict[str, Any]) -> Limits:
    try:
        return Limits.model_validate({} if data.get("limits") is None else data["limits"])
    except ValidationError as error:
        place, message = explain(error.errors()[0])
        raise Problem(message, "limits", *place) from None


def _cases(schema: type[Case], data: dict[str, Any], axes: list[Axis], reading: Reading) -> Cases[Case]:
    array_keys = schema.array_keys(data)
    arrays = [axis for axis in axes if axis.path in array_keys and not isinstance(axis.labels[0], str)]
    count = math.prod(len(axis) for axis in axes if axis not in arrays)
    reading.limits.check("cases", count, f"there are {count} combinations", "sweep")
    return Cases(schema, data, [axis for axis in axes if axis not in arrays], arrays, reading)


def _schema(data: dict[str, Any]) -> type[Case]:
    if "model" not in data:
        for name in data:
            if "`" in suggestion(name, ["model"]):
                raise Problem("unknown key. Did you mean `model`?", name)
        raise Problem(f"this key is missing. Add it: the models are {', '.join(MODELS)}.", "model")
    if not isinstance(data["model"], str) or data["model"] not in MODELS:
        raise Problem(f"{shown(data['model'])} is unknown. {suggestion(data['model'], MODELS)}", "model")
    return schema_of(data["model"])


def _check_together(cases: Cases[Case], checked: Sequence[int]) -> None:
    first = cases[0].layout()
    for case in map(cases.__getitem__, checked):
        case.check_sweep(len(cases))
        for what, value in case.layout().items():
            if value != first[what]:
                raise Problem(f"the cases differ in {what}, so they cannot share a table. Write two studies.", "sweep")


def _as_written(key: Key, axes: list[Axis], document: Document) -> Key:
    """A fault in a swept value, or in the dotted key that leads to it, belongs to the sweep."""
    for path, block in sorted(
        ((path, axis.block) for axis in axes for path in axis.members), key=lambda each: -len(each[0])
    ):
        parts = tuple(path.split("."))
        if key[: len(parts)] == parts or (key and parts[: len(key)] == key and key not in document.lines):
            return ("sweep", *block, path, *key[len(parts) :])
    return key
