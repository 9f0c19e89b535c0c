"""The flexibility and stiffness of a layered site at a horizontal wavenumber. See docs/theory.md.

A plane field exp(ikx) has ux = iU and uz = -W, which makes the P-SV matrices symmetric.
A 2×2 matrix is a tuple, row by row. Only decaying exponentials appear.
"""

import math

import numpy as np
from numba import njit

from ssi_models._numerics.arrays import Complexes, Indices, Reals
from ssi_models._soil.profile import Profile

_FAST = {"contract", "arcp", "afn", "nsz"}  # infinity stands for a half-space, so it must keep its meaning
_compiled = njit(cache=True, fastmath=_FAST, error_model="numpy", nogil=True)
_inlined = njit(cache=True, fastmath=_FAST, error_model="numpy", inline="always")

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


@_inlined
def _over(z: complex) -> complex:
    """1/z. This and the next two skip the library's care for overflow, which took half of the time."""
    scale = 1 / (z.real * z.real + z.imag * z.imag)
    return complex(z.real * scale, -z.imag * scale)


@_inlined
def _root(z: complex) -> complex:
    larger = math.sqrt((math.sqrt(z.real * z.real + z.imag * z.imag) + abs(z.real)) / 2)
    smaller = z.imag / (2 * larger + 1e-300)
    return complex(larger, smaller) if z.real >= 0 else complex(abs(smaller), larger if z.imag >= 0 else -larger)


@_inlined
def _exp(z: complex) -> complex:
    size = math.exp(z.real)
    return complex(size * math.cos(z.imag), size * math.sin(z.imag))


@_inlined
def _product(a: Matrix, b: Matrix) -> Matrix:
    return (
        a[0] * b[0] + a[1] * b[2],
        a[0] * b[1] + a[1] * b[3],
        a[2] * b[0] + a[3] * b[2],
        a[2] * b[1] + a[3] * b[3],
    )


@_inlined
def _sum(a: Matrix, sign: float, b: Matrix) -> Matrix:
    return a[0] + sign * b[0], a[1] + sign * b[1], a[2] + sign * b[2], a[3] + sign * b[3]


@_inlined
def _inverse(a: Matrix) -> Matrix:
    scale = _over(a[0] * a[3] - a[1] * a[2])
    return a[3] * scale, -a[1] * scale, -a[2] * scale, a[0] * scale


@_inlined
def _mirrored(a: Matrix) -> Matrix:
    """The same matrix for waves that travel up."""
    return a[0], -a[1], -a[2], a[3]


@_inlined
def _coupling(k: float, p: complex, s: complex, ks2: complex, ratio: float) -> complex:
    """ks²/(k² - ps), in whichever form does not cancel."""
    if (p * s).real > 0:
        return (k * k + p * s) * _over(k * k * (1 + ratio) - ratio * ks2)
    return ks2 * _over(k * k - p * s)


@_inlined
def _descent(
    k: float, p: complex, s: complex, q: complex, ks2: complex, ratio: float, h: float, shear: complex
) -> Matrix:
    """What a downgoing field becomes over a depth h, in which a shear wave falls to `shear`.

    The limit p → s is taken by a series.
    """
    gap = (1 - ratio) * _over(p + s)  # (p - s)/ks²
    x = -gap * ks2 * h
    if abs(x.real) + abs(x.imag) < 0.02:
        difference = shear * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x * (1 / 720))))))
    else:
        difference = (_exp(-p * h) - shear) * _over(x)
    d = -h * difference * gap * q
    return shear + d * k * k, -d * k * s, d * k * p, shear - d * p * s


@_compiled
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
            p = _root(k * k - ratio[last] * omega2 * slowness2[last])
            s = _root(k * k - omega2 * slowness2[last])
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
                reflection_sh = (own_sh - below_sh) * _over(own_sh + below_sh)
            elif decay > _OUT_OF_REACH or h == np.inf:
                below, below_sh = own, own_sh
                continue
            else:
                reflection, reflection_sh = (-1 + 0j, 0j, 0j, -1 + 0j), -1 + 0j
            shear = _exp(-s * h)
            down = _descent(k, p, s, q, ks2, ratio[layer], h, shear)
            echo = _product(_mirrored(down), _product(reflection, down))
            traction = _sum(own, -1.0, _product(_mirrored(own), echo))
            below = _product(traction, _inverse(_sum(identity, 1.0, echo)))
            echo_sh = reflection_sh * shear * shear
            below_sh = own_sh * (1 - echo_sh) * _over(1 + echo_sh)
        uu, uw, _, ww = _inverse(below)
        result[point, 0], result[point, 1], result[point, 2], result[point, 3] = uu, uw, ww, _over(below_sh)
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


@_compiled
def _add_block(band: Complexes, row: int, column: int, block: Matrix) -> None:
    for entry in range(4):
        i, j = 2 * row + entry // 2, 2 * column + entry % 2
        band[3 + i - j, j] += block[entry]


@_compiled
def _bands(
    k: float, omega: float, pieces: Indices, thickness: Reals, modulus: Complexes, slowness2: Complexes, ratio: Reals
) -> tuple[Complexes, Complexes]:
    nodes = pieces.sum() + (thickness[-1] < np.inf)
    band, band_sh = np.zeros((7, 2 * nodes), np.complex128), np.zeros((3, nodes), np.complex128)
    node = 0
    for layer in range(len(thickness)):
        ks2, g, h = omega**2 * slowness2[layer], modulus[layer], thickness[layer] / pieces[layer]
        p, s = _root(k * k - ratio[layer] * ks2), _root(k * k - ks2)
        q = _coupling(k, p, s, ks2, ratio[layer])
        own = (g * p * q, g * k * (2 - q), g * k * (2 - q), g * s * q)
        if h == np.inf:
            _add_block(band, node, node, own)
            band_sh[1, node] += g * s
            break
        decay = _exp(-s * h)
        down = _descent(k, p, s, q, ks2, ratio[layer], h, decay)
        echo, arriving = _product(_mirrored(down), down), _product(_mirrored(own), _mirrored(down))
        near = _product(_sum(own, 1.0, _product(arriving, down)), _inverse(_sum((1 + 0j, 0j, 0j, 1 + 0j), -1.0, echo)))
        far = _sum((0j, 0j, 0j, 0j), -1.0, _sum(_product(near, _mirrored(down)), 1.0, arriving))
        for _ in range(pieces[layer]):
            _add_block(band, node, node, near)
            _add_block(band, node + 1, node + 1, _mirrored(near))
            _add_block(band, node, node + 1, far)
            _add_block(band, node + 1, node, _mirrored(far))
            band_sh[1, node : node + 2] += g * s * (1 + decay**2) / (1 - decay**2)
            band_sh[0, node + 1] = band_sh[2, node] = -2 * g * s * decay / (1 - decay**2)
            node += 1
    return band, band_sh
