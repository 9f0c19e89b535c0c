"""Solve embedded footings on ever finer meshes until each frequency reaches its accuracy."""

from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from ssi_models._foundation.basis import GROWTH, TooFine
from ssi_models._foundation.embedded.level import Level
from ssi_models._foundation.embedded.wave_loads import Projection, WaveLoads, wave_patterns
from ssi_models._foundation.estimates import OutOfReach, error_left, ground_change, motion_change
from ssi_models._foundation.kinematics import relative_size
from ssi_models._foundation.layout import Layout
from ssi_models._foundation.patterns import Patterns
from ssi_models._numerics.arrays import Complexes, Numbers, Reals
from ssi_models._soil.depth_field import descent, outcrop_to_surface
from ssi_models._soil.profile import Profile

_LOW_PHASE = 5.0
_ERROR_FLOOR = 2e-4  # what the quadratures that no level refines may leave
_TRIAL_WAVES = ((0, 0), (1.1, 0), (0, 1.1), (0.5, 0.5))  # over the slowest shear wave's wavenumber


@dataclass(frozen=True)
class Solution:
    impedance: Complexes
    patterns: list[Patterns]
    loads: list[WaveLoads]
    ground: Complexes  # [frequency, receiver, direction, unit force]
    errors: Reals  # [impedance or motion or ground, frequency]


def converged(profile: Profile, layout: Layout, omega: Reals, receivers: Reals, accuracy: float) -> Solution:
    """`omega` rises from zero."""
    shear = omega / profile.slowest_speed
    size = max(max(each.shape.diameter, each.embedment) for each in layout.footings)
    bands = np.ceil(np.log(np.maximum(shear * size / _LOW_PHASE, 1)) / np.log(GROWTH))
    patterns, dofs = wave_patterns(layout, shear[-1]), 6 * len(layout.footings)
    impedance = np.zeros((len(omega), dofs, dofs), complex)
    motion = np.zeros((len(omega), dofs, 3 * len(_TRIAL_WAVES)), complex)
    ground = np.zeros((len(omega), len(receivers), 3, dofs), complex)
    loads: dict[int, WaveLoads] = {}
    errors, change = np.full((3, len(omega)), np.inf), np.zeros((3, len(omega)))

    # The first two levels have sublayers of one degree, and may misplace such a resonance alike.
    has_sharp_resonances = profile.least_damping < 0.01 and (
        profile.rigid_base or profile.layers[-1].vs > 8 * profile.slowest_speed
    )

    def trial_forces(index: int) -> Complexes:
        forces = []
        for wavenumber in shear[index] * np.array(_TRIAL_WAVES):
            field = descent(profile, omega[index], wavenumber, loads[index].depths)
            forces.append(
                loads[index].driving_forces(layout, patterns, wavenumber, field / np.abs(field).max(axis=(0, 1)))
            )
        return np.hstack(forces)

    for band in np.unique(bands):
        pending = np.flatnonzero(bands == band)
        highest = omega[pending[-1]]
        for fineness in count():
            try:
                level = Level(profile, layout, receivers, highest, fineness)
            except TooFine:
                if fineness < 2:
                    raise OutOfReach(highest) from None
                break
            project, before = Projection(level, patterns), (impedance[pending], motion[pending], ground[pending])
            for index in map(int, pending):
                answer = level.solve(omega[index])
                impedance[index], loads[index] = answer.impedance, project(answer.loads)
                flexibility: Numbers = np.linalg.inv(answer.impedance)
                motion[index], ground[index] = flexibility @ trial_forces(index), answer.ground @ flexibility
            del level, project
            if fineness:
                latest = np.array(
                    [
                        relative_size(impedance[pending] - before[0], impedance[pending], impedance[0]),
                        motion_change(layout, motion[pending], before[1]),
                        ground_change(layout, ground[pending], before[2]),
                    ]
                )
                errors[:, pending] = (
                    error_left(latest, change[:, pending], 1.25 if fineness == 1 else 0.8) + _ERROR_FLOOR
                )
                change[:, pending] = latest
                is_poor = errors[:, pending].max(axis=0) > max(accuracy, 1.5 * _ERROR_FLOOR)
                pending = pending[is_poor | (has_sharp_resonances and fineness == 1)]
            if not len(pending):
                break
    errors[:, _is_cut_off(profile, omega)] = 1.0
    return Solution(impedance, patterns, [loads[index] for index in range(len(omega))], ground, errors)


def _is_cut_off(profile: Profile, omega: Reals) -> Numbers:
    """At an undamped stratum's own frequency the stiffness tends to zero, but so slowly that no refinement shows it."""
    pressed = Profile(tuple(replace(layer, vs=layer.vp) for layer in profile.layers))
    with np.errstate(all="ignore"):
        return ~(np.abs([outcrop_to_surface(each, omega) for each in (profile, pressed)]).max(axis=0) < 1e5)
