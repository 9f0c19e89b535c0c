"""The rigid footing's degrees of freedom."""

import numpy as np

from ssi_models._numerics.arrays import Reals

DOFS = ("ux", "uy", "uz", "rx", "ry", "rz")


def rigid_motion(points: Reals) -> Reals:
    """The displacement at points of the base for each unit motion, [point, direction, dof]."""
    x, y = points.T
    one, zero = np.ones_like(x), np.zeros_like(x)
    motion = [
        [one, zero, zero, zero, zero, -y],
        [zero, one, zero, zero, zero, x],
        [zero, zero, one, y, -x, zero],
    ]
    return np.moveaxis(np.array(motion), -1, 0)
