"""The macro-element's springs and dashpots from the site's impedance, each at the frequency that loads it."""

from dataclasses import replace

import numpy as np

from ssi_models._macro_element.system import System
from ssi_models._numerics.arrays import Reals
from ssi_models._structure.support import Support
from ssi_models._structure.system import lowest_frequency

_DOFS = [4, 0, 2]  # rocking, sliding and settlement


def from_site(system: System, support: Support) -> tuple[System, Reals]:
    """The system with its NaN filled in, and the circular frequencies of rocking, sliding and settlement.

    The element has no coupling between sliding and rocking, so the impedance's is left out.
    """

    def springs(omega: float) -> Reals:
        soil = support.at(np.array([omega]))[0][0].diagonal()[_DOFS].real
        return np.where(np.isnan(system.springs), [0, *soil], system.springs)

    swaying = lowest_frequency(system.masses[:3, :3], lambda omega: np.diag(springs(omega)[:3]))[0]
    bouncing = lowest_frequency(system.masses[3:, 3:], lambda omega: np.diag(springs(omega)[3:]))[0]
    # Below the lowest mode every spring is positive, or a still lower mode would exist.
    omega = np.array([swaying, swaying, bouncing])
    losses = support.at(omega)[0][range(3), _DOFS, _DOFS].imag / omega
    dashpots = np.where(np.isnan(system.dashpots), [0, *np.maximum(losses, 0)], system.dashpots)
    return replace(system, springs=(*springs(swaying)[:3], springs(bouncing)[3]), dashpots=tuple(dashpots)), omega
