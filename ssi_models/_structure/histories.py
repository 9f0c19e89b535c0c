"""A building's motion under a record, by the Fourier transform."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft

from ssi_models._numerics.arrays import Complexes, Numbers, Reals
from ssi_models._structure.building import Building, Shaken, lever
from ssi_models._structure.support import Support

# The histories that are not a storey's.
WHOLE = {
    "surface_acceleration": "m/s2",
    "input_acceleration": "m/s2",
    "input_rocking_acceleration": "rad/s2",
    "base_acceleration": "m/s2",
    "sliding": "m",
    "rocking": "rad",
    "base_shear": "N",
    "base_moment": "N m",
    "shear_on_soil": "N",
}

_LONGEST_STEP, _STEPS_A_PERIOD = 0.005, 40
_MOST_SAMPLES = 2**19
_WRAPPED = 1e-6  # what is left on a fixed base, which may have no damping, at the end of the padding

Impedance = Callable[[Reals], Complexes]


class Histories(NamedTuple):
    """[quantity or storey, sample], through the padding."""

    whole: Reals
    drift: Reals
    acceleration: Reals

    def design(self, samples: int) -> list[Reals]:
        """What errors are measured on: drifts, the top's acceleration, and the base shear."""
        top = self.acceleration[-1:] if len(self.drift) else self.whole[3:4]
        return [self.drift[:, :samples], top[:, :samples], self.whole[6:7, :samples]]


class Response(NamedTuple):
    on_soil: Histories
    fixed: Histories
    rough: Histories
    finer: int  # samples to each of the record's
    error: float
    impedance_effect: float  # how far the impedance's own error could move the histories
    lumped_difference: float


def respond(
    building: Building,
    support: Support,
    lumped: Impedance,
    to_surface: Callable[[Reals], Complexes],
    record: Reals,
    dt: float,
    accuracy: float,
) -> Response:
    shortest = 2 * np.pi / building.modes[0][0] / _STEPS_A_PERIOD if building.masses else _LONGEST_STEP
    finer = math.ceil(dt / np.clip(shortest, _LONGEST_STEP / 4, _LONGEST_STEP) - 1e-6)
    step, length = dt / finer, finer * len(record)
    ground = np.interp(np.arange(length) / finer, np.arange(len(record) + 1), np.append(record, 0))

    def on_soil(
        count: int, is_rough: bool = False, change: Callable[[Reals, Complexes], Complexes] | None = None
    ) -> Histories:
        omega = 2 * np.pi * np.fft.rfftfreq(count, step)
        surface = rfft(ground, count) * to_surface(omega)
        impedance, motion = support.at(omega, is_rough)
        given = motion[..., building.axis] * surface[:, None]
        shaken = building.shaken(omega, change(omega, impedance) if change else impedance, given)
        return _in_time(building, shaken, surface, given, count)

    def distance(other: Histories) -> float:
        pairs = zip(found.design(length), other.design(length), strict=True)
        return max(float(np.abs(a - b).max(initial=0) / (np.abs(a).max(initial=0) + 1e-300)) for a, b in pairs)

    count = next_fast_len(length + max(length // 4, int(10 / step)), real=True)
    found = on_soil(count)
    while True:
        shorter, found = found, on_soil(2 * count)
        if (wrapped := distance(shorter)) <= accuracy / 4 or 4 * count > _MOST_SAMPLES:
            break
        count *= 2

    def strayed(part: complex) -> Histories:
        return on_soil(
            count, change=lambda omega, impedance: impedance * (1 + part * support.error(omega))[:, None, None]
        )

    fixed = _on_fixed_base(building, found.whole[0, : length + (count - length) // 2], step, 2 * count)
    error, found, longest = wrapped, shorter, found
    error += distance(rough := on_soil(count, is_rough=True))
    effect = max(distance(strayed(part)) for part in (1, 1j))
    difference = distance(on_soil(count, change=lambda omega, _: lumped(omega)))
    return Response(Histories(*(each[:, :count] for each in longest)), fixed, rough, finer, error, effect, difference)


def _on_fixed_base(building: Building, surface: Reals, step: float, count: int) -> Histories:
    """At a complex frequency, where nothing rings for ever."""
    fading = _WRAPPED ** (np.arange(count) / count)
    omega: Numbers = 2 * np.pi * np.fft.rfftfreq(count, step) + 1j * np.log(_WRAPPED) / (count * step)
    spectrum = rfft(surface * fading[: len(surface)], count)
    given = np.outer(spectrum, np.eye(6)[building.axis])
    found = _in_time(building, building.on_base(omega, given), spectrum, given, count)
    return Histories(*(each[:, : len(surface)] / fading[: len(surface)] for each in found))


def _in_time(building: Building, shaken: Shaken, surface: Complexes, given: Complexes, count: int) -> Histories:
    forces = -shaken.acceleration * building.masses
    whole = [surface, *given.T[building.plane], shaken.base[:, building.axis], *shaken.slip.T[building.plane]]
    whole += [forces.sum(axis=1), forces @ building.heights]
    whole.append(
        whole[-2] - building.base_mass * shaken.base @ lever(building.axis, np.array([building.base_height]))[0]
    )
    drift = np.diff(shaken.distortion, axis=1, prepend=0)
    # Straight lines between samples hold less of each frequency than the samples do.
    linear = np.sinc(np.fft.rfftfreq(count)) ** 2
    found = Histories(*(irfft(each * linear, count) for each in (np.array(whole), drift.T, shaken.acceleration.T)))
    found.whole[:4] = irfft(whole[:4], count)
    return found
