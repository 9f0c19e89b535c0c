"""The flexibility and stiffness of a layered site at a horizontal wavenumber. See docs/theory.md.

A plane field exp(ikx) has ux = iU and uz = -W, which makes the P-SV matrices symmetric.
A 2×2 matrix is a tuple, row by row. Only decaying exponentials appear.
"""

import cmath

import numpy as np
from numba import njit

from ssi_models._numerics.arrays import Complexes, Indices, Reals
from ssi_models._soil.profile import Profile

Matrix = tuple[complex, complex, complex, complex]

# An echo from under this many e-foldings returns weaker than rounding.
_OUT_OF_REACH = 20.0


def surface_flexibility(profile: Profile, omega: Reals, wavenumber: Reals) -> Complexes:
    """Displacement over traction, [..., (UU, UW, WW, SH)], for broadcast frequencies and wavenumbers."""
    omega, wavenumber = np.broadcast_arrays(omega, wavenumber)
    flexibility = _flexibility(
        np.array(omega, float).ravel(),
        np.array(wavenumber, float).ravel(),
        *_columns(profile),
    )
    return flexibility.reshape(*omega.shape, 4)


@njit(cache=True, inline="always")
def _product(a: Matrix, b: Matrix) -> Matrix:
    return (
        a[0] * b[0] + a[1] * b[2],
        a[0] * b[1] + a[1] * b[3],
        a[2] * b[0] + a[3] * b[2],
        a[2] * b[1] + a[3] * b[3],
    )


@njit(cache=True, inline="always")
def _sum(a: Matrix, sign: float, b: Matrix) -> Matrix:
    return a[0] + sign * b[0], a[1] + sign * b[1], a[2] + sign * b[2], a[3] + sign * b[3]


@njit(cache=True, inline="always")
def _inverse(a: Matrix) -> Matrix:
    scale = 1 / (a[0] * a[3] - a[1] * a[2])
    return a[3] * scale, -a[1] * scale, -a[2] * scale, a[0] * scale


@njit(cache=True, inline="always")
def _mirrored(a: Matrix) -> Matrix:
    """The same matrix for waves that travel up."""
    return a[0], -a[1], -a[2], a[3]


@njit(cache=True)
def _coupling(k: float, p: complex, s: complex, ks2: complex, ratio: float) -> complex:
    """ks²/(k² - ps), in whichever form does not cancel."""
    if (p * s).real > 0:
        return (k * k + p * s) / (k * k * (1 + ratio) - ratio * ks2)
    return ks2 / (k * k - p * s)


@njit(cache=True)
def _descent(k: float, p: complex, s: complex, q: complex, ks2: complex, ratio: float, h: float) -> Matrix:
    """What a downgoing field becomes over a depth h. The limit p → s is taken by a series."""
    shear = cmath.exp(-s * h)
    gap = (1 - ratio) / (p + s)  # (p - s)/ks²
    x = -gap * ks2 * h
    if abs(x.real) + abs(x.imag) < 0.02:
        difference = shear * (1 + x / 2 * (1 + x / 3 * (1 + x / 4 * (1 + x / 5 * (1 + x / 6)))))
    else:
        difference = (cmath.exp(-p * h) - shear) / x
    d = -h * difference * gap * q
    return shear + d * k * k, -d * k * s, d * k * p, shear - d * p * s


@njit(cache=True)
def _flexibility(
    omega: Reals, wavenumber: Reals, thickness: Reals, modulus: Complexes, slowness2: Complexes, ratio: Reals
) -> Complexes:
    result = np.empty((len(omega), 4), np.complex128)
    vertical = np.empty((len(thickness), 2), np.complex128)
    identity = (1 + 0j, 0j, 0j, 1 + 0j)
    for point in range(len(omega)):
        k, omega2 = wavenumber[point], omega[point] ** 2
        decay, last = 0.0, 0
        for last in range(len(thickness)):
            p = cmath.sqrt(k * k - ratio[last] * omega2 * slowness2[last])
            s = cmath.sqrt(k * k - omega2 * slowness2[last])
            vertical[last, 0], vertical[last, 1] = p, s
            decay += min(p.real, s.real) * thickness[last]
            if decay > _OUT_OF_REACH:
                break
        below, below_sh = identity, 0j
        for layer in range(last, -1, -1):
            p, s, g, h = vertical[layer, 0], vertical[layer, 1], modulus[layer], thickness[layer]
            ks2 = omega2 * slowness2[layer]
            q = _coupling(k, p, s, ks2, ratio[layer])
            own, own_sh = (g * p * q, g * k * (2 - q), g * k * (2 - q), g * s * q), g * s
            if layer < last:
                reflection = _product(_inverse(_sum(below, 1.0, _mirrored(own))), _sum(own, -1.0, below))
                reflection_sh = (own_sh - below_sh) / (own_sh + below_sh)
            elif decay > _OUT_OF_REACH or h == np.inf:
                below, below_sh = own, own_sh
                continue
            else:
                reflection, reflection_sh = (-1 + 0j, 0j, 0j, -1 + 0j), -1 + 0j
            down = _descent(k, p, s, q, ks2, ratio[layer], h)
            echo = _product(_mirrored(down), _product(reflection, down))
            traction = _sum(own, -1.0, _product(_mirrored(own), echo))
            below = _product(traction, _inverse(_sum(identity, 1.0, echo)))
            echo_sh = reflection_sh * cmath.exp(-2 * s * h)
            below_sh = own_sh * (1 - echo_sh) / (1 + echo_sh)
        uu, uw, _, ww = _inverse(below)
        result[point, 0], result[point, 1], result[point, 2], result[point, 3] = uu, uw, ww, 1 / below_sh
    return result


def banded_stiffness(profile: Profile, omega: float, wavenumber: float) -> tuple[Complexes, Complexes]:
    """The P-SV and SH stiffness of all interfaces from the surface down, in LAPACK's band storage.

    Layers are cut too thin to resonate between fixed faces. Rigid rock is the last node, and is not yet fixed.
    """
    pieces = [1 + int((layer.thickness or 0) * omega / layer.vs / 2) for layer in profile.layers]
    return _bands(float(wavenumber), float(omega), np.array(pieces), *_columns(profile))


def _columns(profile: Profile) -> tuple[Reals, Complexes, Complexes, Reals]:
    return (
        np.array([layer.thickness or np.inf for layer in profile.layers], float),
        np.array([layer.complex_modulus for layer in profile.layers]),
        np.array([layer.density / layer.complex_modulus for layer in profile.layers]),
        np.array([layer.speed_ratio_squared for layer in profile.layers]),
    )


@njit(cache=True)
def _add_block(band: Complexes, row: int, column: int, block: Matrix) -> None:
    for entry in range(4):
        i, j = 2 * row + entry // 2, 2 * column + entry % 2
        band[3 + i - j, j] += block[entry]


@njit(cache=True)
def _bands(
    k: float, omega: float, pieces: Indices, thickness: Reals, modulus: Complexes, slowness2: Complexes, ratio: Reals
) -> tuple[Complexes, Complexes]:
    nodes = pieces.sum() + (thickness[-1] < np.inf)
    band, band_sh = np.zeros((7, 2 * nodes), np.complex128), np.zeros((3, nodes), np.complex128)
    node = 0
    for layer in range(len(thickness)):
        ks2, g, h = omega**2 * slowness2[layer], modulus[layer], thickness[layer] / pieces[layer]
        p, s = cmath.sqrt(k * k - ratio[layer] * ks2), cmath.sqrt(k * k - ks2)
        q = _coupling(k, p, s, ks2, ratio[layer])
        own = (g * p * q, g * k * (2 - q), g * k * (2 - q), g * s * q)
        if h == np.inf:
            _add_block(band, node, node, own)
            band_sh[1, node] += g * s
            break
        down = _descent(k, p, s, q, ks2, ratio[layer], h)
        echo, arriving = _product(_mirrored(down), down), _product(_mirrored(own), _mirrored(down))
        near = _product(_sum(own, 1.0, _product(arriving, down)), _inverse(_sum((1 + 0j, 0j, 0j, 1 + 0j), -1.0, echo)))
        far = _sum((0j, 0j, 0j, 0j), -1.0, _sum(_product(near, _mirrored(down)), 1.0, arriving))
        decay = cmath.exp(-s * h)
        for _ in range(pieces[layer]):
            _add_block(band, node, node, near)
            _add_block(band, node + 1, node + 1, _mirrored(near))
            _add_block(band, node, node + 1, far)
            _add_block(band, node + 1, node, _mirrored(far))
            band_sh[1, node : node + 2] += g * s * (1 + decay**2) / (1 - decay**2)
            band_sh[0, node + 1] = band_sh[2, node] = -2 * g * s * decay / (1 - decay**2)
            node += 1
    return band, band_sh
