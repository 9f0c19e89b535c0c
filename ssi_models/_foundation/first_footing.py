"""What a structure on the first footing needs of the soil, over a band of frequencies chosen to suit it."""

import math

import numpy as np

from ssi_models._foundation.kinematics import relative_size
from ssi_models._foundation.layout import Layout
from ssi_models._green.methods import Method
from ssi_models._green.table import green_table, shared_spans
from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._numerics.sampling import Samples, sample, spaced
from ssi_models._soil.depth_field import descent
from ssi_models._soil.profile import Profile

_MOST_SAMPLES = 400


def condensed(impedance: Complexes) -> Complexes:
    """The first footing's, with the others free and massless."""
    return np.linalg.inv(np.linalg.inv(impedance)[..., :6, :6])


def band(profile: Profile, layout: Layout, is_relaxed: bool, method: Method, top: float, accuracy: float) -> Samples:
    """Over Hz, [dof, 9]: the impedance, the input motion under vertical waves along x and y, and their error."""
    arms = np.repeat([1, layout.footings[0].shape.half_width], 3)[:, None]
    static: list[Complexes] = []

    def solved(hz: Reals) -> Complexes:
        omega = np.union1d([0.0], 2 * np.pi * hz)
        if layout.is_embedded:
            impedance, motion, error = _embedded(profile, layout, omega, accuracy)
        else:
            impedance, error = _on_surface(profile, layout, is_relaxed, method, omega, top, accuracy)
            motion = np.broadcast_to(np.eye(6, 2, dtype=complex), (len(omega), 6, 2))
        static[:] = [condensed(impedance[0])]
        return np.dstack([condensed(impedance), motion, np.outer(error, np.ones(6))])[-len(hz) :]

    def excess(hz: Reals, values: Complexes, errors: Complexes) -> Reals:
        size = np.maximum(
            relative_size(errors[..., :6], values[..., :6], static[0]), np.abs(errors[..., 6:8] * arms).max(axis=(1, 2))
        )
        # Steps between the solver's own levels are no reason to sample on.
        return size / np.maximum(accuracy / 20, np.abs(values[:, 0, 8]) / 8)

    # Echoes from the layers come about once in each of the site's own frequencies, and fade with damping.
    hz = np.linspace(0, top, 500)
    delay = max(2 * profile.travel_time(profile.depth), 0.0)
    echoes = 4 * delay * np.exp(-2 * np.pi * hz * delay * profile.least_damping)
    density = (
        np.minimum(echoes, 100 / top) + 2 * layout.diameter / profile.slowest_speed + 8 / top + 2 / (hz + top / 20)
    )
    return sample(solved, spaced(hz, density), excess, _MOST_SAMPLES // (3 if layout.is_embedded else 1))


def _on_surface(
    profile: Profile, layout: Layout, is_relaxed: bool, method: Method, omega: Reals, top: float, accuracy: float
) -> tuple[Complexes, Reals]:
    from ssi_models._foundation.refinement import converged

    reach = [(0.0, layout.body_reach), *layout.separations()]
    spans = reach if len(reach) == 1 else shared_spans(profile, 2 * math.pi * top, reach, method)
    table = green_table(profile, omega, spans, method, accuracy)
    # A resonance amplifies the error, so ask for more where that is cheap.
    finer = 1 if len(reach) > 1 or layout.needs_cells else 5
    solution = converged(layout, table.relaxed() if is_relaxed else table, accuracy / finer)
    return solution.impedance, solution.error


def _embedded(profile: Profile, layout: Layout, omega: Reals, accuracy: float) -> tuple[Complexes, Complexes, Reals]:
    from ssi_models._foundation.embedded.refinement import converged

    solution, still = converged(profile, layout, omega, np.empty((0, 2)), accuracy), np.zeros(2)
    forces = [
        loads.driving_forces(layout, solution.patterns, still, descent(profile, value, still, loads.depths)[..., :2])
        for value, loads in zip(omega, solution.loads, strict=True)
    ]
    return solution.impedance, np.linalg.solve(solution.impedance, forces)[:, :6], solution.errors.max(axis=0)
