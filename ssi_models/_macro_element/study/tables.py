"""The tables of `model: macro_element`."""

from typing import Any

import numpy as np
import xarray as xr

from ssi_models._macro_element.study.schema import MacroCase
from ssi_models._macro_element.study.stages import on_site
from ssi_models._macro_element.system import HISTORIES
from ssi_models._records.spectra import MEASURES
from ssi_models._study.histories import history_table
from ssi_models._study.results import Tables
from ssi_models._study.spread import Measure

WITHOUT_CSV = ("history", "spectra")

_UNITS = {"_m_s2": "m/s2", "_n_m": "N m", "_m": "m", "_rad": "rad", "_n": "N", "_j": "J", "_s": "s", "": "1"}
_PERIODS = (0.02, 10.0)  # of the soil-structure system, beyond which its units are in doubt
_NEAR_TIP = 0.95
_STILL_SWINGING = 0.25  # of the peak rotation
_CAUSES = {
    "overturned": "the structure overturned: its centre of gravity passed the footing's edge",
    "lost contact": "the footing lost contact with the soil",
    "flow rule failed": "no plastic flow kept the forces on the surface (change the flow rule's constants)",
    "not converged": "the iteration did not converge, even at the smallest step",
}


def tables(case: MacroCase, results: Tables) -> Tables:
    site, results = results.get(""), {motion.name: results[motion.name] for motion in case.motions}
    runs = list(results.values())
    record = {"record": ("record", list(results), {"units": "1"})}
    values = np.array([run.variables["summary"].values for run in runs]).T
    columns: dict[str, Any] = {
        "pga_m_s2": [motion.pga for motion in case.motions],
        "factor_of_safety": [case.factor_of_safety] * len(runs),
        **dict(zip(runs[0]["summary"].attrs["columns"].split(), values, strict=True)),
        "status": [run.attrs["status"] for run in runs],
        "origin": ["synthetic" if motion.horizontal.format == "synthetic" else "recorded" for motion in case.motions],
    }
    summary = {name: ("record", column, {"units": _unit(name)}) for name, column in columns.items()}
    spectra = np.array([run.variables["spectra"].values for run in runs])
    found = {
        "summary": xr.Dataset(summary, record),
        "spectra": xr.Dataset(
            {
                name: (("record", "signal", "period_s"), spectra[:, :, index], {"units": unit})
                for index, (name, unit) in enumerate(MEASURES.items())
            },
            {
                **record,
                "signal": ("signal", ["ground", "mass"], {"units": "1"}),
                "period_s": runs[0].variables["period_s"],
            },
        ),
    }
    if site is not None:
        found["springs"] = site.drop_attrs(deep=False)
    if case.kept:
        found["history"] = history_table(results, {name: HISTORIES[name] for name in case.kept})
    return found


def measures(case: MacroCase, tables: Tables) -> list[Measure]:
    """Each is the mean over the records, and NaN if a run failed."""
    columns = {"settlement_m": "Settlement", "peak_rotation_rad": "Peak rotation", "peak_sliding_m": "Peak sliding"}
    return [
        Measure(title, _unit(name), tables["summary"].variables[name].values.mean()) for name, title in columns.items()
    ]


def doubts(case: MacroCase, tables: Tables) -> list[str]:
    summary = tables["summary"].variables
    found = [
        f"{name}: at {time:.2f} s {_CAUSES[status]}. The run ends there, and has no results in the summary."
        for name, status, time in zip(
            *(summary[column].values for column in ("record", "status", "failure_time_s")), strict=True
        )
        if status != "ok"
    ]
    found += [
        f"{name}: the vertical force reached {load / case.footing.capacity:.0%} of the bearing capacity. At "
        "the surface's tip the plastic flow has no one direction, and the error may be several times its estimate."
        for name, load in zip(summary["record"].values, summary["peak_vertical_force_n"].values, strict=True)
        if load > _NEAR_TIP * case.footing.capacity
    ]
    swinging = summary["final_swing_rad"].values > _STILL_SWINGING * summary["peak_rotation_rad"].values
    if names := list(summary["record"].values[swinging]):
        found.append(
            f"{', '.join(names[:5])}{' and more' * (len(names) > 5)}: the structure still swings when the record ends, "
            "so the residual values include vibration (see `final_swing_rad`). Pad the record with zeros."
        )
    if "springs" in tables and (tables["springs"]["at_hz"] > tables["springs"]["solved_to_hz"]).any():
        found.append(
            "The footing vibrates faster than its soil was solved for. Give its springs and dashpots yourself."
        )
    if not _PERIODS[0] <= (period := on_site(case.system, tables.get("springs")).period) <= _PERIODS[1]:
        found.append(f"The system's period is {period:.3g} s. Check that masses are in kg and springs in N.")
    return found


def _unit(column: str) -> str:
    return next(unit for ending, unit in _UNITS.items() if column.endswith(ending))
