"""The `response` stage: one system under one record."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import xarray as xr

from ssi_models._macro_element.system import HISTORIES, STATUSES, Surface, System
from ssi_models._numerics.arrays import Reals
from ssi_models._records.record import Record

if TYPE_CHECKING:
    from ssi_models._macro_element.response import Response

_LONGEST_OUTPUT_STEP = 0.02
_USUAL_PERIODS = np.geomspace(0.05, 5, 60)


def site_springs(system: dict[str, Any], band: xr.Dataset) -> xr.Dataset:
    from ssi_models._foundation.study.building.stages import stored_support
    from ssi_models._macro_element.site import from_site

    support = stored_support(band)
    filled, omega = from_site(System(**system), support)
    columns = {
        "spring": (filled.springs[1:], "N m/rad or N/m"),
        "dashpot": (filled.dashpots[1:], "N m s/rad or N s/m"),
        "at_hz": (omega / (2 * np.pi), "Hz"),
        "solved_to_hz": ([support.top / (2 * np.pi)] * 3, "Hz"),
        "error": (support.error(omega), "1"),
    }
    return xr.Dataset(
        {name: ("motion", np.array(values), {"units": unit}) for name, (values, unit) in columns.items()},
        {"motion": ("motion", ["rocking", "horizontal", "vertical"], {"units": "1"})},
    )


def on_site(system: System, site: xr.Dataset | None) -> System:
    if site is None:
        return system
    springs, dashpots = site["spring"].to_numpy().tolist(), site["dashpot"].to_numpy().tolist()
    return replace(system, springs=(system.springs[0], *springs), dashpots=(system.dashpots[0], *dashpots))


def response(
    system: dict[str, Any],
    horizontal: Record,
    vertical: Record | None,
    scale: float,
    accuracy: float,
    kept: list[str],
    periods: list[float] | None,
    damping: float,
    site: xr.Dataset | None = None,
    yield_surface: Surface | None = None,
    potential: Surface | None = None,
) -> xr.Dataset:
    """Thousands of these may be stored, and each variable costs time, so like values share an array."""
    from ssi_models._macro_element.response import respond
    from ssi_models._records.spectra import response_spectra

    step = horizontal.dt / math.ceil(horizontal.dt / min(_LONGEST_OUTPUT_STEP, (vertical or horizontal).dt) - 1e-6)
    time = step * np.arange(round((len(horizontal.acceleration) - 1) * horizontal.dt / step) + 1)
    along, up = scale * _sampled(horizontal, time), abs(scale) * _sampled(vertical, time)
    model = on_site(System(**system), site)
    result = respond(model, along, up, step, accuracy, yield_surface, potential)

    period = _USUAL_PERIODS if periods is None else np.array(periods)
    spectra = np.full((2, 3, len(period)), np.nan)
    spectra[0] = response_spectra(along, step, period, damping)
    if result.status == 0:
        spectra[1] = response_spectra(result.history[:, -1], step, period, damping)
    histories = result.history[:, [list(HISTORIES).index(name) for name in kept]].astype(np.float32)
    summary = _summary(result, math.ceil(2 * np.pi / model.circular_frequencies[0] / step))
    return xr.Dataset(
        {
            "summary": ("column", list(summary.values()), {"units": "SI", "columns": " ".join(summary)}),
            "history": (("quantity", "sample"), histories.T, {"units": "SI", "quantities": " ".join(kept)}),
            "spectra": (("signal", "measure", "period_s"), spectra, {"units": "m, m/s2, m/s2"}),
        },
        {"period_s": ("period_s", period, {"units": "s"})},
        {"status": STATUSES[result.status], "output_step_s": step},
    )


def _sampled(record: Record | None, time: Reals) -> Reals:
    if record is None:
        return np.zeros_like(time)
    own = record.dt * np.arange(len(record.acceleration))
    return np.interp(time, own * (1 + 1e-14), record.acceleration, right=0)


def _summary(result: "Response", cycle: int) -> dict[str, float]:
    """A run that failed has no final state, and its peaks would mislead. `cycle` is a period's samples."""
    failed = result.status != 0
    last, peak = (
        dict(zip(HISTORIES, row * (math.nan if failed else 1), strict=True))
        for row in (result.history[-1], result.peaks)
    )
    put_in, viscous, soil, left = result.energies
    return {
        "settlement_m": last["settlement"],
        "residual_rotation_rad": last["rotation"],
        "residual_sliding_m": last["sliding"],
        "final_swing_rad": float(np.ptp(result.history[-cycle - 1 :, list(HISTORIES).index("rotation")])) / 2,
        "peak_rotation_rad": peak["rotation"],
        "peak_sliding_m": peak["sliding"],
        "peak_moment_n_m": peak["moment"],
        "peak_horizontal_force_n": peak["horizontal_force"],
        "peak_vertical_force_n": peak["vertical_force"],
        "peak_distortion_m": peak["distortion"],
        "peak_acceleration_m_s2": peak["acceleration"],
        "input_energy_j": put_in,
        "dashpot_energy_j": viscous,
        "soil_energy_j": soil,
        "remaining_energy_j": left,
        "energy_imbalance": abs(put_in - viscous - soil - left) / (max(map(abs, result.energies)) or 1),
        "step_s": result.step,
        "error": math.nan if failed else result.error,
        "failure_time_s": result.end if failed else math.nan,
    }
