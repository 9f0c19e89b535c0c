"""Results on disk: netCDF with complex values in two parts, never left half written."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING
from uuid import uuid4

from ssi_models._errors import InputError

if TYPE_CHECKING:
    import xarray as xr

FORMAT_VERSION = 1
UNFINISHED = ".*.unfinished"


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
    finally:
        temporary.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as temporary:
        temporary.write_text(text, encoding="utf-8")


def write_result(result: "xr.Dataset", path: Path) -> None:
    stored = result.assign_attrs(format_version=FORMAT_VERSION, time_convention="exp(+i omega t)")
    for name, variable in result.data_vars.items():
        if variable.dtype.kind == "c":
            stored = stored.drop_vars([name]).assign({f"{name}_re": variable.real, f"{name}_im": variable.imag})
    with replacing(path) as temporary:
        stored.to_netcdf(temporary, engine="netcdf4")


def open_result(path: str | os.PathLike[str]) -> "xr.Dataset":
    """Read a stored result into memory, joining each `x_re` and `x_im` into a complex `x`."""
    import xarray as xr

    try:
        result = xr.load_dataset(path, engine="netcdf4", decode_timedelta=False)
    except FileNotFoundError:
        raise
    except (OSError, RuntimeError):
        raise InputError(f"{path}: this is damaged, or not netCDF. Delete it and run its study again.") from None
    version = result.attrs.get("format_version")
    if version is None:
        raise InputError(f"{path}: this is not a result of ssi-models. Open it with xarray.")
    if version > FORMAT_VERSION:
        raise InputError(f"{path}: a newer ssi-models wrote this (format {version}). Upgrade to open it.")
    for name in [str(name)[:-3] for name in result.data_vars if str(name).endswith("_re")]:
        real, imaginary = result[f"{name}_re"], result[f"{name}_im"]
        joined = real.copy(data=real.to_numpy() + 1j * imaginary.to_numpy())
        result = result.drop_vars([real.name, imaginary.name]).assign({name: joined.drop_encoding()})
    return result
