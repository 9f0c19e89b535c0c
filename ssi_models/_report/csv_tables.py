"""Tables as long-format CSV: swept keys, coordinates, then values."""

from functools import lru_cache
from typing import Any

import numpy as np
import xarray as xr

from ssi_models._numerics.arrays import Numbers

_FIRST = ("frequency_hz", "a0")


def csv_text(table: xr.Dataset, swept: dict[str, Any], grid: list[str], with_header: bool) -> str:
    """One case's rows. Those without a first value are left out."""
    variables, values = table.variables, [str(name) for name in table.data_vars]
    sizes = dict(max((variables[name] for name in values), key=lambda variable: variable.ndim).sizes)
    labels = [*grid, *(name for name in _FIRST if name in variables)]
    for dim in [dim for dim in sizes if dim not in grid]:
        labels += [str(name) for name in table.coords if variables[name].dims == (dim,) and name not in _FIRST]

    def column(variable: xr.Variable, part: Numbers) -> list[str]:
        """Each value is written once, however many rows repeat it."""
        cells = xr.Variable(variable.dims, np.array(_cells(part.ravel()), object).reshape(part.shape))
        return cells.set_dims(sizes).values.ravel().tolist()

    columns: dict[str, list[str]] = {}
    for name in [*labels, *values]:
        data = variables[name].values
        parts = {"re": data.real, "im": data.imag} if data.dtype.kind == "c" else {name: data}
        columns |= {title: column(variables[name], part) for title, part in parts.items()}
    start = "".join(f"{_cells(np.array([value]))[0]}," for value in swept.values())
    present = columns["re" if "re" in columns else values[0]]
    lines = [",".join(map(_text, [*swept, *columns])) + "\n"] * with_header
    lines += [
        f"{start}{row}\n"
        for row, cell in zip(map(",".join, zip(*columns.values(), strict=True)), present, strict=True)
        if cell
    ]
    return "".join(lines)


def _cells(values: Numbers) -> list[str]:
    if values.dtype.kind in "OUT":
        return [_text(str(value)) for value in values.tolist()]
    distinct, places = np.unique(values + 0, return_inverse=True)
    text = np.array([f"{value:.10g}" if value == value else "" for value in (distinct + 0.0).tolist()], object)
    return text[places].tolist()


@lru_cache(maxsize=4096)
def _text(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    text = f"'{text}" if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text
    return '"' + text.replace('"', '""') + '"' if any(mark in text for mark in ',";\n\r\t') else text
