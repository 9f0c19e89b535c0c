"""The tables of `model: foundation`."""

from typing import Any

import numpy as np
import xarray as xr

from ssi_models._foundation.kinematics import NAMES
from ssi_models._foundation.study.building import opensees
from ssi_models._foundation.study.building import tables as building
from ssi_models._foundation.study.schema import FoundationCase
from ssi_models._foundation.study.stored import PLAIN
from ssi_models._soil.equivalent_linear import TOLERANCE
from ssi_models._soil.profile import Layer, Profile
from ssi_models._study.results import Tables, frequency_span, percent
from ssi_models._study.spread import Measure

WITHOUT_CSV = ("flexibility", "ground_map", *building.WITHOUT_CSV)

_LARGEST_AMPLIFICATION = 1000
_LARGEST_STRAIN = 0.005  # effective; beyond it the equivalent-linear method is not to be trusted


def tables(case: FoundationCase, results: Tables) -> Tables:
    solved, scale = results["impedance"], case.scale
    labels = {name: (name, case.dofs, PLAIN) for name in ("row", "col")}
    stiffness, error = solved.variables["impedance"], solved.variables["error"]
    errors = np.broadcast_to(error.values[:, None, None], stiffness.shape)

    def part(dims: tuple[str, ...], rows: int | slice) -> dict[str, Any]:
        return {
            "impedance": (dims, stiffness.values[rows], stiffness.attrs),
            "error": (dims, errors[rows], error.attrs),
        }

    found = {
        "impedance": xr.Dataset(
            part((scale.dimension, "row", "col"), slice(-len(scale.hz), None)), scale.coordinates | labels
        ),
        "static": xr.Dataset(part(("row", "col"), 0), labels),
    }
    if case.mesh:
        cells = _labelled(results["cells"], col=case.dofs).assign(flexible_stiffness=solved["flexible_stiffness"])
        found["flexibility"] = _as_asked(case, cells)
    if case.is_group:
        found["interaction"] = _as_asked(
            case, _labelled(results["interaction"], source=case.names, receiver=case.names)
        )
    if case.waves:
        found |= _wave_tables(case, [results[f"wave_{index}"] for index in range(len(case.waves))])
    if case.receivers:
        found |= _ground_tables(case, results)
    if case.equivalent_linear:
        found["soil"] = results["soil"]
    if case.structure or case.springs:
        found |= building.tables(case, results)
    return {name: table.drop_attrs(deep=False) if table.attrs else table for name, table in found.items()}


def measures(case: FoundationCase, tables: Tables) -> list[Measure]:
    found = building.measures(tables) if case.structure else []
    diagonal = np.einsum("fii->if", tables["impedance"].variables["impedance"].values[:, :6, :6])
    x, name = (case.scale.hz, "Frequency (Hz)") if case.frequencies.hz else (case.scale.a0, "a0 = ωB/vs")
    for part, values in (("stiffness", diagonal.real), ("damping", diagonal.imag)):
        for dof, own in enumerate(values):
            found.append(Measure(f"{NAMES[dof]}, {part}", "N/m" if dof < 3 else "N·m/rad", own, np.array(x), name))
    return found


def exports(case: FoundationCase, label: str, tables: Tables) -> dict[str, str]:
    """Text files for other programs, by their names within the study's folder; `{}` takes the case's number."""
    if "lumped" not in tables:
        return {}
    return {"opensees/case_{}.py": opensees.script(), "opensees/case_{}.json": opensees.model_data(case, label, tables)}


def site_of(case: FoundationCase, tables: Tables) -> Profile:
    """The profile that was solved."""
    if not case.equivalent_linear:
        return case.soil.profile
    rows = zip(
        *(tables["soil"][name].to_numpy() for name in ("thickness_m", "vs_m_s", "poisson", "density_kg_m3", "damping")),
        strict=True,
    )
    return Profile(tuple(Layer(h if h > 0 else None, *rest) for h, *rest in rows))


def doubts(case: FoundationCase, tables: Tables) -> list[str]:
    found = building.doubts(case, tables) if "springs" in tables else []
    if case.equivalent_linear:
        if (change := float(tables["soil"]["last_change"].max())) > TOLERANCE:
            found.append(
                f"The equivalent-linear iteration did not converge: a modulus or a damping still changed by "
                f"{percent(change)}. "
                "Raise `equivalent_linear.iterations`, or give the record at an outcrop."
            )
        if (strain := float(tables["soil"]["effective_strain"].max())) > _LARGEST_STRAIN:
            found.append(
                f"The effective strain reaches {percent(strain)}. Equivalent-linear soil cannot be trusted so "
                f"far: this "
                "site may be unable to carry that shaking, and needs a nonlinear analysis."
            )
    if case.mesh and (error := float(tables["impedance"]["error"].max())) > case.accuracy:
        found.append(
            f"The uniform mesh is up to {percent(error)} off. Remove `mesh` to reach {percent(case.accuracy)}."
        )
    for index, wave in enumerate(case.waves):
        absent = tables["free_field"]["free_field"][:, index, 0].isnull()
        if absent.any():
            where = frequency_span(absent["frequency_hz"].to_numpy()[absent.to_numpy()])
            found.append(f"The site traps no {wave.type} wave at {where}; the tables leave that out.")
        resonant = abs(tables["free_field"]["free_field"][:, index]).max("component") > _LARGEST_AMPLIFICATION
        if resonant.any():
            where = frequency_span(resonant["frequency_hz"].to_numpy()[resonant.to_numpy()])
            found.append(
                f"{wave.label}: the free field is over {_LARGEST_AMPLIFICATION} at {where}. At a resonance of "
                "undamped soil, or where a Rayleigh wave has no vertical motion, its size means nothing."
            )
        base = case.wave_site.layers[-1]
        if wave.angle and not base.thickness and 4 * base.damping > np.tan(np.radians(wave.angle)) ** 2:
            found.append(
                f"{wave.label}: so shallow a wave, with a real wavenumber in a damped half-space, is far from a plane "
                "wave of unit amplitude. `transfer` holds; for `motion`, set the half-space's damping to 0."
            )
    if case.interaction == "dobry_gazetas" and case.waves:
        found.append(
            f"The waves shake only {case.names[0]}, and the other footings' motion is Dobry and Gazetas's estimate, "
            "which `error` does not cover. A real wave shakes them all: design with `interaction: coupled`."
        )
    return found


def _wave_tables(case: FoundationCase, results: list[xr.Dataset]) -> dict[str, xr.Dataset]:
    waves = xr.concat(results, "incidence", data_vars="all", join="exact").transpose("frequency_hz", "incidence", ...)
    waves = _as_asked(case, _labelled(waves, dof=case.dofs, component=["x", "y", "z"])).assign_coords(
        wave=("incidence", [wave.type for wave in case.waves], PLAIN),
        angle=("incidence", np.array([wave.angle for wave in case.waves], float), {"units": "degree"}),
        azimuth=("incidence", [wave.azimuth for wave in case.waves], {"units": "degree"}),
    )
    slowness = waves["slowness"]
    return {
        "free_field": waves[["free_field"]],
        "driving_force": waves[["driving_force"]],
        "transfer": waves[["transfer"]].assign(error=waves["error"].assign_attrs(repeats="motion")),
        "motion": waves[["motion", "error"]],
        "wave_speed": xr.Dataset({"speed_m_s": (1 / slowness).assign_attrs(units="m/s")}),
    }


def _ground_tables(case: FoundationCase, results: Tables) -> dict[str, xr.Dataset]:
    ground = _labelled(results["ground"], load=case.dofs).assign_coords(case.receiver_coordinates)
    points, shown = case.map_points()
    loads, metres = [2, 0, 4], {"units": "m"}
    values = np.full((*shown.shape, len(loads), 3), complex(np.nan, np.nan), np.complex64)
    values[shown] = results["ground_map"]["ground"].to_numpy()[-1][:, loads]
    grid = xr.Dataset(
        {
            "ground": (("i", "j", "load", "response"), values, ground["ground"].attrs),
            "at_hz": ((), case.map_frequency, {"units": "Hz"}),
        },
        {
            "map_x_m": ("i", points[:, 0, 0], metres),
            "map_y_m": ("j", points[0, :, 1], metres),
            "response": ground["response"],
        },
    )
    return {"ground": _as_asked(case, ground), "ground_map": _labelled(grid, load=[case.dofs[each] for each in loads])}


def _labelled(result: xr.Dataset, **labels: list[str]) -> xr.Dataset:
    return result.assign_coords({name: (name, values, PLAIN) for name, values in labels.items()})


def _as_asked(case: FoundationCase, result: xr.Dataset) -> xr.Dataset:
    """On the study's own frequencies: the stages put zero before them."""
    scale = case.scale
    asked = result.isel(frequency_hz=slice(-len(scale.hz), None)).drop_vars("frequency_hz", errors="ignore")
    if scale.dimension != "frequency_hz":
        asked = asked.rename_dims(frequency_hz=scale.dimension)
    return asked.assign_coords(scale.coordinates)
