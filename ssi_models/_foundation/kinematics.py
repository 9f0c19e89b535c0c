"""The rigid footing's degrees of freedom, and how changes in their stiffness are measured."""

import numpy as np

from ssi_models._numerics.arrays import Complexes, Reals

DOFS = ("ux", "uy", "uz", "rx", "ry", "rz")
NAMES = ("Sliding x", "Sliding y", "Vertical", "Rocking about x", "Rocking about y", "Torsion")


def rigid_motion(points: Reals, z: float = 0.0) -> Reals:
    """The displacement at points z under the base for each unit motion, [point, direction, dof]."""
    x, y = points.T
    one, zero = np.ones_like(x), np.zeros_like(x)
    motion = [
        [one, zero, zero, zero, z * one, -y],
        [zero, one, zero, -z * one, zero, x],
        [zero, zero, one, y, -x, zero],
    ]
    return np.moveaxis(np.array(motion), -1, 0)


def relative_size(change: Complexes, impedance: Complexes, static: Complexes) -> Reals:
    """The largest |ΔK_ij|/√(S_i·S_j), with S_i the larger of |K_ii| here and at zero frequency."""
    scale = np.sqrt(np.maximum(np.abs(np.diagonal(impedance, axis1=-2, axis2=-1)), np.abs(static.diagonal())))
    return (np.abs(change) / (scale[..., :, None] * scale[..., None, :])).max(axis=(-2, -1))
