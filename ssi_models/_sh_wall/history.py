"""The wall's motion in time, under a record of the free surface."""

from dataclasses import replace

import numpy as np
from scipy.fft import next_fast_len

from ssi_models._numerics.arrays import Reals
from ssi_models._sh_wall.solution import Wall, motion

HISTORIES = {
    "ground_acceleration": "m/s2",
    "foundation_acceleration": "m/s2",
    "top_acceleration": "m/s2",
    "relative_displacement": "m",
    "base_shear": "N/m",
}

_WRAPPED = 1e-5  # what is left of a vibration that rings on to the end of the padded record
_MOST_SAMPLES = 2**22


def histories(
    wall: Wall, crossing: float, mass: float, record: Reals, dt: float, accuracy: float
) -> tuple[Reals, float]:
    """[quantity, sample] as in HISTORIES, and their error. `crossing` is a/vs, and `mass` the wall's per metre."""
    finer = 1
    result = _at_step(wall, crossing, mass, record, dt, finer)
    while True:
        finer *= 2
        before, result = result, _at_step(wall, crossing, mass, record, dt, finer)
        error = float((np.abs(result - before).max(axis=1) / (np.abs(result).max(axis=1) + 1e-300)).max())
        if (error <= accuracy and finer > 2) or 6 * finer * len(record) > _MOST_SAMPLES:
            return result, error


def _at_step(wall: Wall, crossing: float, mass: float, record: Reals, dt: float, finer: int) -> Reals:
    """The wall has no damping of its own and may ring for ever, so the transform is taken at a complex frequency."""
    # The wave meets the ring before the free surface's motion says that it has come.
    lead = int(4 * crossing * wall.radius_ratio.item() / dt)
    count = next_fast_len(3 * finer * (len(record) + lead), real=True)
    time = dt / finer * np.arange(count)
    decay = -np.log(_WRAPPED) / time[-1]
    ground = np.interp(time / dt, np.arange(len(record) + 2) - 1, np.pad(record, 1))
    ground[0] /= 2  # the record starts with a jump
    omega = 2 * np.pi * np.fft.rfftfreq(count, dt / finer) - 1j * decay
    unit = motion(replace(wall, a0=omega * crossing))
    transfer = np.array([unit.foundation, unit.top, -unit.relative / omega**2, -mass * unit.base_shear]) / 2
    response = np.fft.irfft(transfer * np.fft.rfft(ground * np.exp(-decay * time)), count)
    samples = slice(0, finer * len(record), finer)
    return np.vstack([record, response[:, samples] * np.exp(decay * time[samples])])
