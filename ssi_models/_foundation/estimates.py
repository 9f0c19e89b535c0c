"""From the change between two levels of refinement to the error that is left."""

import numpy as np

from ssi_models._foundation.layout import Layout
from ssi_models._numerics.arrays import Complexes, Reals

# From one level to the next the error at least halves, so the change bounds what is left.
SAFETY = 1.25
# Two levels may agree by chance, so an estimate never falls faster than this.
_FASTEST_FALL = 10.0
# Where the changes fall by less than half, the estimate is the rest of their geometric series.
_SLOWEST_FALL = 1.25


class OutOfReach(Exception):
    """Not even two levels fit in memory at this circular frequency."""


def error_left(change: Reals, earlier: Reals, safety: float = SAFETY, extrapolated: float = 0.0) -> Reals:
    """`earlier` is the change before, or zero. `extrapolated` is the part of the change that was added again."""
    fall = np.where(earlier > 0, np.maximum(earlier / (change + 1e-7), _SLOWEST_FALL), np.inf)
    return np.maximum(np.maximum(safety, SAFETY / (fall - 1) - extrapolated) * change, earlier / _FASTEST_FALL)


def _arms(layout: Layout) -> Reals:
    return np.concatenate([[1, 1, 1] + [footing.shape.half_width] * 3 for footing in layout.footings])


def motion_size(layout: Layout, motion: Complexes) -> Reals:
    """The largest of the motions [frequency, dof, ...], a rotation counting times its footing's half-width."""
    return (np.abs(motion).reshape(*motion.shape[:2], -1) * _arms(layout)[:, None]).max(axis=(1, 2))


def motion_change(layout: Layout, motion: Complexes, before: Complexes) -> Reals:
    return motion_size(layout, motion - before) / np.maximum(motion_size(layout, motion), 1)


def ground_change(layout: Layout, ground: Complexes, before: Complexes) -> Reals:
    """Of [frequency, receiver, direction, unit force], over each receiver's largest motion under any force."""
    change, size = ((np.abs(each) * _arms(layout)).max(axis=(2, 3)) for each in (ground - before, ground))
    # Where the soil carries no wave the motion dies out at once, and only its smallness can be vouched for.
    return (change / np.maximum(size, 1e-4 * size.max(axis=1, keepdims=True, initial=1e-300))).max(axis=1, initial=0)
