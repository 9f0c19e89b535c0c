"""Solve on ever finer traction patterns until each frequency reaches its accuracy."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import numpy as np

from ssi_models._foundation.basis import GROWTH, TooFine
from ssi_models._foundation.estimates import SAFETY, OutOfReach, error_left, ground_change, motion_change
from ssi_models._foundation.ground import Receivers
from ssi_models._foundation.kinematics import relative_size
from ssi_models._foundation.layout import Layout
from ssi_models._foundation.level import Answer, Level
from ssi_models._foundation.many_frequencies import spanned
from ssi_models._foundation.shapes import Rectangle
from ssi_models._foundation.tractions import Tractions, merged
from ssi_models._green.table import GreenTable
from ssi_models._numerics.arrays import Complexes, Indices, Reals

# The error of cells falls as GROWTH³, which is extrapolated. Any fall above 2 then leaves under 0.6 of the change.
_CELL_EXTRAPOLATION, _CELL_SAFETY = 1 / (GROWTH**3 - 1), 0.6
_ERROR_FLOOR = 1e-5  # what the quadratures that no level refines may leave
_LOW_PHASE = 12.0
_SPAN_TOLERANCE = 1e-5
# Trial waves, as wavenumbers over the slowest shear wave's. A Rayleigh wave is a little shorter still.
_TRIAL_WAVES = ((1.15, 0), (0, 1.15), (0.8, 0.8), (0.4, -0.4))


class Probe(NamedTuple):
    """Receivers whose motion must converge, and the table that carries it to them whatever the contact."""

    receivers: Receivers
    table: GreenTable

    def moved(
        self, frequencies: Indices, tractions: Tractions, impedance: Complexes, by_deviation: bool = False
    ) -> Complexes:
        """[frequency, receiver, direction, unit force]"""
        rows = self.table.deviation if by_deviation else self.table.values
        return self.receivers.moved(self.table, rows, frequencies, tractions) @ np.linalg.inv(impedance)[:, None]


@dataclass(frozen=True)
class Solution:
    """At the table's frequencies. `motion_error` bounds the error of S* under any wave or, if there are receivers,
    that of the ground's motion."""

    impedance: Complexes
    tractions: Tractions
    error: Reals
    motion_error: Reals


def converged(layout: Layout, table: GreenTable, accuracy: float, probe: Probe | None = None) -> Solution:
    frequencies, dofs = len(table.omega), 6 * len(layout.footings)
    impedance, errors = np.zeros((frequencies, dofs, dofs), complex), np.zeros((2, frequencies))
    parts: list[tuple[list[int], Tractions]] = []
    phase = table.omega / table.slowest_speed * max(footing.shape.diameter for footing in layout.footings)
    for band in _bands(phase, _LOW_PHASE if len(layout.bodies) == 1 else _LOW_PHASE / 8):
        latest: dict[int, int] = {}
        found = list(_estimates(layout, table, band, accuracy, impedance[0], probe))
        if not found:
            raise OutOfReach(table.omega[band[-1]])
        for number, estimate in enumerate(found):
            impedance[estimate.frequencies], errors[:, estimate.frequencies] = estimate.impedance, estimate.errors
            latest |= dict.fromkeys(estimate.frequencies.tolist(), number)
        for number, estimate in enumerate(found):
            final = np.flatnonzero([latest[frequency] == number for frequency in estimate.frequencies.tolist()])
            if len(final):
                parts.append((estimate.frequencies[final].tolist(), estimate.tractions.at(final)))
    return Solution(impedance, merged(layout, parts, frequencies), *errors)


class _Estimate(NamedTuple):
    frequencies: Indices
    impedance: Complexes
    tractions: Tractions
    errors: Reals  # [impedance or motion, frequency]


def _estimates(
    layout: Layout, table: GreenTable, pending: Indices, accuracy: float, static: Complexes, probe: Probe | None
) -> Iterator[_Estimate]:
    """From the second level on, for the frequencies that still need it. `static` serves if they lack zero."""
    shear = table.omega / table.slowest_speed
    wavenumber = shear[pending[-1]]
    has_cells = any(layout.part(members).needs_cells for members in layout.bodies)
    weight, safety = (_CELL_EXTRAPOLATION, _CELL_SAFETY) if has_cells else (0.0, SAFETY)
    coarser: tuple[Complexes, Tractions, Complexes] | None = None
    earlier: Reals = np.zeros((2, len(pending)))
    gaps = probe.receivers.gaps().min(axis=1) if probe else np.full(len(layout.footings), np.inf)
    near = table.within(layout.body_reach)
    inherited: Reals = np.zeros(len(pending))
    dynamic = spanned(near.panels, near.values[pending] - near.values[0], _SPAN_TOLERANCE)
    deviation = spanned(near.panels, near.deviation[pending], 0.3)
    for level, solver in enumerate(_levels(layout, table, wavenumber, gaps)):
        answer = solver.solve(pending, dynamic, deviation if level == 1 else None)
        impedance = answer.impedance
        motion = (
            probe.moved(pending, answer.tractions, impedance)
            if probe
            else _trial_motion(layout, answer, shear[pending])
        )
        static = impedance[0] if pending[0] == 0 else static
        left = np.arange(len(pending))
        if coarser is not None:
            step = impedance - coarser[0]
            shaken = (ground_change if probe else motion_change)(layout, motion, coarser[2])
            change = np.array([relative_size(step, impedance, static), shaken])
            own = error_left(change, earlier, safety, weight)
            if level == 1:
                inherited = relative_size(answer.table_effect, impedance, static) + _ERROR_FLOOR
            tractions = answer.tractions.beyond(coarser[1], weight) if weight else answer.tractions
            yield _Estimate(pending, impedance + weight * step, tractions, own + inherited)
            # Finer patterns cannot mend the table's own error.
            left = np.flatnonzero((own.max(axis=0) > np.maximum(accuracy - inherited, accuracy / 4)) | (level < 2))
            earlier = change[:, left]
        if not len(left):
            return
        if 2 * len(left) < len(pending):
            dynamic = spanned(near.panels, near.values[pending[left]] - near.values[0], _SPAN_TOLERANCE)
        else:
            dynamic = dynamic.at(left)
        inherited = inherited[left]
        pending, coarser = pending[left], (impedance[left], answer.tractions.at(left), motion[left])


def _levels(layout: Layout, table: GreenTable, wavenumber: float, gaps: Reals) -> Iterator[Level]:
    """As many as fit in memory. Three are always solved, so a lone rectangle's first two use the third's integrals."""
    third = None
    if len(layout.footings) == 1 and isinstance(layout.footings[0].shape, Rectangle):
        with suppress(TooFine):
            third = Level(layout, table, wavenumber, 2, gaps)
    for fineness in count():
        try:
            level = third if third and fineness == 2 else Level(layout, table, wavenumber, fineness, gaps)
        except TooFine:
            return
        if third and fineness < 2:
            level.draw_on(third)
        yield level


def _trial_motion(layout: Layout, answer: Answer, shear: Reals) -> Complexes:
    forces = [answer.tractions.driving_forces(layout, np.outer(shear, wave)) for wave in _TRIAL_WAVES]
    return np.linalg.solve(answer.impedance, np.concatenate(forces, axis=-1))


def _bands(phase: Reals, low: float) -> list[Indices]:
    """Frequencies that share their patterns: an octave at a time from the top, and then all low ones."""
    octaves = max(0, math.floor(math.log2(max(phase[-1], 1) / (0.7 * low))))
    band = -np.minimum(np.floor(np.log2(max(phase[-1], 1) / np.maximum(phase, 1e-9))), octaves)
    return [np.flatnonzero(band == value) for value in np.unique(band)]
