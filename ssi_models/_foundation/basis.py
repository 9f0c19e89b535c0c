"""What the solver asks of a set of traction patterns, and the parts that the shapes share."""

import math
from typing import Protocol

import numpy as np
from scipy.sparse import csr_array, eye_array, kron

from ssi_models._foundation.kinematics import rigid_motion
from ssi_models._foundation.patterns import Terms
from ssi_models._green.table import Kernel
from ssi_models._numerics.arrays import Complexes, Indices, Numbers, Reals
from ssi_models._numerics.panels import Panels, geometric

# Each level of refinement divides every length of the discretisation by this.
GROWTH = 1.5


class TooFine(Exception):
    """The level asked for would take more memory or time than is reasonable."""


class Basis(Protocol):
    """Traction patterns on one body. Symmetry splits them into blocks that do not interact."""

    @property
    def blocks(self) -> list[Indices]:
        """The patterns of each block."""

    @property
    def smooth_parts(self) -> csr_array:
        """Each pattern's coefficients on the smooth patterns, [pattern, footing × direction × term]."""

    def static_flexibility(self) -> list[Complexes]:
        """For each block, the work of one pattern on another's static displacement, [pattern, pattern]."""

    def flexibility(self, kernel: Kernel) -> list[Complexes]:
        """The same as [row, pattern, pattern], for kernels that stay finite at r = 0."""


def symmetry_class(direction: int, x_parity: Numbers, y_parity: Numbers) -> Indices:
    """Which of the four classes of a doubly symmetric footing a traction belongs to."""
    return (x_parity + int(direction == 0)) % 2 * 2 + (y_parity + int(direction == 1)) % 2


def resultants_from_moments(moments: Reals) -> Reals:
    """[direction × function, dof] from the integrals of scalar functions times (1, x, y)."""
    at_origin, at_x, at_y = rigid_motion(np.array([[0.0, 0], [1, 0], [0, 1]]))
    return np.einsum("fm,mdk->dfk", moments, [at_origin, at_x - at_origin, at_y - at_origin]).reshape(-1, 6)


def selection(own: Terms, smooth: Terms) -> csr_array:
    """The smooth parts of a basis that is made of such patterns itself."""
    place = {term: index for index, term in enumerate(smooth)}
    rows, columns = np.array([(index, place[term]) for index, term in enumerate(own) if term in place]).T
    scalar = csr_array((np.ones(len(rows)), (rows, columns)), shape=(len(own), len(smooth)))
    return csr_array(kron(eye_array(3), scalar))


def polynomial_count(phase: float, slenderness: float, level: int) -> int:
    """How many degrees to use along an axis whose half-length spans `phase` radians."""
    pairs = max(2, round(1.3 * slenderness**0.3 + 0.24 * phase))
    for _ in range(level):
        pairs = math.ceil(pairs * GROWTH)
    return 2 * pairs


def separation_rule(waves: float, finest: float) -> tuple[Reals, Reals]:
    """Nodes and weights on (0, 2), for `waves` radians per unit, graded down to `finest` at zero."""
    even = np.linspace(0, np.pi, 3 + math.ceil(waves / 3.5))
    graded = geometric(min(math.sqrt(2 * finest), even[1] / 2), even[1], 2.0)
    rule = Panels(np.concatenate([[0], graded, even[2:]]), 10)
    angle, weights = rule.nodes.copy(), rule.weights.copy()
    first = slice(rule.order)  # squared once more, against the logarithm at zero
    weights[first] *= 2 * angle[first] / graded[0]
    angle[first] *= angle[first] / graded[0]
    return 2 * np.sin(angle / 2) ** 2, weights * np.sin(angle)
