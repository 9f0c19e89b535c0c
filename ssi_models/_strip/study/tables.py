"""The tables of `model: strip`, in SI."""

from typing import Any

import numpy as np
import xarray as xr

from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._strip.shaking import harmonic_motion
from ssi_models._strip.study.schema import StripCase
from ssi_models._study.fields import significant
from ssi_models._study.histories import history_table
from ssi_models._study.results import Tables
from ssi_models._study.spread import Measure

WITHOUT_CSV = ("shaking",)
DOF_UNITS = {"ux": "m", "uz": "m", "ry": "rad"}
SHAKING = {"free_x": "m/s2", "free_z": "m/s2", "ux": "m/s2", "uz": "m/s2", "ry": "rad/s2"}

_PURE = {"units": "1"}


def tables(case: StripCase, results: Tables) -> Tables:
    found = {"history": _history(case, results)} if case.loads else {}
    if case.scale:
        found |= _harmonic(case, results)
    if case.motions:
        found |= _shaking(case, results)
    return found


def measures(case: StripCase, tables: Tables) -> list[Measure]:
    found = []
    for block in case.loads:
        peak = abs(tables["history"]["value"].sel(load=block.label, dof=block.dof)).max()
        found.append(Measure(f"Peak {block.dof} under {block.label}", DOF_UNITS[block.dof], float(peak)))
    for dof in DOF_UNITS if case.scale else ():
        own, unit = abs(tables["compliance"]["compliance"].sel(row=dof, col=dof)), "rad/N" if dof == "ry" else "m²/N"
        found.append(Measure(f"Compliance, {dof}", unit, own.to_numpy(), own[own.dims[0]].to_numpy(), str(own.dims[0])))
    for name in ("peak_ux_m_s2", "peak_uz_m_s2") if case.motions else ():
        found.append(Measure(f"Peak acceleration, {name[5:7]}", "m/s²", float(tables["summary"][name].mean())))
    return found


def doubts(case: StripCase, tables: Tables) -> list[str]:
    return []


def _lengths(case: StripCase) -> Reals:
    """What turns each dof into a displacement."""
    return np.array([1, 1, case.half_width])


def _dofs(*dims: str) -> dict[str, Any]:
    return {dim: (dim, list(DOF_UNITS), _PURE) for dim in dims}


def _waves(case: StripCase) -> dict[str, Any]:
    return {
        "wave": ("incidence", [wave.type for wave in case.waves], _PURE),
        "angle": ("incidence", np.array([wave.angle for wave in case.waves], float), {"units": "degree"}),
    }


def _history(case: StripCase, results: Tables) -> xr.Dataset:
    assert case.time
    runs = [results[f"load {block.label}"] for block in case.loads]
    sizes = [block.factor / (case.half_width if block.dof == "ry" else 1) for block in case.loads]
    values = np.array([size * run["motion"].to_numpy() for size, run in zip(sizes, runs, strict=True)])
    dims = ("load", "time_s", "dof")
    return xr.Dataset(
        {
            "value": (dims, values / _lengths(case) / case.soil.profile.top.shear_modulus + 0.0, {"units": "m or rad"}),
            "error": (dims, np.array([run["error"] for run in runs]), _PURE),
        },
        {
            "load": ("load", [block.label for block in case.loads], _PURE),
            "time_s": ("time_s", [significant(n * case.time.step) for n in range(case.time.steps + 1)], {"units": "s"}),
            **_dofs("dof"),
        },
        {"internal_step_s": case.time.step * case.time.steps / runs[0].attrs["internal_steps"]},
    )


def _harmonic(case: StripCase, results: Tables) -> dict[str, xr.Dataset]:
    assert case.scale
    dim, lengths, stiffness = case.scale.dimension, _lengths(case), results["soil"]["stiffness"].to_numpy()

    def solved(forces: Any) -> Complexes:
        return harmonic_motion(results["soil"]["a0"].to_numpy(), stiffness, np.array(case.mass), forces)

    fine, rough = solved(np.broadcast_to(np.eye(3), stiffness.shape))
    size = np.sqrt(np.abs(np.einsum("fii->fi", fine)))
    compliance = fine / np.outer(lengths, lengths) / case.soil.profile.top.shear_modulus
    variables = {
        "compliance": ((dim, "row", "col"), compliance, {"units": "m or rad, over N/m or N m/m"}),
        "error": ((dim, "row", "col"), np.abs(fine - rough) / size[:, :, None] / size[:, None, :], _PURE),
    }
    found = {"compliance": xr.Dataset(variables, case.scale.coordinates | _dofs("row", "col"))}
    if case.waves:
        drives = np.stack([results[f"wave {index}"]["drive"] for index in range(len(case.waves))], axis=-1)
        fine, rough = solved(drives).swapaxes(2, 3)
        error = np.abs(fine - rough) / np.maximum(1, np.abs(fine).max(axis=-1, keepdims=True))
        variables = {
            "motion": ((dim, "incidence", "dof"), fine / lengths, {"units": "m/m or rad/m"}),
            "error": ((dim, "incidence", "dof"), error, _PURE),
        }
        found["motion"] = xr.Dataset(variables, case.scale.coordinates | _waves(case) | _dofs("dof"))
    return found


def _shaking(case: StripCase, results: Tables) -> dict[str, xr.Dataset]:
    lengths, by_wave, peaks, errors = np.append([1, 1], _lengths(case))[:, None], [], [], []
    for index in range(len(case.waves)):
        runs = {motion.name: results[f"record {index} {motion.name}"] for motion in case.motions}
        scaled = {
            motion.name: runs[motion.name].assign(history=runs[motion.name]["history"] * (motion.scale / lengths))
            for motion in case.motions
        }
        by_wave.append(history_table(scaled, SHAKING))
        peaks.append([runs[each.name]["peak"].to_numpy() * abs(each.scale) / lengths[:, 0] for each in case.motions])
        errors.append([float(run["error"]) for run in runs.values()])
    shaking = xr.concat(by_wave, "incidence", coords="minimal", compat="override").assign_coords(_waves(case))
    summary = xr.Dataset(coords={"record": shaking["record"], **_waves(case)})
    for (name, unit), own in zip(SHAKING.items(), np.moveaxis(np.array(peaks), -1, 0), strict=True):
        summary[f"peak_{name}_{unit.replace('/', '_')}"] = (("incidence", "record"), own, {"units": unit})
    return {"shaking": shaking, "summary": summary.assign(error=(("incidence", "record"), errors, _PURE))}
