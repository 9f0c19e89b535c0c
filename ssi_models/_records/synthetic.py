"""Filtered noise that looks like an earthquake. It stands for no real site or event."""

import numpy as np

from ssi_models._records.record import Record

_STEP = 0.01
_GROUND = (2.5, 0.6)  # Hz and damping of Kanai and Tajimi's filter
_LOW_CUT, _HIGH_CUT = 0.25, 15.0


def synthetic(seed: int, duration: float) -> Record:
    """With a peak of 1 m/s²."""
    count = round(duration / _STEP) + 1
    hz = np.fft.rfftfreq(2 * count, _STEP)
    ratio, damping = hz / _GROUND[0], 2j * _GROUND[1]
    shape = np.abs((1 + damping * ratio) / (1 - ratio**2 + damping * ratio))
    shape *= hz**4 / (hz**4 + _LOW_CUT**4) / (1 + (hz / _HIGH_CUT) ** 4)
    phases = np.exp(2j * np.pi * np.random.Generator(np.random.PCG64(seed)).random(len(hz)))
    time = np.linspace(0, 1, count)
    envelope = time**2 * (1 - time) ** 6
    motion = np.fft.irfft(shape * phases)[:count] * envelope
    # The ground ends at rest, where it began.
    moments, corrections = np.array([time**0, time]), np.array([envelope, time * envelope])
    motion -= np.linalg.solve(moments @ corrections.T, moments @ motion) @ corrections
    return Record("synthetic", f"seed {seed}", _STEP, motion / np.abs(motion).max())
