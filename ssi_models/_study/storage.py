"""Results on disk: netCDF with complex values in two parts and checksums, never left half written.

netCDF4 is used directly, because xarray's own reader and writer took longer than solving a site.
"""

import errno
import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any
from uuid import uuid4

from ssi_models._errors import InputError

if TYPE_CHECKING:
    import xarray as xr

FORMAT_VERSION = 1
UNFINISHED = ".*.unfinished"

_NEXT_TO_NOTHING = 2_000_000  # bytes


def is_full(folder: Path) -> bool:
    return shutil.disk_usage(folder).free < _NEXT_TO_NOTHING


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path, and move it into place once it is whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(UNFINISHED.replace("*", uuid4().hex))
    try:
        yield temporary
        with temporary.open("rb+") as file:
            os.fsync(file.fileno())
        temporary.replace(path)
    except (RuntimeError, PermissionError):
        if is_full(path.parent):  # netCDF calls that an HDF error, or a denied permission
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(path)) from None
        raise
    finally:
        temporary.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as temporary:
        temporary.write_text(text, encoding="utf-8")


class ResultFile:
    """A file that is being written. It has the variables of `layout`, which need hold no values of their own."""

    def __init__(self, file: Any, layout: "xr.Dataset", leading: tuple[str, ...]) -> None:
        self._file = file
        for name, size in layout.sizes.items():
            file.createDimension(name, size)
        for name, variable in layout.variables.items():
            is_numeric = variable.dtype.kind not in "OUT"
            chunks = [1 if dim in leading else max(size, 1) for dim, size in variable.sizes.items()]
            is_checked = is_numeric and not set(variable.dims) <= set(leading)
            for part in (f"{name}_re", f"{name}_im") if variable.dtype.kind == "c" else (name,):
                kind = variable.values.real.dtype if is_numeric else str
                options = {"fletcher32": True, "chunksizes": chunks, "chunk_cache": 1} if is_checked else {}
                file.createVariable(part, kind, variable.dims, **options).setncatts(variable.attrs)
        attached = " ".join(str(name) for name in layout.coords if name not in layout.dims)
        file.setncatts(layout.attrs | {"format_version": FORMAT_VERSION, "time_convention": "exp(+i omega t)"})
        file.setncatts({"coordinates": attached} if attached else {})
        file.set_auto_maskandscale(False)

    def put(self, name: object, values: Any, place: Any = ...) -> None:
        if values.dtype.kind == "c":
            self._file[f"{name}_re"][place], self._file[f"{name}_im"][place] = values.real, values.imag
        elif values.dtype.kind in "OUT":
            self._file.variables[name][place] = values.astype(object) if values.ndim else str(values)
        elif values.size:
            self._file.variables[name][place] = values


@contextmanager
def result_file(path: Path, layout: "xr.Dataset", leading: tuple[str, ...] = ()) -> Iterator[ResultFile]:
    """It may be written a piece at a time along the `leading` dimensions."""
    import netCDF4

    with replacing(path) as temporary, netCDF4.Dataset(temporary, "w") as file:
        yield ResultFile(file, layout, leading)


def write_result(result: "xr.Dataset", path: Path) -> None:
    with result_file(path, result) as file:
        for name, variable in result.variables.items():
            file.put(name, variable.values)


def open_result(path: str | os.PathLike[str]) -> "xr.Dataset":
    """Read a stored result into memory, joining each `x_re` and `x_im` into a complex `x`."""
    return open_part(path, {})


def open_part(path: str | os.PathLike[str], places: Mapping[str, int]) -> "xr.Dataset":
    """At one place along each of some dimensions. Where the file has `sweep.NAME`, that is what NAME means."""
    import netCDF4
    import xarray as xr

    try:
        with netCDF4.Dataset(path) as file:
            file.set_auto_maskandscale(False)
            attrs = dict(file.__dict__)
            _check_version(path, attrs.get("format_version"))
            places = {f"sweep.{dim}" if f"sweep.{dim}" in file.dimensions else dim: at for dim, at in places.items()}
            variables = {name: _read(each, places) for name, each in file.variables.items() if name not in places}
    except (FileNotFoundError, InputError):
        raise
    except (OSError, RuntimeError, AttributeError, KeyError, UnicodeError):
        raise InputError(f"{path}: this is damaged, or not netCDF. Delete it and run its study again.") from None
    attached = set(attrs.pop("coordinates", "").split())
    joined, coordinates = {}, {}
    for name, (dims, values, own) in variables.items():
        if name in attached or dims == (name,):
            coordinates[name] = (dims, values, own)
        elif name.endswith("_re"):
            joined[name[:-3]] = (dims, values + 1j * variables[f"{name[:-3]}_im"][1], own)
        elif not name.endswith("_im"):
            joined[name] = (dims, values, own)
    return xr.Dataset(joined, coordinates, attrs)


def _check_version(path: object, version: int | None) -> None:
    if version is None:
        raise InputError(f"{path}: this is not a result of ssi-models. Open it with xarray.")
    if version > FORMAT_VERSION:
        raise InputError(f"{path}: a newer ssi-models wrote this (format {version}). Upgrade to open it.")


def _read(variable: Any, places: Mapping[str, int]) -> tuple[tuple[str, ...], Any, dict[str, Any]]:
    import numpy as np

    dims = variable.dimensions
    values = np.asarray(variable[tuple(places.get(dim, slice(None)) for dim in dims) or ...])
    return (
        tuple(dim for dim in dims if dim not in places),
        values.astype(str) if values.dtype.kind == "O" else values,
        variable.__dict__,
    )
