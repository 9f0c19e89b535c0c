"""The soil over a band, the system's springs, and the response to one record."""

from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from ssi_models._foundation import first_footing
from ssi_models._foundation.band_top import usual_top
from ssi_models._foundation.layout import Layout
from ssi_models._foundation.study.stored import PLAIN, STIFFNESS, Data, within_reach
from ssi_models._green.methods import Method
from ssi_models._green.study.stages import Soil, stored_profile
from ssi_models._numerics.sampling import Samples
from ssi_models._records.record import Record
from ssi_models._soil.depth_field import outcrop_to_surface
from ssi_models._structure import lumped
from ssi_models._structure.building import Building
from ssi_models._structure.histories import respond
from ssi_models._structure.simplified import simplified
from ssi_models._structure.support import Support
from ssi_models._structure.system import fundamental

PERIODS = np.geomspace(0.04, 5, 70)
SPECTRAL_DAMPING = 0.05

_SI = {"units": "SI"}
_LEAST_FIT_HZ = 10.0


def band(soil: Soil, footings: Data, contact: str, method: Method, top: float | None, accuracy: float) -> xr.Dataset:
    profile, layout = stored_profile(soil), Layout.from_data(footings)
    with within_reach():
        top = top or usual_top(profile, layout)
        samples = first_footing.band(profile, layout, contact == "relaxed", method, top, accuracy)
    return xr.Dataset(
        {
            "impedance": (("frequency_hz", "row", "col"), samples.values[..., :6], STIFFNESS),
            "input_motion": (("frequency_hz", "row", "axis"), samples.values[..., 6:8], {"units": "m/m or rad/m"}),
            "error": ("frequency_hz", samples.values[:, 0, 8].real, PLAIN),
        },
        {"frequency_hz": ("frequency_hz", samples.x, {"units": "Hz"})},
    )


def stored_support(band: xr.Dataset) -> Support:
    hz, impedance, motion, error = (
        band[name].to_numpy() for name in ("frequency_hz", "impedance", "input_motion", "error")
    )
    return Support(Samples(hz, np.dstack([impedance, motion, np.outer(error, np.ones(6))])))


def system(
    band: xr.Dataset,
    soil: Soil,
    footings: Data,
    structure: dict[str, Any] | None,
    frequency_hz: float | None,
    fit_hz: float | None,
) -> xr.Dataset:
    support, facts = stored_support(band), {}
    if building := Building(**structure) if structure else None:
        mode, (natural, _, damping) = fundamental(building, support), building.modes
        estimate = simplified(building, Layout.from_data(footings).footings[0], stored_profile(soil))
        facts = {
            "fixed_base_period_s": 2 * np.pi / natural[0] if len(natural) else np.nan,
            "period_s": 2 * np.pi / mode.omega,
            "simplified_period_s": estimate.period,
            "fixed_base_damping": damping[0] if len(natural) else np.nan,
            "damping": mode.soil_damping + mode.structure_damping,
            "foundation_damping": mode.soil_damping,
            "simplified_damping": estimate.damping,
        }
    omega = 2 * np.pi * (frequency_hz or 1 / facts["period_s"])
    top = (
        2 * np.pi * fit_hz if fit_hz else max(min(max(4 * omega, 2 * np.pi * _LEAST_FIT_HZ), support.top), 1.5 * omega)
    )
    networks, misfits = lumped.fitted(support, top, omega, building)
    at = np.array([0, omega])
    return xr.Dataset(
        {
            "impedance": (("static_or_not", "row", "col"), support.at(at)[0], STIFFNESS),
            "error": ((), support.error(at)[1], PLAIN),
            "networks": (("network", "part"), networks, _SI),
            "misfit": (("group", "where"), misfits, PLAIN),
            "facts": ("fact", np.array(list(facts.values()), float), _SI | {"names": " ".join(facts)}),
        },
        attrs={"at_hz": omega / (2 * np.pi), "fit_hz": top / (2 * np.pi), "band_hz": support.top / (2 * np.pi)},
    )


def response(
    band: xr.Dataset,
    system: xr.Dataset,
    soil: Soil,
    structure: dict[str, Any],
    record: Record,
    scale: float,
    is_outcrop: bool,
    accuracy: float,
) -> xr.Dataset:
    """`history` and `peak` run over the whole's quantities, the drifts and the accelerations."""
    from ssi_models._records.spectra import response_spectra

    found = respond(
        Building(**structure),
        stored_support(band),
        partial(lumped.impedance_of, system["networks"].to_numpy()),
        partial(outcrop_to_surface, stored_profile(soil)) if is_outcrop else np.ones_like,
        scale * record.acceleration,
        record.dt,
        accuracy,
    )
    both, length = [found.on_soil, found.fixed], found.finer * len(record.acceleration)
    step = record.dt / found.finer
    spectra = [
        [response_spectra(floor, step, PERIODS, SPECTRAL_DAMPING)[1] for floor in (each.whole[3], *each.acceleration)]
        for each in (*both, found.rough)
    ]
    return xr.Dataset(
        {
            "history": (
                ("support", "quantity", "sample"),
                np.array([np.vstack(each)[:, : length : found.finer] for each in both], np.float32),
                _SI,
            ),
            "peak": (("support", "quantity"), [np.abs(np.vstack(each)).max(axis=1) for each in both], _SI),
            "spectra": (("support", "floor", "period"), np.array(spectra[:2]), {"units": "m/s2"}),
            "band_effect": (
                ("floor", "period"),
                np.abs(np.subtract(spectra[2], spectra[0])) / (np.array(spectra[0]) + 1e-300),
                PLAIN,
            ),
            "errors": ("kind", [found.error, found.impedance_effect, found.lumped_difference], PLAIN),
        },
        attrs={"output_step_s": record.dt},
    )
