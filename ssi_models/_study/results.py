"""The tables of all cases, joined along the swept keys."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping

import numpy as np
import xarray as xr

from ssi_models._numerics.arrays import Reals
from ssi_models._study.case import Case
from ssi_models._study.fields import significant, unit_of
from ssi_models._study.study import Study
from ssi_models._study.task import Task
from ssi_models._version import __version__

Tables = Mapping[str, xr.Dataset]
TablesOf = Callable[[int], Tables]  # by the number of a case


def case_tables(study: Study[Case], fetch: Callable[[Task], xr.Dataset]) -> Iterator[Tables]:
    for case in study.cases:
        yield study.part("tables").tables(case, {name: fetch(task) for name, task in case.tasks().items()})


def swept_names(study: Study[Case], taken: Iterable[object]) -> list[str]:
    """The dimensions' names: the dotted keys, unless the table has a column of that name already."""
    own = set(taken)
    return [f"sweep.{axis.path}" if axis.path in own else axis.path for axis in study.axes]


def joined(study: Study[Case], tables: list[xr.Dataset]) -> xr.Dataset:
    """One dimension for each swept key. Where the cases' own coordinates differ, the gaps are NaN."""
    tables = _aligned(tables)
    first = tables[0]
    names = swept_names(study, first.variables)
    result = xr.Dataset(
        coords={
            name: (name, axis.labels, {"units": unit_of(axis.path)})
            for name, axis in zip(names, study.axes, strict=True)
        }
    ).assign_coords({name: first[name].variable for name in first.indexes})
    for name, variable in first.variables.items():
        if name not in first.indexes:
            values = np.stack([table.variables[name].values for table in tables])
            result[name] = (
                (*names, *variable.dims),
                values.reshape(study.shape + variable.shape),
                variable.attrs,
            )
    return result.set_coords(list(first.coords)).assign_attrs(
        first.attrs,
        inputs=json.dumps(study.inputs, ensure_ascii=False),
        input_checksums=json.dumps(study.checksums, ensure_ascii=False),
        ssi_models_version=__version__,
    )


def one_case(study: Study[Case], table: xr.Dataset, case: int) -> xr.Dataset:
    """Undo `joined`."""
    names = [f"sweep.{axis.path}" if f"sweep.{axis.path}" in table.dims else axis.path for axis in study.axes]
    table = table.isel(dict(zip(names, np.unravel_index(case, study.shape), strict=True)), drop=True)
    for dim in [dim for dim in table.indexes if table[dim].attrs.get("has_gaps")]:
        table = table.dropna(
            dim,
            how="all",
            subset=[name for name, each in table.items() if dim in each.dims and each.dtype.kind in "fc"],
        )
    return table


def _aligned(tables: list[xr.Dataset]) -> list[xr.Dataset]:
    for name, first in tables[0].indexes.items():
        if not all(table.indexes[name].equals(first) for table in tables):
            labels = first.append([table.indexes[name] for table in tables]).unique()
            union = list(labels) if isinstance(labels[0], str) else np.sort(labels)
            text = {key: "" for key, variable in tables[0].variables.items() if variable.dtype.kind in "OUT"}
            tables = [table.reindex({name: union}, fill_value=text) for table in tables]
            tables[0][name].attrs["has_gaps"] = 1
    return tables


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
