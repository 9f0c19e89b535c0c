"""Response spectra, exact for an acceleration that is linear between its samples."""

import math
from functools import lru_cache

import numpy as np
from numba import njit
from scipy.linalg import expm

from ssi_models._numerics.arrays import Reals

MEASURES = {"displacement": "m", "pseudo_acceleration": "m/s2", "true_acceleration": "m/s2"}

_LOOKS_PER_PERIOD = 40  # a peak between two looks is then missed by at most 0.3%
_MOST_LOOKS = 40  # in a step: a much faster oscillator only follows the ground


def response_spectra(acceleration: Reals, dt: float, periods: Reals, damping: float) -> Reals:
    """Rows: peak relative displacement, pseudo-acceleration (ω² times that) and peak total acceleration.

    Each oscillator starts at rest, and is followed for half a period after the record ends.
    """
    acceleration = np.ascontiguousarray(acceleration, float)
    peaks = np.array([_peaks(acceleration, *_stepping(dt, float(period), damping)) for period in periods]).T
    return np.array([peaks[0] * (periods / (2 * np.pi)) ** 2, *peaks])


@lru_cache(maxsize=4096)
def _stepping(dt: float, period: float, damping: float) -> tuple[Reals, int, int, float]:
    """The state is ω²x and ω·dx/dt, driven by an acceleration and its rise over one look."""
    looks = min(_MOST_LOOKS, math.ceil(_LOOKS_PER_PERIOD * dt / period))
    phase = 2 * math.pi * dt / (looks * period)
    system = np.array([[0, phase, 0, 0], [-phase, -2 * damping * phase, -phase, 0], [0, 0, 0, 1], [0, 0, 0, 0]])
    return np.ascontiguousarray(expm(system)[:2]), looks, math.ceil(period / dt / 2), damping


@njit(cache=True, nogil=True, fastmath=True)
def _peaks(acceleration: Reals, step: Reals, looks: int, tail: int, damping: float) -> tuple[float, float]:
    x = v = pseudo = total = 0.0
    for index in range(len(acceleration) - 1 + tail):
        ground = rise = 0.0
        if index < len(acceleration) - 1:
            ground, rise = acceleration[index], (acceleration[index + 1] - acceleration[index]) / looks
        for _ in range(looks):
            x, v = (
                step[0, 0] * x + step[0, 1] * v + (step[0, 2] * ground + step[0, 3] * rise),
                step[1, 0] * x + step[1, 1] * v + (step[1, 2] * ground + step[1, 3] * rise),
            )
            ground += rise
            pseudo, total = max(pseudo, abs(x)), max(total, abs(x + 2 * damping * v))
    return pseudo, total
