"""The tables of a structure, its machine, its records and its springs."""

from typing import Any

import numpy as np
import xarray as xr

from ssi_models._foundation.first_footing import condensed
from ssi_models._foundation.kinematics import DOFS
from ssi_models._foundation.study.building.stages import PERIODS, stored_support
from ssi_models._foundation.study.schema import FoundationCase
from ssi_models._foundation.study.stored import PLAIN, STIFFNESS
from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._structure import lumped
from ssi_models._structure.building import Building
from ssi_models._structure.histories import WHOLE
from ssi_models._study.results import Tables, percent
from ssi_models._study.spread import Measure

WITHOUT_CSV = ("history", "band")
SUPPORTS = ("soil", "fixed")

_CURVE_POINTS = 500
_LUMPED_TOLERANCE = _SPECTRAL_TOLERANCE = 0.03
_USUAL_PERIODS = (0.005, 20.0)


def tables(case: FoundationCase, results: Tables) -> dict[str, xr.Dataset]:
    system, curves = results["system"], _band(case, results)
    found = {"springs": _springs(system), "lumped": _lumped(system), "band": curves}
    if case.structure:
        building, scale = Building(**case.structure.to_data()), case.scale
        asked = slice(-len(scale.hz), None)
        impedance = condensed(results["impedance"]["impedance"].to_numpy()[asked])
        motion = (
            results["vertical"]["motion"].to_numpy()[asked]
            if "vertical" in results
            else np.eye(6, 2, dtype=complex)[None]
        )
        transfer = _transfer(building, scale.omega, impedance, motion)
        found["structure"] = transfer.rename(curve_hz=scale.dimension).assign_coords(scale.coordinates)
        facts = dict(zip(system["facts"].attrs["names"].split(), system["facts"].to_numpy(), strict=True))
        facts = {
            "period_s": facts["period_s"],
            "period_ratio": facts["period_s"] / facts["fixed_base_period_s"],
        } | facts
        found["system"] = xr.Dataset(
            {name: ((), value, {"units": "s" if name.endswith("_s") else "1"}) for name, value in facts.items()}
        )
        if case.machine:
            moved = building.driven(scale.omega, impedance, case.machine.load(scale.omega))
            found["machine"] = xr.Dataset(
                {"machine": ((scale.dimension, "dof"), moved, {"units": "m or rad"})},
                scale.coordinates | _labels(dof=DOFS),
            )
            if case.receivers:
                ground = results["ground"]["ground"].to_numpy()[asked, :, :6]
                values = np.einsum("fplr,flk,fk->fpr", ground, impedance, moved)
                variables = {"vibration": ((scale.dimension, "point", "response"), values, {"units": "m"})}
                found["vibration"] = xr.Dataset(variables, scale.coordinates | case.receiver_coordinates)
        if case.motions:
            found |= _shaken(case, [results[f"record {motion.name}"] for motion in case.motions])
    return found


def measures(tables: Tables) -> list[Measure]:
    """Peaks are the mean over the records."""
    found = [
        Measure("Period", "s", float(tables["system"]["period_s"])),
        Measure("Damping", "", float(tables["system"]["damping"])),
    ]
    peaks = {
        "peak_drift_m": ("Drift", "m"),
        "peak_roof_acceleration_m_s2": ("Top's acceleration", "m/s²"),
        "peak_base_shear_n": ("Base shear", "N"),
    }
    return found + [
        Measure(*title, float(tables["summary"][name].mean())) for name, title in peaks.items() if "summary" in tables
    ]


def doubts(case: FoundationCase, tables: Tables) -> list[str]:
    springs, found = tables["springs"], []
    at, top = float(springs["at_hz"]), float(tables["band"]["band_hz"])
    if at > top:
        found.append(
            f"The springs are taken at {at:.3g} Hz, but the soil is solved only up to {top:.3g} Hz. Raise `band_hz`."
        )
    if negative := [
        dof for dof, spring in zip(DOFS, springs["spring"].to_numpy().diagonal(), strict=True) if spring < 0
    ]:
        found.append(
            f"At {at:.3g} Hz the spring of {', '.join(negative)} is negative: the soil's inertia outweighs its "
            f"stiffness. "
            "A model in time would be unstable with it. Use `static_spring` with `added_mass`, or the lumped model."
        )
    if case.structure and not _USUAL_PERIODS[0] < (period := float(tables["system"]["period_s"])) < _USUAL_PERIODS[1]:
        found.append(f"The system's period is {period:.3g} s. Check that masses are in kg and stiffnesses in N/m.")
    if "summary" in tables:
        summary = tables["summary"]
        if (effect := float(summary["impedance_error_effect"].max())) > 10 * case.accuracy:
            found.append(
                f"Resonance lets the impedance's error change the histories by up to {percent(effect)}. Tighten "
                f"`accuracy`."
            )
        if (difference := float(summary["lumped_difference"].max())) > _LUMPED_TOLERANCE:
            found.append(
                f"On the lumped model, as exported, the histories differ from ours by up to "
                f"{percent(difference)} of their peak. "
                "Try another `springs.fit_hz`. The other results do not use that model."
            )
        effects = tables["floor_spectra"]["band_effect"].max(["record", "support", "floor"])
        if (unsure := effects["period_s"][effects > max(_SPECTRAL_TOLERANCE, case.accuracy)]).size:
            found.append(
                f"The floor spectra at periods up to {float(unsure.max()):.2g} s are uncertain by up to "
                f"{percent(float(effects.max()))}, "
                f"because the soil is solved only up to {top:.3g} Hz. Raise `band_hz` if they matter."
            )
        if float(summary["error"].max()) > case.accuracy:
            found.append(
                f"The soil is solved up to {top:.3g} Hz, and continued beyond. A higher `band_hz` may lower the "
                f"summary's error."
            )
    return found


def _labels(**labels: Any) -> dict[str, Any]:
    return {name: (name, list(values), PLAIN) for name, values in labels.items()}


def _transfer(building: Building, omega: Reals, impedance: Complexes, motion: Complexes) -> xr.Dataset:
    ground = np.broadcast_to(motion[..., building.axis], (len(omega), 6))
    shaken, fixed = (
        building.shaken(omega, impedance, ground),
        building.on_base(omega, np.eye(6)[[building.axis] * len(omega)] + 0j),
    )
    storeys = [f"storey{number + 1}" for number in range(len(building.masses))]
    names = ["base", "rocking", *storeys, *(f"fixed_base_{name}" for name in storeys)]
    values = np.hstack([shaken.base[:, building.plane], shaken.acceleration, fixed.acceleration])
    return xr.Dataset(
        {"structure": (("curve_hz", "quantity"), values, {"units": "m/m or rad/m"})}, _labels(quantity=names)
    )


def _band(case: FoundationCase, results: Tables) -> xr.Dataset:
    """Curves for figures, on points of their own: the band's end differs from case to case."""
    support, system = stored_support(results["band"]), results["system"]
    hz = np.linspace(0, min(system.attrs["band_hz"], max(system.attrs["fit_hz"], case.scale.hz[-1])), _CURVE_POINTS)
    impedance, motion = support.at(omega := 2 * np.pi * hz)
    fit = lumped.impedance_of(system["networks"].to_numpy(), omega)
    table = xr.Dataset(
        {
            name: (("curve_hz", "dof"), np.einsum("fii->fi", values).astype(np.complex64), STIFFNESS)
            for name, values in (("impedance", impedance), ("lumped", fit))
        }
        | {name: ((), system.attrs[name], {"units": "Hz"}) for name in ("band_hz", "fit_hz")},
        _labels(dof=DOFS),
    )
    if case.structure:
        building = Building(**case.structure.to_data())
        table = table.merge(_transfer(building, omega + 1e-9, impedance, motion).astype(np.complex64))
        if case.machine:
            table["machine"] = (
                ("curve_hz", "dof"),
                building.driven(omega, impedance, case.machine.load(omega)),
                {"units": "m or rad"},
            )
    return table.rename_dims(curve_hz="curve").assign_coords(curve_hz=("curve", hz, {"units": "Hz"}))


def _springs(system: xr.Dataset) -> xr.Dataset:
    (static, dynamic), hz = system["impedance"].to_numpy(), system.attrs["at_hz"]
    size = np.sqrt(np.outer(static.real.diagonal(), static.real.diagonal()))
    static, dynamic = (np.where(np.abs(each) < 1e-7 * size, 0, each) for each in (static, dynamic))
    columns = {
        "spring": (dynamic.real, STIFFNESS["units"]),
        "dashpot": (dynamic.imag / (2 * np.pi * hz), "N s/m, N s/rad or N m s/rad"),
        "static_spring": (static.real, STIFFNESS["units"]),
        "added_mass": ((static - dynamic).real / (2 * np.pi * hz) ** 2, "kg, kg m or kg m2"),
    }
    variables: dict[str, Any] = {
        name: (("row", "col"), values, {"units": unit}) for name, (values, unit) in columns.items()
    }
    return xr.Dataset(
        variables | {"at_hz": ((), hz, {"units": "Hz"}), "error": system["error"]}, _labels(row=DOFS, col=DOFS)
    )


def _lumped(system: xr.Dataset) -> xr.Dataset:
    networks = system["networks"].to_numpy()
    dofs = networks[:, 0].astype(int)
    group = [next(index for index, members in enumerate(lumped.GROUPS) if dof in members) for dof in dofs]
    columns = dict(zip(lumped.COLUMNS[1:], networks.T[1:], strict=True))
    columns |= dict(zip(("misfit", "misfit_at_frequency"), system["misfit"].to_numpy()[group].T, strict=True))
    variables = {
        name: ("network", values, PLAIN if "misfit" in name else {"units": "SI"}) for name, values in columns.items()
    }
    acts_on = {"acts_on": ("network", np.array(DOFS, object)[dofs], PLAIN)}
    return xr.Dataset(variables, _labels(network=range(len(dofs))) | acts_on)


def _shaken(case: FoundationCase, runs: list[xr.Dataset]) -> dict[str, xr.Dataset]:
    assert case.structure
    count, longest = len(case.structure.storeys), max(run.sizes["sample"] for run in runs)
    values = np.full((len(runs), 2, len(WHOLE) + 2 * count, longest), np.nan, np.float32)
    time = np.full((len(runs), longest), np.nan, np.float32)
    for index, run in enumerate(runs):
        values[index, ..., : run.sizes["sample"]] = run.variables["history"].values
        time[index, : run.sizes["sample"]] = run.attrs["output_step_s"] * np.arange(run.sizes["sample"])
    drifts, floors = slice(len(WHOLE), len(WHOLE) + count), slice(len(WHOLE) + count, None)
    record, support = _labels(record=[motion.name for motion in case.motions]), _labels(support=SUPPORTS)
    storey = _labels(storey=range(1, count + 1))
    variables: dict[str, Any] = {
        name: (("record", "support", "sample"), values[:, :, index], {"units": unit})
        for index, (name, unit) in enumerate(WHOLE.items())
    }
    for name, part, unit in [("drift", drifts, "m"), ("acceleration", floors, "m/s2")] * bool(count):
        variables[name] = (("record", "support", "storey", "sample"), values[:, :, part], {"units": unit})
    times = {"time_s": (("record", "sample"), time, {"units": "s"})} | _labels(sample=range(longest))
    peaks, spectra, errors = (
        np.array([run.variables[name].values for run in runs]) for name in ("peak", "spectra", "errors")
    )
    whole = dict(zip(WHOLE, np.moveaxis(peaks, -1, 0), strict=False))
    design = {
        "peak_drift_m": (peaks[..., drifts].max(axis=-1, initial=0), "m"),
        "peak_roof_acceleration_m_s2": (peaks[..., -1] if count else whole["base_acceleration"], "m/s2"),
        "peak_base_shear_n": (whole["base_shear"], "N"),
        "peak_base_moment_n_m": (whole["base_moment"], "N m"),
    }
    columns = {name: (each[:, 0], unit) for name, (each, unit) in design.items()}
    columns |= {f"fixed_base_{name}": (each[:, 1], unit) for name, (each, unit) in design.items()}
    for name in ("surface_acceleration", "base_acceleration", "sliding", "rocking", "shear_on_soil"):
        columns[f"peak_{name}_{WHOLE[name].lower().replace('/', '_')}"] = (whole[name][:, 0], WHOLE[name])
    columns |= {
        name: (each, "1")
        for name, each in zip(("error", "impedance_error_effect", "lumped_difference"), errors.T, strict=True)
    }
    found = {
        "summary": xr.Dataset(
            {name: ("record", each, {"units": unit}) for name, (each, unit) in columns.items()}, record
        ),
        "history": xr.Dataset(variables, record | support | times | (storey if count else {})),
        "floor_spectra": xr.Dataset(
            {
                "pseudo_acceleration_m_s2": (("record", "support", "floor", "period_s"), spectra, {"units": "m/s2"}),
                "band_effect": (
                    ("record", "support", "floor", "period_s"),
                    np.array([[run["band_effect"], 0 * run["band_effect"]] for run in runs]),
                    PLAIN,
                ),
            },
            record | support | _labels(floor=range(count + 1)) | {"period_s": ("period_s", PERIODS, {"units": "s"})},
        ),
    }
    if count:
        dims = ("record", "support", "storey")
        variables = {
            "peak_drift_m": (dims, peaks[..., drifts], {"units": "m"}),
            "peak_acceleration_m_s2": (dims, peaks[..., floors], {"units": "m/s2"}),
        }
        found["storeys"] = xr.Dataset(variables, record | support | storey)
    return found
