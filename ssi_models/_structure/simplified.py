"""Period and damping by the simplified procedure of NIST GCR 12-917-21, section 2.1 and tables 2-2 and 2-3."""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from ssi_models._foundation.charts import chart_stiffness, embedment_factors, equivalent_rectangle
from ssi_models._foundation.layout import Footing
from ssi_models._soil.profile import Profile
from ssi_models._structure.building import Building


class Estimate(NamedTuple):
    period: float
    damping: float


def simplified(building: Building, footing: Footing, profile: Profile) -> Estimate:
    """The first mode as one mass, on a massless rectangle in a uniform half-space. NaN where that does not apply."""
    plan = equivalent_rectangle(footing.shape)
    if plan is None or not building.masses:
        return Estimate(math.nan, math.nan)
    natural, _, damping = (each[..., 0] for each in building.modes)
    sway, rock = building.participation[building.axis, 0, building.plane]
    stiffness, height, period = sway**2 * natural**2, abs(rock / sway), 2 * math.pi / natural
    b, nu = plan.half_width, profile.top.poisson
    depth = footing.embedment * (footing.free_depth == 0)  # the report advises against counting on walls with a gap
    ratio, d, psi = max(plan.length, plan.width) / (2 * b), depth / b, min(profile.top.vp / profile.top.vs, 2.5)
    is_long = (plan.length >= plan.width) == (building.axis == 0)
    shape = chart_stiffness(plan, 1.0, nu)
    assert shape is not None
    static = (shape * embedment_factors(plan, depth))[building.plane] / [b, b**3]
    reach = footing.embedment + b * np.array([ratio**0.5, ratio ** (0.75 if is_long else 0.25)])
    soils = [profile.mean_soil(each) for each in reach]
    moduli, speeds = np.array([(each.shear_modulus, each.vs) for each in soils]).T

    def springs(lengthening: float) -> tuple[np.ndarray, np.ndarray]:
        """The squares of Tx/T and Tyy/T, and the radiation damping of each."""
        a0 = 2 * math.pi * b / (lengthening * period * speeds)
        square, knee = a0[1] ** 2, 1.8 / (1 + 1.75 * (ratio - 1))
        if is_long:
            softening = 1 - 0.55 * square / (0.6 + 1.4 / ratio**3 + square)
            sliding = 4 * (ratio + d * (psi + ratio))
            rocking = (
                (ratio**3 * d + psi * d**3 * ratio + d**3 + 3 * d * ratio**2 + psi * ratio**3)
                * square
                / (knee + square)
            )
            rocking += (ratio + psi) * d**3
        else:
            softening = 1 - (0.55 + 0.01 * math.sqrt(ratio - 1)) * square / (2.4 - 0.4 / ratio**3 + square)
            sliding, knee = 4 * (ratio + d * (1 + psi * ratio)), knee if d else 2.2 - 0.4 / ratio**3
            rocking = (d + d**3 + psi * ratio * d**3 + 3 * d * ratio + psi * ratio) * square / (knee + square)
            rocking += (psi * ratio + 1) * d**3
        dynamic = static * [1, softening]
        return stiffness * np.array([1 / b, height**2 / b**3]) / (dynamic * moduli), np.array(
            [sliding, 4 * rocking / 3]
        ) * a0 / (2 * dynamic)

    lengthening = brentq(lambda guess: 1 + springs(guess)[0].sum() - guess**2, 1, 1e6)
    shares, radiation = springs(lengthening)
    soil = shares @ (radiation + [each.damping for each in soils]) / lengthening**2
    return Estimate(lengthening * period, soil + damping / lengthening**3)
