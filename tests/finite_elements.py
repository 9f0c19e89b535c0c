"""A cylinder in a stratum by axisymmetric finite elements, which share nothing with the product's solver."""

from itertools import pairwise

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.linalg import splu

DEGREE = 3


def graded(start, stop, first):
    edges = [0.0, first]
    while edges[-1] < abs(stop - start):
        edges.append(edges[-1] + min(2.5 * edges[-1], 5))
    return start + (stop - start) * np.array(edges) / edges[-1]


def cylinder(site, radius, depth, free_depth, hz, harmonic):
    """The impedance in (uz, rz) for harmonic 0 or (ux, ry) for 1. The soil must be damped, and lie on rock."""
    interfaces = np.cumsum([layer["thickness"] for layer in site["layers"]])
    marks = sorted({0, free_depth, depth})
    halves = [graded(end, (a + b) / 2, 0.002) for a, b in pairwise(marks) for end in (a, b)]
    zs = np.unique(np.round(np.concatenate([*halves, graded(depth, interfaces[-1], 0.002), interfaces]), 9))
    rs = np.union1d(graded(radius, 0, 0.002), graded(radius, 25 * radius, 0.002))
    nodes = (1 - np.cos(np.linspace(0, np.pi, DEGREE + 1))) / 2
    points, weights = np.polynomial.legendre.leggauss(DEGREE + 1)
    points, series = (points + 1) / 2, np.linalg.inv(np.vander(nodes, increasing=True))
    value = np.vander(points, DEGREE + 1, True) @ series
    slope = np.vander(points, DEGREE, True) @ (np.arange(1, DEGREE + 1)[:, None] * series[1:])
    r_at, z_at = (np.append((e[:-1, None] + np.diff(e)[:, None] * nodes[:-1]).ravel(), e[-1]) for e in (rs, zs))
    numbers = np.arange(3 * len(r_at) * len(z_at)).reshape(3, len(r_at), len(z_at))
    entries = []
    for i, j in np.ndindex(len(rs) - 1, len(zs) - 1):
        if rs[i] < radius - 1e-9 and zs[j] < depth - 1e-9:
            continue
        soil, dr, dz = site["layers"][np.searchsorted(interfaces, zs[j] + 1e-6)], rs[i + 1] - rs[i], zs[j + 1] - zs[j]
        shear = soil["density"] * soil["vs"] ** 2 * (1 + 2j * soil["damping"])
        r = np.repeat(rs[i] + dr * points, len(points))[:, None]
        n, n_r, n_z = np.kron(value, value), np.kron(slope, value) / dr, np.kron(value, slope) / dz
        m, o = harmonic * n / r, 0 * n  # the displacements are (u·cos mθ, −v·sin mθ, w·cos mθ)
        normal = [np.hstack(row) for row in ([n_r, o, o], [n / r, -m, o], [o, o, n_z])]
        angles = [np.hstack(row) for row in ([n_z, o, n_r], [m, n_r - n / r, o], [o, n_z, m])]
        volume = np.kron(weights, weights)[:, None] / 4 * dr * dz * r * np.pi * (2 - harmonic)
        terms = [(2 * shear * soil["poisson"] / (1 - 2 * soil["poisson"]), sum(normal))]
        terms += [(2 * shear, each) for each in normal] + [(shear, each) for each in angles]
        matrix = sum(modulus * each.T @ (volume * each) for modulus, each in terms)
        matrix = matrix - (2 * np.pi * hz) ** 2 * soil["density"] * np.kron(np.eye(3), n.T @ (volume * n))
        own = numbers[:, DEGREE * i : DEGREE * (i + 1) + 1, DEGREE * j : DEGREE * (j + 1) + 1].ravel()
        entries.append((matrix.ravel(), np.repeat(own, len(own)), np.tile(own, len(own))))
    values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
    matrix = coo_array((values, (rows, columns)), shape=(numbers.size,) * 2).tocsr()
    r, z = np.meshgrid(r_at, z_at, indexing="ij")
    held = (r < radius + 1e-9) & (z < depth + 1e-9) & (z > free_depth - 1e-9)
    one = 1.0 * held
    motions = [[one, one, 0 * one], [one * (z - depth), one * (z - depth), -one * r]]
    motions = (
        np.reshape(motions if harmonic else [[0 * one, 0 * one, one], [0 * one, one * r, 0 * one]], (2, -1)).T + 0j
    )
    free = np.flatnonzero(np.tile((~held & (z < z_at[-1])).ravel(), 3) & (matrix.diagonal() != 0))
    motions[free] = -splu(matrix[free][:, free].tocsc(), "MMD_AT_PLUS_A", 0).solve(matrix[free] @ motions)
    return motions.T @ (matrix @ motions)
