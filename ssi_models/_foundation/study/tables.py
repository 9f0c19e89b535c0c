"""The tables of `model: foundation`."""

import xarray as xr

from ssi_models._foundation.study.schema import FoundationCase
from ssi_models._study.results import Tables, percent

WITHOUT_CSV = ("flexibility",)


def tables(case: FoundationCase, results: Tables) -> Tables:
    solved = results["impedance"]
    impedance = solved[["impedance", "error"]]
    impedance["error"] = impedance["error"].broadcast_like(impedance["impedance"])
    static = impedance.isel(frequency_hz=0, drop=True)
    found = {"impedance": _as_asked(case, impedance), "static": static}
    if case.mesh:
        cells = results["flexibility"].assign(flexible_stiffness=solved["flexible_stiffness"])
        found["flexibility"] = _as_asked(case, cells)
    return {name: table.drop_attrs(deep=False) for name, table in found.items()}


def doubts(case: FoundationCase, tables: Tables) -> list[str]:
    if case.mesh is None or (error := float(tables["impedance"]["error"].max())) <= case.accuracy:
        return []
    return [f"The uniform mesh is up to {percent(error)} off. Remove `mesh` to reach {percent(case.accuracy)}."]


def _as_asked(case: FoundationCase, result: xr.Dataset) -> xr.Dataset:
    """On the study's own frequencies: the stages put zero before them."""
    scale = case.scale
    asked = result.isel(frequency_hz=slice(-len(scale.hz), None)).drop_vars("frequency_hz")
    if scale.dimension != "frequency_hz":
        asked = asked.rename_dims(frequency_hz=scale.dimension)
    return asked.assign_coords(scale.coordinates)
