"""Green's functions by a two-dimensional discrete Fourier transform. See docs/theory.md.

A discrete transform repeats the force on a lattice, and the copies' waves wrap around. The spectrum is
split into smooth rings, each with a grid of its own whose period doubles until the copies no longer matter.
"""

from functools import lru_cache

import numpy as np
from scipy.fft import ifft
from scipy.interpolate import CubicSpline
from scipy.special import erfc

from ssi_models._green.components import COUPLING, DIRECTIONAL, Radial, half_space_static
from ssi_models._green.spectrum import remainder, smallest_scale
from ssi_models._numerics.arrays import Complexes, Indices, Reals
from ssi_models._soil.profile import Profile

_RING_RATIO = 3.0
_RING_SOFTNESS = 0.35  # in ln k
_RING_EXTENT = 3.6  # a ring has faded to 1e-7 at this multiple of its wavenumber
_FEWEST_POINTS, _MOST_POINTS = 64, 4096  # along one side of a quadrant
_OVERSAMPLING = 16
_ROWS_AT_ONCE = 256


def radial_functions(profile: Profile, omega: Reals, distances: Reals, accuracy: float) -> Radial:
    """r·G, with the wrap-around of each ring below a hundredth of `accuracy`."""
    tolerance = accuracy / 100 * smallest_scale(profile)
    scale = abs(half_space_static(profile.top)[0])
    lowest = tolerance / scale / distances.max() / 100
    values = np.zeros((len(omega), 4, len(distances)), complex)
    deviation = np.zeros_like(values)
    for index, value in enumerate(omega):
        highest = max(60 / distances.min(), 10 * value / profile.slowest_speed)
        count = np.ceil(np.log(highest / lowest) / np.log(_RING_RATIO))
        for ring in lowest * _RING_RATIO ** np.arange(count + 1):
            points = _FEWEST_POINTS
            field = _ring_field(profile, value, ring, points, distances)
            while True:
                points *= 2
                before, field = field, _ring_field(profile, value, ring, points, distances)
                if np.abs(field - before).max() <= tolerance or points == _MOST_POINTS:
                    break
            values[index] += field
            deviation[index] += before - field
    return Radial(values + half_space_static(profile.top)[:, None], deviation)


@lru_cache(maxsize=8)
def _quadrant(points: int) -> tuple[Reals, Indices]:
    """The distinct radii of a square grid, in steps, and which of them each grid point has."""
    squares = np.arange(points, dtype=np.int32) ** 2
    distinct, which = np.unique(np.clip(squares[:, None] + squares, 1, points**2), return_inverse=True)
    return np.sqrt(distinct), which.reshape(points, points).astype(np.int32)


def _ring_field(profile: Profile, omega: float, ring: float, points: int, distances: Reals) -> Complexes:
    """One ring's share of r·G along the x axis, [component, distance]."""
    step = _RING_EXTENT * ring / points
    radii, which = _quadrant(points)
    k = step * radii
    position = np.log(k / ring) / _RING_SOFTNESS
    window = (erfc(position) - erfc(position + np.log(_RING_RATIO) / _RING_SOFTNESS)) / 2
    spectrum = remainder(profile, np.array(omega), k) * (window / k)[:, None]

    # The row y = 0 of the two-dimensional transform is the transform in x of the sum over ky.
    index = np.arange(points)
    both_sides = np.where(index == 0, 1.0, 2.0)
    summed = np.empty((points, 4), complex)
    for start in range(0, points, _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        plane = spectrum[which[rows]]
        cosine = index[rows, None] / radii[which[rows]]
        plane[..., COUPLING] *= -1j * cosine
        plane[..., DIRECTIONAL] *= 1 - 2 * cosine**2
        summed[rows] = both_sides @ plane
    size = 2 * points * _OVERSAMPLING
    padded = np.zeros((size, 4), complex)
    padded[:points] = summed
    padded[:-points:-1] = summed[1:] * np.where(np.arange(4) == COUPLING, -1, 1)
    field = ifft(padded, axis=0, norm="forward") * step**2 / (2 * np.pi)

    spacing = 2 * np.pi / (step * size)
    needed = np.arange(-4, min(size // 2, int(distances.max() / spacing) + 5))
    inside = distances <= spacing * needed[-1]
    result = np.zeros((4, len(distances)), complex)
    result[:, inside] = CubicSpline(spacing * needed, field[needed])(distances[inside]).T * distances[inside]
    return result
