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
_MOST_SAMPLES = 2**20


def band(strip: Strip, top: float, accuracy: float) -> Reals:
    """The frequencies between which a spline in log a0 gives the stiffness and the driving forces."""
    x = np.linspace(np.log(_LOWEST_A0), np.log(top), 2000)
    return np.exp(spaced(x, (2 + strip.longest_delay * np.exp(x)) * (0.005 / accuracy) ** (1 / 6)))


def harmonic_motion(a0: Reals, stiffness: Complexes, mass: Reals, forces: Complexes) -> Complexes:
    return np.linalg.solve(stiffness - a0[:, None, None] ** 2 * mass, forces)


def shaken(
    a0: Reals, stiffness: Complexes, drive: Complexes, mass: Reals, surface: Complexes, record: Reals, step: float
) -> tuple[Reals, float]:
    """[the free surface's x and z and then each dof, sample], and the error.

    `stiffness` and `drive` are [fine or rough, frequency, ...], and `surface` is the free field there.
    """

    def history(twin: int, count: int) -> Reals:
        omega = 2 * np.pi * np.fft.rfftfreq(count, step)
        within = np.clip(omega, a0[0], a0[-1])
        splines = Samples(np.log(a0), stiffness[twin]), Samples(np.log(a0), drive[twin])
        soil, forces = (each.rough(np.log(within)) if twin else each.at(np.log(within)) for each in splines)
        transfer = harmonic_motion(within, soil, mass, forces[..., None])[..., 0]
        if not twin:
            transfer[omega > a0[-1]] = 0  # the rough twin holds its last value, so what is cut off shows as error
        return irfft(np.vstack([np.outer(surface, np.ones(len(omega))), transfer.T]) * rfft(record, count), count)

    count = next_fast_len(2 * len(record) + int(40 / step), real=True)
    while True:
        fine, rough = history(0, 2 * count), history(1, count)[:, : len(record)]
        peak = np.abs(fine[2:]).max() + 1e-300
        # A heavy strip rocks on long after the record, and must be still before that wraps around.
        if np.abs(fine[2:, count : count + len(record) // 2]).max() < 1e-4 * peak or 4 * count > _MOST_SAMPLES:
            return fine[:, : len(record)], float(np.abs(fine[:, : len(record)] - rough).max() / peak)
        count *= 2
