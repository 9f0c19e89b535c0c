"""Loads in time, and the strip's motion under them by superposing impulse responses."""

import hashlib
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ssi_models._numerics.arrays import Reals


@dataclass(frozen=True, eq=False)
class Load:
    """A shape that begins at `start`. A `table` [time or value, point] is linear between its points."""

    shape: Literal["rectangle", "sin2", "harmonic", "file"]
    start: float = 0.0
    duration: float = math.inf
    frequency: float = 0.0
    table: Reals | None = None

    @cached_property
    def checksum(self) -> str:
        numbers = np.append([self.start, self.duration, self.frequency], [] if self.table is None else self.table)
        return hashlib.sha256(self.shape.encode() + numbers.tobytes()).hexdigest()[:20]

    def impulse_until(self, time: Reals) -> Reals:
        """The exact integral, so that a load finer than the step keeps its impulse."""
        t = np.clip(time - self.start, 0, self.duration)
        if self.table is not None:
            times, values = self.table
            t = np.clip(t, times[0], times[-1])
            areas = np.append(0, np.cumsum(np.diff(times) * (values[1:] + values[:-1]) / 2))
            left = np.minimum(np.searchsorted(times, t, side="right"), len(times) - 1) - 1
            return areas[left] + (t - times[left]) * (values[left] + np.interp(t, times, values)) / 2
        if self.shape == "sin2":
            return t / 2 - np.sin(2 * np.pi * t / self.duration) * self.duration / (4 * np.pi)
        if self.shape == "harmonic":
            return np.sin(np.pi * self.frequency * t) ** 2 / (np.pi * self.frequency)
        return t


def superposed(response: Reals, load: Load, step: float, steps: int) -> Reals:
    """[output time from zero, ...] from an impulse `response` [internal step, ...] that spans `steps` output steps."""
    from scipy.signal import fftconvolve

    each = len(response) // steps
    impulses = np.diff(load.impulse_until(step * np.arange(len(response) + 1) / each))
    first = int(np.argmax(impulses != 0))  # nothing moves before, not even by rounding
    motion = np.zeros((len(response) + 1, *response.shape[1:]))
    shaped = impulses[first:].reshape(-1, *[1] * (response.ndim - 1))
    motion[first + 1 :] = fftconvolve(response, shaped, axes=0)[: len(shaped)]
    return motion[::each]
