"""Plane waves in the half-space, and the forces with which they drive the strip."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._numerics.panels import gauss
from ssi_models._strip.boundary import SYMMETRIES, rigid_motions
from ssi_models._strip.mesh import Strip


class FreeField(NamedTuple):
    """Σ amplitude·exp(−iω(slowness·x + vertical·z)) over its plane waves."""

    slowness: float
    vertical: Complexes  # [wave]
    amplitudes: Complexes  # [xz, wave]

    def at(self, a0: float, x: Reals, z: Reals) -> Complexes:
        return self.amplitudes @ np.exp(-1j * a0 * (self.slowness * x + self.vertical[:, None] * z))


def free_field(strip: Strip, kind: str, angle: float | None) -> FreeField:
    kappa = strip.kappa
    if angle is None:
        slowness = brentq(lambda p: (2 * p**2 - 1) ** 2 - 4 * p**2 * np.sqrt((p**2 - 1) * (p**2 - kappa**2)), 1, 2)
    else:
        slowness = np.sin(np.radians(90 - angle)) * (kappa if kind == "P" else 1)
    down_p, down_s = np.sqrt(np.array([kappa, 1]) ** 2 - slowness**2 + 0j).conj()
    vertical = np.array([down_p, down_s, -down_p if kind == "P" else -down_s])
    incident = [slowness / kappa, -down_p / kappa] if kind == "P" else [down_s, slowness]
    x, z = amplitudes = np.array([[slowness, down_p], [down_s, -slowness], incident]).T
    stress = np.array([vertical * x + slowness * z, (slowness * x + vertical * z) / kappa**2 - 2 * slowness * x])
    if angle is None:
        mode = amplitudes[:, :2] * [stress[0, 1], -stress[0, 0]]
        return FreeField(slowness, vertical[:2], mode / mode[1].sum())
    return FreeField(slowness, vertical, amplitudes * np.append(np.linalg.solve(stress[:, :2], -stress[:, 2]), 1))


def driving_forces(strip: Strip, field: FreeField, a0: float, points: Reals, forces: Complexes) -> Complexes:
    """By reciprocity: the rigid motions' contact `forces` times the free field, less the dug-out soil's inertia."""
    (x, z), drive = points, np.zeros(3, complex)
    right, left = field.at(a0, x, z), field.at(a0, -x, z)
    for dofs, signs in SYMMETRIES:
        drive[dofs] = np.einsum("cn,cnj->j", right + np.array(signs)[:, None] * left, forces[..., dofs])
    if depth := strip.embedment:
        (across, width), (down, height) = gauss(10 + int(a0)), gauss(10 + int(a0 * depth / 2))
        x, z = (each.ravel() for each in np.meshgrid(across, depth * (1 + down) / 2))
        area = np.outer(depth / 2 * height, width).ravel()
        drive -= a0**2 * np.einsum("cn,cnj->j", area * field.at(a0, x, z), rigid_motions(strip, x, z))
    return drive
