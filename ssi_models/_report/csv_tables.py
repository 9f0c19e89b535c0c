"""Tables as long-format CSV: swept keys, coordinates, then values."""

from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from ssi_models._study.case import Case
from ssi_models._study.results import swept_names
from ssi_models._study.study import Study

_FIRST = ("frequency_hz", "a0")


def write_csv(study: Study[Case], tables: list[xr.Dataset], path: Path) -> None:
    names = swept_names(study, tables[0].variables)
    with path.open("w", encoding="utf-8", newline="") as file:
        for case, table in enumerate(tables):
            frame = _frame(table, list(study.cases[case].grid))
            for position, (name, value) in enumerate(zip(names, study.swept(case).values(), strict=True)):
                frame.insert(position, name, _as_text(value) if isinstance(value, str) else value)
            frame.to_csv(file, header=case == 0, index=False, float_format="%.10g", lineterminator="\n")


def _frame(table: xr.Dataset, grid: list[str]) -> pd.DataFrame:
    sizes = dict(max(table.data_vars.values(), key=lambda variable: variable.ndim).sizes)
    coordinates = [*grid, *(name for name in _FIRST if name in table.coords)]
    for dim in [dim for dim in sizes if dim not in grid]:
        coordinates += [str(name) for name in table.coords if table[name].dims == (dim,) and name not in _FIRST]
    columns: dict[object, object] = {}
    for name in [*coordinates, *table.data_vars]:
        variable = table.variables[name]
        if variable.dtype.kind in "OUT":
            variable = variable.copy(data=np.vectorize(_as_text, otypes=[object])(variable.values))
        values = variable.set_dims(sizes).values.ravel()
        columns |= {"re": values.real + 0.0, "im": values.imag + 0.0} if values.dtype.kind == "c" else {name: values}
    return pd.DataFrame(columns, copy=False).dropna(subset=["re" if "re" in columns else next(iter(table.data_vars))])


def _as_text(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text
