"""The soil's reaction to a rigid strip that moves as exp(s·t), by collocation of ½u + ∫T·u = ∫U·t."""

from typing import NamedTuple

import numpy as np

from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._numerics.panels import gauss
from ssi_models._strip.influence import influence
from ssi_models._strip.mesh import Strip, mesh

DOFS = ("ux", "uz", "ry")
# Which of them share a symmetry, and the signs of ux and uz on the strip's other side.
SYMMETRIES = (([0, 2], (1, -1)), ([1], (-1, 1)))


class Reaction(NamedTuple):
    stiffness: Complexes  # [dof, dof]
    points: Reals  # [xz, node] on the right half of the contact
    forces: Complexes  # [xz, node, dof] on the soil, at those points


def rigid_motions(strip: Strip, x: Reals, z: Reals) -> Reals:
    """[xz, point, dof]."""
    one, zero = np.ones_like(x), np.zeros_like(x)
    return np.array([[one, zero, z - strip.embedment], [zero, one, -x]]).swapaxes(1, 2)


def dashpots(strip: Strip) -> Reals:
    """The limit of K/s: ρ·c·A for each face, with vp across it and vs along it."""
    e, vp = strip.embedment, 1 / strip.kappa
    rocking = vp / 3 + e + vp * e**3 / 3
    return 2 * np.array([[1 + vp * e, 0, -vp * e**2 / 2], [0, vp + e, 0], [-vp * e**2 / 2, 0, rocking]])


def reaction(strip: Strip, s: complex, level: int) -> Reaction:
    middles, halves, normals, touching, order = mesh(strip, s, level)
    rule, (nodes, weights) = gauss(order), gauss(order + 3)
    singular_rule = (((1 + nodes) / 2) ** 3, 1.5 * ((1 + nodes) / 2) ** 2 * weights)
    displacement, traction = influence(middles, halves, normals, rule, singular_rule, complex(s), strip.kappa)
    count, contact = len(middles) * order, touching * order
    points = (middles[:touching, None] + rule[0][:, None] * halves[:touching, None]).real.reshape(-1, 2).T
    lengths = np.outer(halves[:touching].real.sum(axis=1), rule[1]).ravel()
    rigid = rigid_motions(strip, *points)
    forces = np.zeros(rigid.shape, complex)
    for dofs, signs in SYMMETRIES:
        mirror = np.array(signs)[:, None]
        moving = (traction[0] + mirror * traction[1]).reshape(2 * count, 2, count)
        moving.reshape(2 * count, -1)[np.diag_indices(2 * count)] += 0.5
        loading = (displacement[0, ..., :contact] + mirror * displacement[1, ..., :contact]).reshape(2 * count, 2, -1)
        # Where the strip holds the soil, the traction is the unknown. A relaxed strip holds one direction at a time.
        for held in [[0, 1]] if strip.is_bonded else [[0], [1]]:
            imposed = rigid[held][..., dofs]
            if imposed.any():
                matrix = moving.copy()
                matrix[:, held, :contact] = loading[:, held]
                known = moving[:, held, :contact].reshape(2 * count, -1) @ imposed.reshape(-1, len(dofs))
                found = np.linalg.solve(matrix.reshape(2 * count, -1), known).reshape(2, count, -1)
                forces[np.ix_(held, range(contact), dofs)] = found[held, :contact] * lengths[:, None]
    stiffness = 2 * np.einsum("cni,cnj->ij", rigid, forces)
    stiffness[1, [0, 2]] = stiffness[[0, 2], 1] = 0
    return Reaction(stiffness, points, forces)
