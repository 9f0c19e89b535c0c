"""Choose the mesh and the internal step. Each result comes with a rougher twin, whose distance is its error."""

import math

import numpy as np

from ssi_models._numerics.arrays import Reals
from ssi_models._strip.boundary import Reaction, reaction
from ssi_models._strip.loads import Load, superposed
from ssi_models._strip.march import impulse_response, soil_weights
from ssi_models._strip.mesh import Strip

_FINEST_LEVEL = 5
_MOST_STEPS = 1_200_000
_MOST_DOUBLINGS = 3


def impulse_responses(strip: Strip, mass: Reals, step: float, steps: int, accuracy: float) -> tuple[Reals, Reals]:
    """On internal steps that divide the output's, fine enough for the sharpest loads that the output can show."""
    level = max(1, 1 + math.ceil(math.log(0.004 / accuracy, 5)))
    each = math.ceil(min(max(step / 0.025, 2), 16) * math.sqrt(0.005 / accuracy))
    each = min(each, _MOST_STEPS // (2 * steps))
    probes = [Load("rectangle", duration=step), Load("sin2", duration=4 * step), Load("rectangle")]

    def response(each: int, level: int) -> Reals:
        return impulse_response(soil_weights(strip, step / each, max(steps * each, 16), level), mass, step / each)[
            : steps * each
        ]

    for _ in range(_MOST_DOUBLINGS + 1):
        fine, rough = response(2 * each, level), response(each, level - 1)
        errors = [history_error(*(superposed(h, load, step, steps) for h in (fine, rough))).max() for load in probes]
        each *= 2
        if max(errors) <= accuracy or 2 * each * steps > _MOST_STEPS:
            break
        level += bool(strip.poisson > 0.48 and level < 2)
    return fine, rough


def history_error(fine: Reals, rough: Reals) -> Reals:
    """[time, dof, ...], over the largest motion under that load. A rotation counts as the edge's displacement."""
    return np.abs(fine - rough) / (np.abs(fine).max(axis=(0, 1)) + 1e-300)


def harmonic_reactions(strip: Strip, a0: float, accuracy: float) -> tuple[Reaction, Reaction]:
    """A mass or a wave may amplify the stiffness's error, so it is held well under the accuracy."""
    fine = reaction(strip, 1j * a0, 0)
    for level in range(1, _FINEST_LEVEL + 1):
        rough, fine = fine, reaction(strip, 1j * a0, level)
        size = np.sqrt(np.abs(np.diag(fine.stiffness)))
        if (np.abs(fine.stiffness - rough.stiffness) <= accuracy / 10 * np.outer(size, size)).all():
            break
    return fine, rough
