"""The modes of a stack of thin layers, and Kausel and Peek's Green's functions from them."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial.legendre import Legendre, legder, legval, legvander
from scipy.special import kv

from ssi_models._green.sublayers import Sublayer
from ssi_models._numerics.arrays import Complexes, Numbers, Reals
from ssi_models._numerics.panels import gauss


@dataclass(frozen=True)
class Family:
    """The modes of (k²A + C)u = f, for which u = right·(k² - wavenumber²)⁻¹·left·f."""

    wavenumber: Complexes
    right: Complexes
    left: Complexes


@dataclass(frozen=True)
class Modes:
    """Both families at every node. Rayleigh modes list U at all nodes, and then k·W."""

    depths: Complexes
    rayleigh: Family
    love: Family

    def radial_functions(self, distances: Reals, receiver: int = 0, source: int = 0) -> Complexes:
        """r·G between two nodes, [component, distance]. The coupling is the radial motion from a vertical force."""
        nodes, rayleigh = len(self.depths), self.rayleigh
        u, w = rayleigh.right[receiver], rayleigh.right[nodes + receiver]
        by_u, by_w = rayleigh.left[:, source], rayleigh.left[:, nodes + source]
        sh = self.love.right[receiver] * self.love.left[:, source]
        zeroth, first, second = transforms(rayleigh.wavenumber, distances)
        love_zeroth, _, love_second = transforms(self.love.wavenumber, distances)
        horizontal = (u * by_u @ zeroth + sh @ love_zeroth) / 2
        directional = (sh @ love_second - u * by_u @ second) / 2
        return np.array([w * by_w @ zeroth, horizontal, u * by_w @ first, directional]) * distances / (2 * np.pi)


def find_modes(stack: list[Sublayer], omega: float) -> Modes:
    """The bottom of the stack is fixed."""
    nodes = 1 + sum(sublayer.degree for sublayer in stack)
    matrices = np.zeros((6, nodes, nodes), complex)
    depths = np.zeros(nodes, complex)
    start = 0
    for sublayer in stack:
        soil, h = sublayer.soil, sublayer.thickness
        shear = soil.complex_modulus
        axial = shear / soil.speed_ratio_squared
        positions, values, reduced, mixed, slopes = element(sublayer.degree)
        span = slice(start, start + sublayer.degree + 1)
        matrices[:, span, span] += [
            (axial - 2 * shear) * h * reduced + 2 * shear * h * values,
            shear * h * values,
            axial / h * slopes,
            shear / h * slopes,
            (axial - 2 * shear) * mixed - shear * mixed.T,
            soil.density * h * values,
        ]
        depths[span] = depths[start] + h * positions
        start += sublayer.degree
    a_p, a_s, c_p, c_s, b, mass = matrices[:, :-1, :-1]
    zero = np.zeros_like(mass)
    rayleigh = _family(
        np.block([[a_p, zero], [b.T, a_s]]), np.block([[c_s, b], [zero, c_p]]), np.kron(np.eye(2), mass), omega
    )
    return Modes(depths[:-1], rayleigh, _family(a_s, c_s, mass, omega))


def _family(a: Complexes, stiffness: Complexes, mass: Complexes, omega: float) -> Family:
    scale: Numbers = 1 / np.sqrt(np.abs(a.diagonal()))
    both = np.outer(scale, scale)
    a, c, mass = a * both, (stiffness - omega**2 * mass) * both, mass * both
    # The eigenvalues span twenty decades. Inverted about their middle, both ends keep some digits.
    sizes = np.abs(stiffness.diagonal()) * scale**2
    shift = np.sqrt(sizes.min() * sizes.max()) * np.exp(0.3j)
    inverted, right = np.linalg.eig(np.linalg.solve(shift * a + c, a))
    squares = shift - 1 / inverted
    left: Numbers = np.linalg.inv(a @ right)
    wavenumber = -1j * np.sqrt(-squares)

    # A mode without damping does not say which way it decays: it must carry its energy outward.
    doubtful = np.flatnonzero(np.abs(wavenumber.imag) < 1e-3 * np.abs(wavenumber.real))
    slope = np.einsum("mi,im->m", left[doubtful], mass @ right[:, doubtful])  # dk²/dω²
    inward = (slope.real * wavenumber[doubtful].real < 0) & (np.abs(slope.real) > 2 * np.abs(slope.imag))
    wavenumber[doubtful[inward]] *= -1
    return Family(wavenumber, right * scale[:, None], left * scale)


@cache
def element(degree: int) -> tuple[Reals, Reals, Reals, Reals, Reals]:
    """Lobatto nodes on [0, 1], and the integrals of N·N (twice), N·N′ and N′·N′ for their Lagrange polynomials.

    The second N·N lacks the highest degree. It serves the change of volume, which would otherwise lock near ν = ½.
    """
    nodes = np.concatenate([[-1], Legendre.basis(degree).deriv().roots().real, [1]])
    series = np.linalg.inv(legvander(nodes, degree))
    points, weights = gauss(degree + 1)
    value, slope = legval(points, series), 2 * legval(points, legder(series))
    weighted = value * weights / 2
    values, highest = weighted @ value.T, np.outer(series[-1], series[-1]) / (2 * degree + 1)
    return (nodes + 1) / 2, values, values - highest, weighted @ slope.T, slope * weights / 2 @ slope.T


def transforms(wavenumber: Complexes, distances: Reals) -> tuple[Complexes, Complexes, Complexes]:
    """∫ (k·J0, k²·J1, k·J2)(kr)/(k² - κ²) dk for each mode κ, [mode, distance]."""
    decay = 1j * wavenumber[:, None]
    z = decay * distances
    alive = z.real < 40
    zeroth, first = np.zeros_like(z), np.zeros_like(z)
    zeroth[alive], first[alive] = kv(0, z[alive]), kv(1, z[alive])
    series = 0.5 + z**2 / 8 * (np.log(z / 2) + np.euler_gamma - 0.75)
    return zeroth, decay * first, np.where(np.abs(z) < 0.01, series, 2 / z**2 - zeroth - 2 * first / z)
