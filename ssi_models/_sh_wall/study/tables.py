"""The tables of `model: sh_wall`."""

import xarray as xr

from ssi_models._sh_wall.history import HISTORIES
from ssi_models._sh_wall.study.schema import WallCase
from ssi_models._study.fields import unit_of
from ssi_models._study.histories import history_table
from ssi_models._study.results import Tables

WITHOUT_CSV = ("history",)


def tables(case: WallCase, results: Tables) -> Tables:
    names = {f"grid_{axis}": path for axis, path in enumerate(case.grid)} | {"a0": case.scale.dimension}
    grid = {path: (path, values, {"units": unit_of(path)}) for path, values in case.grid.items()}
    harmonic = results[""].rename(names).assign_coords({**grid, **case.scale.coordinates}).drop_attrs(deep=False)
    found = {str(name): harmonic[[name]] for name in harmonic.data_vars}
    if runs := {motion.name: results[motion.name] for motion in case.motions}:
        history = found["history"] = history_table(runs, HISTORIES)
        summary = xr.Dataset(coords={"record": history["record"]})
        for name, unit in HISTORIES.items():
            column = f"peak_{name}_{unit.lower().replace('n/m', 'n_per_m').replace('/', '_')}"
            summary[column] = ("record", abs(history[name]).max("sample").to_numpy().astype(float), {"units": unit})
        found["summary"] = summary.assign(
            error=("record", [float(run["error"]) for run in runs.values()], {"units": "1"})
        )
    return found


def doubts(case: WallCase, tables: Tables) -> list[str]:
    return []
