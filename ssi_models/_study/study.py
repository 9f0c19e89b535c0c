"""A study, read and checked: its cases, and all that the report says about its inputs."""

import math
import os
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
from ssi_models._study.fields import Problem, Reading, explain, shown, suggestion
from ssi_models._study.sweep import Axis, combinations, read_axes
from ssi_models._study.text import decode, read_bytes
from ssi_models._study.yaml_reader import Document, Key, read_yaml

_MOST_MESSAGES = 8
_MOST_CASES = 100_000

C = TypeVar("C", bound=Case, covariant=True)


@dataclass(frozen=True)
class Study(Generic[C]):
    path: Path | None
    source: Path | None  # the same file, from any folder
    text: str
    inputs: dict[str, Any]
    axes: list[Axis]
    cases: list[C]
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
        return tuple(len(axis.values) for axis in self.axes)

    def swept(self, case: int) -> dict[str, Any]:
        position = np.unravel_index(case, self.shape)
        return {axis.path: axis.labels[index] for axis, index in zip(self.axes, position, strict=True)}

    def label(self, case: int, axes: slice = slice(None)) -> str:
        return ", ".join(
            f"{path} = {value if isinstance(value, str) else format(value, '.6g')}"
            for path, value in list(self.swept(case).items())[axes]
        )

    def part(self, module: str) -> ModuleType:
        """The model's `tables`, `figures` or `page`."""
        return import_module(f"{MODELS[self.cases[0].model].package}.{module}")


def read_study(path: Path) -> Study[Case]:
    text = decode(read_bytes(path), path)
    return build_study(read_yaml(text, path), text)


def read_studies(paths: list[Path]) -> list[Study[Case]]:
    """Read each file once, and report the faults of all of them together."""
    studies, faults = [], []
    for path in {os.path.abspath(path): path for path in paths}.values():  # noqa: PTH100 (links keep their names)
        try:
            studies.append(read_study(path))
        except InputError as error:
            faults.append(str(error))
    if faults:
        raise InputError("\n".join(faults))
    return studies


def build_study(document: Document, text: str = "") -> Study[Case]:
    data = document.data
    if not isinstance(data, dict):
        raise InputError(f"{document.place(())}a study is keys and values. See an example with `ssi new`.")
    reading = Reading(document.path.parent if document.path else Path())
    axes: list[Axis] = []
    try:
        schema = _schema(data)
        axes = read_axes(data.get("sweep"))
        axes, cases = _cases(schema, schema.written_out(data) | {"sweep": None}, axes, reading)
        _check_together(cases)
    except Problem as problem:
        raise InputError(document.place(problem.key) + str(problem)) from None
    except ValidationError as error:
        faults = [explain(fault) for fault in error.errors()[:_MOST_MESSAGES]]
        messages = [document.place(_as_written(key, axes, document)) + message for key, message in faults]
        raise InputError("\n".join(messages)) from None
    inputs = {name: value for name, value in data.items() if name != "title"}
    source = document.path.resolve() if document.path else None
    return Study(document.path, source, text, inputs, axes, cases, list(reading.warnings), reading.checksums)


def _cases(
    schema: type[Case], data: dict[str, Any], axes: list[Axis], reading: Reading
) -> tuple[list[Axis], list[Case]]:
    """The axes that make cases, and those cases. Of an array key only the extremes are checked."""
    array_keys = schema.array_keys(data)
    arrays = [axis for axis in axes if axis.path in array_keys and not isinstance(axis.labels[0], str)]
    axes = [axis for axis in axes if axis not in arrays]
    if (count := math.prod(len(axis.values) for axis in axes)) > _MOST_CASES:
        raise Problem(f"{count} combinations are more than {_MOST_CASES}. Sweep fewer values.", "sweep")
    extremes = [Axis(axis.path, sorted({min(axis.values), max(axis.values)})) for axis in arrays]
    grid = {axis.path: [float(value) for value in axis.values] for axis in arrays}
    corners = math.prod(len(axis.values) for axis in extremes)
    checked = [schema.model_validate(values, context=reading) for values in combinations(data, axes + extremes)]
    return axes, [case.on_grid(grid) for case in checked[::corners]]


def _schema(data: dict[str, Any]) -> type[Case]:
    if "model" not in data:
        for name in data:
            if "`" in suggestion(name, ["model"]):
                raise Problem("unknown key. Did you mean `model`?", name)
        raise Problem(f"this key is missing. Add it: the models are {', '.join(MODELS)}.", "model")
    if not isinstance(data["model"], str) or data["model"] not in MODELS:
        raise Problem(f"{shown(data['model'])} is unknown. {suggestion(data['model'], MODELS)}", "model")
    return schema_of(data["model"])


def _check_together(cases: list[Case]) -> None:
    first = cases[0].layout()
    for case in cases:
        case.check_sweep(len(cases))
        for what, value in case.layout().items():
            if value != first[what]:
                raise Problem(f"the cases differ in {what}, so they cannot share a table. Write two studies.", "sweep")


def _as_written(key: Key, axes: list[Axis], document: Document) -> Key:
    """A fault in a swept value, or in the dotted key that leads to it, belongs to the sweep."""
    for axis in sorted(axes, key=lambda axis: -len(axis.path)):
        parts = tuple(axis.path.split("."))
        if key[: len(parts)] == parts or (key and parts[: len(key)] == key and key not in document.lines):
            return ("sweep", axis.path, *key[len(parts) :])
    return key
