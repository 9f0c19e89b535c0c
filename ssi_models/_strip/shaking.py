"""The strip's motion under a wave that has a record's shape.

A Rayleigh wave, or an SV wave past its critical angle, has no front: at depth it begins before the record does.
So these histories come from the Fourier transform, and not from the march.
"""

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft

from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._numerics.sampling import Samples, spaced
from ssi_models._strip.mesh import Strip

_LOWEST_A0 = 1e-4
_FINER = 8  # points on the straight line between two samples
_MOST_SAMPLES = 2**22


def band(strip: Strip, top: float, accuracy: float) -> Reals:
    """The frequencies between which a spline in log a0 gives the stiffness and the driving forces."""
    x = np.linspace(np.log(_LOWEST_A0), np.log(top), 2000)
    return np.exp(spaced(x, (2 + strip.longest_delay * np.exp(x)) * (0.005 / accuracy) ** (1 / 6)))


def harmonic_motion(a0: Reals, stiffness: Complexes, mass: Reals, forces: Complexes) -> Complexes:
    return np.linalg.solve(stiffness - a0[:, None, None] ** 2 * mass, forces)


def shaken(
    a0: Reals, stiffness: Complexes, drive: Complexes, mass: Reals, surface: Complexes, record: Reals, step: float
) -> tuple[Reals, Reals, float]:
    """[the free surface's x and z and then each dof, sample], their peaks, and the error.

    `stiffness` and `drive` are [fine or rough, frequency, ...], and `surface` is the free field there. The peaks
    include what happens between the samples, before the wave reaches the surface, and after the record ends.
    """
    length = _FINER * len(record)
    ground = np.interp(np.arange(length) / _FINER, np.arange(len(record) + 1), np.append(record, 0))

    def history(twin: int, count: int) -> Reals:
        omega = 2 * np.pi * np.fft.rfftfreq(count, step / _FINER)
        within = np.clip(omega[: np.searchsorted(omega, a0[-1]) + 1], a0[0], a0[-1])
        splines = Samples(np.log(a0), stiffness[twin]), Samples(np.log(a0), drive[twin])
        soil, forces = (each.rough(np.log(within)) if twin else each.at(np.log(within)) for each in splines)
        transfer = harmonic_motion(within, soil, mass, forces[..., None])[..., 0]
        # Beyond the band one twin holds the last value and the other lets it fade, so that shows as error.
        beyond = np.outer((a0[-1] / omega[len(within) :]) ** twin, transfer[-1])
        both = np.vstack([np.outer(surface, np.ones(len(omega))), np.vstack([transfer, beyond]).T])
        return irfft(both * rfft(ground, count), count)

    count = next_fast_len(length + max(length // 2, int(40 * _FINER / step)), real=True)
    while True:
        fine = history(0, 2 * count)
        peaks = np.abs(fine).max(axis=1)
        # A heavy strip rocks on long after the record, and must be still before that wraps around.
        if np.abs(fine[2:, count : count + length // 2]).max() < 1e-4 * peaks[2:].max() or 4 * count > _MOST_SAMPLES:
            change = np.abs(fine[:, :length] - history(1, count)[:, :length]).max()
            return fine[:, :length:_FINER], peaks, float(change / (peaks[2:].max() + 1e-300))
        count *= 2
