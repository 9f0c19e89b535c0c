"""Bessel functions of all orders at once, scaled so that none overflows."""

from typing import NamedTuple

import numpy as np
from scipy.special import j0, j1, y0, y1

from ssi_models._numerics.arrays import Reals


class Scaled(NamedTuple):
    """J = j·exp(-log) and Y = y·exp(log), and their slopes likewise, as [order, ...] from order 1."""

    j: Reals
    y: Reals
    j_slope: Reals
    y_slope: Reals
    log: Reals


def scaled_bessels(x: Reals, highest: int) -> Scaled:
    """Y recurs upward. So does J while it oscillates; beyond that it follows from its ratio and the Wronskian."""
    order = np.arange(highest + 2).reshape(-1, *[1] * x.ndim)
    reach = np.maximum(order / x, 1)
    growth = reach + np.sqrt(reach**2 - 1)  # of Y from each order to the next
    j, y, ratio = np.empty((3, highest + 2, *x.shape))
    j[0], j[1], y[0], y[1] = j0(x), j1(x), y0(x), y1(x)
    falling = np.zeros_like(x)
    with np.errstate(all="ignore"):  # each recurrence goes wild only where the other is used
        for n in range(highest + 20 + int(6 * highest ** (1 / 3)), 0, -1):
            falling = 1 / (2 * n / x - falling)  # J(n)/J(n - 1)
            ratio[min(n - 1, highest + 1)] = falling
        for n in range(1, highest + 1):
            y[n + 1] = (2 * n / x * y[n] - y[n - 1] / growth[n - 1]) / growth[n]
            j[n + 1] = 2 * n / x * j[n] - j[n - 1]
        next_y = y[1:] * growth[:-1]
        oscillates = order[:-1] < x
        own_j = np.where(oscillates, j[:-1], 2 / (np.pi * x) / (ratio[:-1] * y[:-1] - next_y))
        next_j = np.where(oscillates, j[1:], own_j * ratio[:-1])
    log = np.cumsum(np.log(growth[:-2]), axis=0)
    n_over_x = order[1:-1] / x
    return Scaled(own_j[1:], y[1:-1], n_over_x * own_j[1:] - next_j[1:], n_over_x * y[1:-1] - next_y[1:], log)
