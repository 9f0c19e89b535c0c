"""The boundary integrals of the full plane's fundamental solution, for the time factor exp(s·t).

With z = s·r and κ = vs/vp, a unit line force moves a point at distance r by (ψ·δij − χ·ri·rj)/2π, where
ψ = K0(z) + K1(z)/z − κ²·K1(κz)/(κz) and χ = K2(z) − κ²·K2(κz). Coordinates may be complex.
"""

import cmath
import math

import numpy as np
from numba import njit

from ssi_models._numerics.arrays import Complexes, Reals

_compiled = njit(cache=True, fastmath=True, error_model="numpy", nogil=True)
_inlined = njit(cache=True, fastmath=True, error_model="numpy", inline="always")

_SERIES_REACH = 8.0
_DIED_OUT = 16.0  # exp(-16) is nothing beside the mesh's error
_LOG_OFFSET = np.euler_gamma - math.log(2)
_ORDERS = np.arange(40.0)
_HARMONIC = np.concatenate([[0], np.cumsum(1 / (_ORDERS + 1))])
_RECIPROCAL = 1 / (_ORDERS + 1)


@_inlined
def _bessel(z: complex, log_z: complex, size: float) -> tuple[complex, complex]:
    """K0(z), and K1(z)/z − 1/z², whose pole cancels between the two waves. Abramowitz and Stegun, 9.6 and 9.7."""
    if size < _SERIES_REACH:
        term, quarter, bound = 1 + 0j, z * z / 4, 1.0
        i0 = i1 = sum0 = sum1 = 0j
        for k in range(len(_ORDERS)):
            i0 += term
            sum0 += term * _HARMONIC[k]
            term *= _RECIPROCAL[k]
            i1 += term
            sum1 += term * (_HARMONIC[k] + _HARMONIC[k + 1])
            term *= quarter * _RECIPROCAL[k]
            bound *= (size / 2 * _RECIPROCAL[k]) ** 2
            if bound < 1e-9:
                break
        return sum0 - (log_z + _LOG_OFFSET) * i0, (log_z + _LOG_OFFSET) * i1 * 0.5 - sum1 * 0.25
    inverse = z.conjugate() * (1 / size**2)
    if z.real > _DIED_OUT:
        return 0j, -inverse * inverse
    k0 = k1 = 1 + 0j
    for k in range(6, 0, -1):
        k0 = 1 - k0 * inverse * ((2 * k - 1) ** 2 / (8 * k))
        k1 = 1 + k1 * inverse * ((4 - (2 * k - 1) ** 2) / (8 * k))
    wave = math.sqrt(math.pi / 2) * cmath.exp(-z - 0.5 * log_z)
    return wave * k0, (wave * k1 - inverse) * inverse


@_compiled
def _kernels(
    x: complex, z: complex, normal: Reals, medium: tuple[complex, complex, float, float], out: Complexes
) -> None:
    """2π times the displacements xx, xz, zx, zz and then the tractions, at (x, z) from the force."""
    s, log_s, kappa, log_kappa = medium
    square = x * x + z * z
    if square.imag == 0:
        length = math.sqrt(square.real)
        r, log_r = complex(length, 0), complex(math.log(length), 0)
    else:
        length = _distance(x, z)
        r, log_r = cmath.sqrt(square), complex(math.log(length), 0.5 * math.atan2(square.imag, square.real))
    shear = s * r
    size = math.sqrt(shear.real**2 + shear.imag**2)
    s0, s1 = _bessel(shear, log_s + log_r, size)
    p0, p1 = _bessel(kappa * shear, log_s + log_r + log_kappa, kappa * size)
    k2 = kappa**2
    psi, chi = s0 + s1 - k2 * p1, s0 - k2 * p0 + 2 * (s1 - k2 * p1)
    shear_k1, pressure_k1 = 1 + shear * shear * s1, 1 + k2 * shear * shear * p1  # z·K1(z)
    inverse = r.conjugate() * (1 / length**2)
    rx, rz, nx, nz = x * inverse, z * inverse, normal[0], normal[1]
    slope = rx * nx + rz * nz
    first = -(shear_k1 + 2 * chi) * inverse
    second = -(2 * chi + (1 - 2 * k2) * pressure_k1) * inverse
    third = (8 * chi + 2 * shear_k1 - 2 * k2 * pressure_k1) * inverse * slope
    out[0], out[1], out[3] = psi - chi * rx * rx, -chi * rx * rz, psi - chi * rz * rz
    out[2] = out[1]
    out[4] = first * (slope + rx * nx) + second * rx * nx + third * rx * rx
    out[5] = first * rz * nx + second * rx * nz + third * rx * rz
    out[6] = first * rx * nz + second * rz * nx + third * rx * rz
    out[7] = first * (slope + rz * nz) + second * rz * nz + third * rz * rz


@_inlined
def _add(sums: Complexes, kernels: Complexes, weight: float, t: float, nodes: Reals, barycentric: Reals) -> None:
    for node in range(len(nodes)):
        share = weight * barycentric[node]
        for other in range(len(nodes)):
            if other != node:
                share *= t - nodes[other]
        for term in range(8):
            sums[node, term] += complex(share * kernels[term].real, share * kernels[term].imag)


@_inlined
def _distance(x: complex, z: complex) -> float:
    square = x * x + z * z
    return math.sqrt(math.sqrt(square.real**2 + square.imag**2))


@_compiled
def influence(
    middles: Complexes,
    halves: Complexes,
    normals: Reals,
    rule: tuple[Reals, Reals],
    singular_rule: tuple[Reals, Reals],
    s: complex,
    kappa: float,
) -> Complexes:
    """[displacement or traction kernel, panel or its mirror image, target's xz, target, source's xz, source].

    A panel is middle + t·half for t in [-1, 1], with Lagrange polynomials on the `rule`'s nodes.
    """
    nodes, weights = rule
    order, panels = len(nodes), len(middles)
    barycentric = np.array([1 / np.prod(np.delete(nodes[node] - nodes, node)) for node in range(order)])
    medium = (s, cmath.log(s), kappa, math.log(kappa))
    result = np.empty((2, 2, 2, panels * order, 2, panels * order), np.complex128)
    sums, kernels, pending = np.empty((order, 8), np.complex128), np.empty(8, np.complex128), np.empty((128, 2))
    for image, panel in np.ndindex(2, panels):
        flip = 1 - 2 * image
        normal = np.array([flip * normals[panel, 0], normals[panel, 1]])
        half_x, half_z = flip * halves[panel, 0], halves[panel, 1]
        jacobian = halves[panel, 0] + halves[panel, 1]  # each panel lies along one axis
        phase, scale = abs(s * jacobian), jacobian / (2 * np.pi)
        decay = kappa * (s * jacobian).real / abs(jacobian)
        for target in range(panels * order):
            home, at = target // order, nodes[target % order]
            x = flip * middles[panel, 0] - middles[home, 0] - at * halves[home, 0]
            z = middles[panel, 1] - middles[home, 1] - at * halves[home, 1]
            sums[:] = 0
            pending[0, 0], pending[0, 1], count = -1, 1, 1
            if home == panel and not image:
                # Points in mirrored pairs take the principal value.
                reach = min(1 - abs(at), 2 / phase)
                for side, point in np.ndindex(2, len(singular_rule[0])):
                    step = (1 - 2 * side) * reach * singular_rule[0][point]
                    _kernels(step * half_x, step * half_z, normal, medium, kernels)
                    _add(sums, kernels, reach * singular_rule[1][point], at + step, nodes, barycentric)
                pending[0, 1], pending[1, 0], pending[1, 1], count = at - reach, at + reach, 1, 2
            while count:
                count -= 1
                low, high = pending[count, 0], pending[count, 1]
                width = high - low
                if width < 1e-12:
                    continue
                to_low = _distance(x + low * half_x, z + low * half_z)
                to_high = _distance(x + high * half_x, z + high * half_z)
                is_near = (to_low + to_high) * abs(s) < 2 * width * phase
                is_wavy = width * phase > 1.6 * order and decay * min(to_low, to_high) < _DIED_OUT
                if is_near or is_wavy:
                    share = 1 / (1 + math.sqrt(to_high / to_low)) if is_near else 0.5
                    cut = low + width * min(max(share, 0.25), 0.75)
                    pending[count, 1], pending[count + 1, 0], pending[count + 1, 1] = cut, cut, high
                    count += 2
                    continue
                for node in range(order):
                    t = low + width * (1 + nodes[node]) / 2
                    _kernels(x + t * half_x, z + t * half_z, normal, medium, kernels)
                    if width == 2:
                        for term in range(8):
                            sums[node, term] = weights[node] * kernels[term]
                    else:
                        _add(sums, kernels, weights[node] * width / 2, t, nodes, barycentric)
            for term in range(8):
                for node in range(order):
                    result[term // 4, image, term // 2 % 2, target, term % 2, panel * order + node] = (
                        scale * sums[node, term]
                    )
    return result
