"""Choose where to evaluate a costly smooth function, so that a spline gives it everywhere else."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import make_interp_spline

from ssi_models._numerics.arrays import Numbers, Reals

_DEGREE = 7
FEWEST_SAMPLES = _DEGREE + 2


@dataclass(frozen=True)
class Samples:
    x: Reals
    values: Numbers  # [sample, ...]

    def at(self, x: Reals, degree: int = _DEGREE) -> Numbers:
        return make_interp_spline(self.x, self.values, degree)(x)

    def rough(self, x: Reals) -> Numbers:
        """A poorer spline. Its distance from `at` measures the error."""
        return self.at(x, _DEGREE - 2)


def spaced(x: Reals, density: Reals) -> Reals:
    """Points from x[0] to x[-1], with this many to each unit of x."""
    count = np.concatenate([[0], np.cumsum(np.diff(x) * (density[1:] + density[:-1]) / 2)])
    return np.interp(np.linspace(0, count[-1], max(FEWEST_SAMPLES, int(count[-1]) + 2)), count, x)


def sample(
    function: Callable[[Reals], Numbers], x: Reals, excess: Callable[[Reals, Numbers, Numbers], Reals], most: int
) -> Samples:
    """Halve the intervals in which `excess(x, values, their errors)` is above one, up to `most` samples."""
    found = Samples(x, function(x))
    while len(found.x) < most:
        middles = (found.x[1:] + found.x[:-1]) / 2
        values = found.at(middles)
        ratio = excess(middles, values, values - found.rough(middles))
        # A spline rings far from a sharp feature, so mend the worst places first.
        is_poor = ratio > max(1, ratio.max() / 30)
        if not is_poor.any():
            break
        added = middles[is_poor]
        order = np.argsort(np.concatenate([found.x, added]))
        found = Samples(np.concatenate([found.x, added])[order], np.concatenate([found.values, function(added)])[order])
    return found
