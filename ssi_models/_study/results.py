"""The tables of all cases, joined along the swept keys."""

import json
from collections.abc import Callable, Hashable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from ssi_models._numerics.arrays import Reals
from ssi_models._study.case import Case
from ssi_models._study.fields import significant, unit_of
from ssi_models._study.storage import open_part
from ssi_models._study.study import Study
from ssi_models._study.task import Task
from ssi_models._version import __version__

Tables = Mapping[str, xr.Dataset]
TablesOf = Callable[[int], Tables]  # by the number of a case


def case_tables(study: Study[Case], fetch: Callable[[Task], xr.Dataset]) -> Iterator[Tables]:
    for case in study.cases:
        yield study.part("tables").tables(case, {name: fetch(task) for name, task in case.tasks().items()})


def _column_name(path: str, table: xr.Dataset) -> str:
    """The dotted key, unless the table has a column of that name already."""
    return f"sweep.{path}" if path in table.variables or path in table.dims else path


def swept_columns(study: Study[Case], case: int, table: xr.Dataset) -> dict[str, Any]:
    return {_column_name(path, table): value for path, value in study.swept(case).items()}


def provenance(study: Study[Case]) -> dict[str, str]:
    return {
        "inputs": json.dumps(study.inputs, ensure_ascii=False),
        "input_checksums": json.dumps(study.checksums, ensure_ascii=False),
        "ssi_models_version": __version__,
    }


class Joining:
    """Gives one table of all cases a dimension for each axis. Where their own coordinates differ, the gaps are NaN."""

    def __init__(self, study: Study[Case]) -> None:
        self._study = study
        self._labels: dict[Hashable, dict[Any, None]] = {}
        self._first = xr.Dataset()
        self._uneven: set[Hashable] = set()

    def add(self, table: xr.Dataset) -> None:
        if not self._first:
            self._first = table
        for name, index in table.indexes.items():
            if name not in self._labels or not index.equals(self._first.indexes[name]):
                self._uneven |= {name} & self._labels.keys()
                self._labels.setdefault(name, {}).update(dict.fromkeys(index))

    @property
    def dimensions(self) -> tuple[str, ...]:
        return tuple(_column_name(axis.path, self._first) for axis in self._study.axes)

    @property
    def own_variables(self) -> list[Hashable]:
        """Those that each case has its own values of."""
        return [name for name in self._first.variables if name not in self._first.indexes]

    def aligned(self, table: xr.Dataset) -> xr.Dataset:
        if not self._uneven:
            return table
        unions = {name: list(self._labels[name]) for name in self._uneven}
        unions = {name: each if isinstance(each[0], str) else sorted(each) for name, each in unions.items()}
        text = {name: "" for name, variable in table.variables.items() if variable.dtype.kind in "OUT"}
        return table.reindex(unions, fill_value=text)

    def layout(self) -> xr.Dataset:
        """The joined table, with the first case's values standing for all."""
        study, first = self._study, self.aligned(self._first)
        swept = {
            _column_name(path, first): (dim, labels, {"units": unit_of(path)})
            for dim, axis in zip(self.dimensions, study.axes, strict=True)
            for path, labels in axis.columns.items()
        }
        result = xr.Dataset(coords=swept).assign_coords({name: first[name].variable.copy() for name in first.indexes})
        for name in self._uneven:
            result[name].attrs["has_gaps"] = 1
        for name in self.own_variables:
            own = first.variables[name]
            result[name] = (
                (*self.dimensions, *own.dims),
                np.broadcast_to(own.values, study.shape + own.shape),
                own.attrs,
            )
        return result.set_coords(list(first.coords)).assign_attrs(first.attrs | provenance(study))


def joined(study: Study[Case], tables: list[xr.Dataset]) -> xr.Dataset:
    joining = Joining(study)
    for table in tables:
        joining.add(table)
    result, tables = joining.layout(), [joining.aligned(table) for table in tables]
    for name in joining.own_variables:
        result.variables[name].values = np.stack([table.variables[name].values for table in tables]).reshape(
            result[name].shape
        )
    return result


def one_case(study: Study[Case], path: Path, case: int) -> xr.Dataset:
    """From a joined table's file, as it was before joining."""
    places = np.unravel_index(case, study.shape)
    table = open_part(path, {axis.path: int(place) for axis, place in zip(study.axes, places, strict=True)})
    members = [
        name
        for axis in study.axes
        if axis.block
        for path in axis.members
        for name in [f"sweep.{path}" if f"sweep.{path}" in table else path]
    ]
    table = table.drop_vars(members, errors="ignore")
    for dim in [dim for dim in table.indexes if table[dim].attrs.get("has_gaps")]:
        subset = [name for name, each in table.items() if dim in each.dims and each.dtype.kind in "fc"]
        table = table.dropna(dim, how="all", subset=subset)
    return table


def missed_accuracy(case: Case, tables: Tables) -> list[str]:
    """A sentence for each table whose `error` is above what the case asks for."""
    messages = []
    for name, table in tables.items():
        if "error" not in table or table.variables["error"].attrs.keys() & {"fixed_mesh", "repeats"}:
            continue
        if not (table.variables["error"].values > case.accuracy).any():
            continue
        error = table["error"]
        missed = error > case.accuracy
        where = ""
        if "frequency_hz" in error.coords:
            hz = np.unique(error["frequency_hz"].broadcast_like(error).to_numpy()[missed.to_numpy()])
            where = f" at {frequency_span(hz)}"
        elif dim := next((dim for dim in ("record", "load") if dim in error.dims), None):
            labels = error[dim].to_numpy()[missed.any([other for other in error.dims if other != dim]).to_numpy()]
            where = f" for {', '.join(labels[:10])}"
        messages.append(
            f"The {name} table missed the accuracy of {percent(case.accuracy)}{where}: "
            f"its error is up to {percent(float(error.max()))}. See its `error` column."
        )
    return messages


def frequency_span(hz: Reals) -> str:
    return (f"{len(hz)} frequencies from {hz[0]:.4g} to " if len(hz) > 1 else "") + f"{hz[-1]:.4g} Hz"


def percent(fraction: float) -> str:
    return f"{significant(100 * fraction, 2):g}%"


def result_warnings(study: Study[Case], case: int, tables: Tables) -> list[str]:
    found = missed_accuracy(study.cases[case], tables) + study.part("tables").doubts(study.cases[case], tables)
    return [f"{study.label(case)}: {message}" if study.axes else message for message in found]
