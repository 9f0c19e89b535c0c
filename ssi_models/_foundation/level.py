"""All footings solved together, at one level of refinement.

Each body is first reduced to its response to smooth displacements. Only those few patterns meet the
neighbours', so the joint system stays small however fine each body's own basis is.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag, lu_factor, lu_solve

from ssi_models._foundation.basis import Basis, TooFine, resultants_from_moments
from ssi_models._foundation.cell_basis import CellBasis
from ssi_models._foundation.circle import CircleBasis
from ssi_models._foundation.layout import Footing, Layout
from ssi_models._foundation.many_frequencies import Spanned, tractions
from ssi_models._foundation.neighbours import Neighbours
from ssi_models._foundation.patterns import Patterns, patterns_up_to
from ssi_models._foundation.rectangle import RectangleBasis
from ssi_models._foundation.shapes import Circle, Rectangle
from ssi_models._foundation.tractions import Tractions
from ssi_models._green.table import GreenTable, Kernel
from ssi_models._numerics.arrays import Complexes, Indices, Numbers, Reals

_ENTRIES_AT_ONCE = 2_000_000
_RESIDUAL = 2e-7  # in energy, and so in the impedance
_MOST_JOINT_UNKNOWNS = 8000


class Answer(NamedTuple):
    impedance: Complexes
    tractions: Tractions
    table_effect: Complexes  # to first order, what the table's deviation would change in the impedance


class Level:
    def __init__(self, layout: Layout, table: GreenTable, wavenumber: float, level: int, gaps: Reals) -> None:
        """`gaps` run from each footing to the nearest receiver."""
        self._table, self._near = table, table.within(layout.body_reach)
        self._is_alone = len(layout.bodies) == 1
        self._patterns = [
            _smooth_patterns(footing, layout.clearance(index), gaps[index], wavenumber, level)
            for index, footing in enumerate(layout.footings)
        ]
        if not self._is_alone and 3 * sum(len(each.terms) for each in self._patterns) > _MOST_JOINT_UNKNOWNS:
            raise TooFine
        self._neighbours = Neighbours(layout, self._patterns, wavenumber)
        self._rigid = block_diag(*(resultants_from_moments(each.first_moments) for each in self._patterns))
        # Bodies that are alike share a basis. Each has its rows in the joint system.
        alike: dict[tuple[Layout, tuple[Patterns, ...]], list[Indices]] = {}
        for members in layout.bodies:
            rows = np.concatenate([np.arange(*self._neighbours.starts[i : i + 2]) for i in members])
            alike.setdefault((layout.part(members), tuple(self._patterns[i] for i in members)), []).append(rows)
        self._bodies = [
            (_basis(part, list(patterns), self._is_alone, self._near.static, wavenumber, level), places)
            for (part, patterns), places in alike.items()
        ]

    def draw_on(self, finer: "Level") -> None:
        for (own, _), (theirs, _) in zip(self._bodies, finer._bodies, strict=True):
            if isinstance(own, RectangleBasis) and isinstance(theirs, RectangleBasis):
                own.draw_on(theirs)

    def solve(self, frequencies: Indices, dynamic: Spanned, deviation: Spanned | None) -> Answer:
        """`dynamic` is what these frequencies add to the near table's static row, and `deviation` that table's."""
        dofs = self._rigid.shape[1]
        coefficients = np.empty((len(frequencies), len(self._rigid), dofs), complex)
        effect = np.zeros((len(frequencies), dofs, dofs), complex)
        bodies = [self._body(basis, dynamic, deviation) for basis, _ in self._bodies]
        step = (
            len(frequencies)
            if self._is_alone
            else max(1, _ENTRIES_AT_ONCE // max(basis.smooth_parts.shape[1] ** 2 for basis, _ in self._bodies))
        )
        for start in range(0, len(frequencies), step):
            part = slice(start, start + step)
            responses = [response(part) for response in bodies]
            if self._is_alone:
                coefficients[part], effect[part] = responses[0]
                continue
            for index, frequency in enumerate(frequencies[part]):
                here = [(response[index], change[index]) for response, change in responses]
                coefficients[start + index], effect[start + index] = self._joint(frequency, here, deviation is not None)
        split = np.split(coefficients, self._neighbours.starts[1:-1], axis=1)
        found = Tractions(self._patterns, [each.reshape(len(frequencies), 3, -1, dofs) for each in split])
        return Answer(self._rigid.T @ coefficients, found, effect)

    def _body(
        self, basis: Basis, dynamic: Spanned, deviation: Spanned | None
    ) -> Callable[[slice], tuple[Complexes, Complexes]]:
        """A body's smooth coefficients under each dual's displacement; if it is alone, under each rigid motion."""
        loads = basis.smooth_parts @ self._rigid if self._is_alone else basis.smooth_parts.toarray()
        statics, waves = basis.static_flexibility(), basis.flexibility(dynamic.kernel)
        deviations = basis.flexibility(deviation.kernel) if deviation else []

        def at(part: slice) -> tuple[Complexes, Complexes]:
            count = len(dynamic.mixing[part])
            response = np.zeros((count, basis.smooth_parts.shape[1], loads.shape[1]), complex)
            change = np.zeros((count, loads.shape[1], loads.shape[1]), complex)
            for index, block in enumerate(basis.blocks):
                active = np.flatnonzero(np.abs(loads[block]).sum(axis=0))
                traction = tractions(
                    statics[index], waves[index], dynamic.mixing[part], loads[block][:, active], _RESIDUAL
                )
                parts = basis.smooth_parts[block]
                reached = np.unique(parts.indices)
                response[:, reached[:, None], active] += _times(parts[:, reached].T, traction)
                for weights, matrix in (
                    zip(deviation.mixing[part].T, deviations[index], strict=True) if deviation else ()
                ):
                    change[:, active[:, None], active] += weights[:, None, None] * (
                        traction.swapaxes(1, 2) @ _times(matrix, traction)
                    )
            return response, change

        return at

    def _joint(
        self, frequency: int, responses: list[tuple[Complexes, Complexes]], with_deviation: bool
    ) -> tuple[Complexes, Complexes]:
        """Solve c = S·(rigid motion - C·c), with S the bodies' responses and C the flexibility between them."""
        bodies = [(rows, *each) for (_, places), each in zip(self._bodies, responses, strict=True) for rows in places]
        system = self._neighbours.flexibility(self._table.panels, self._table.values[frequency])
        loads = np.empty(self._rigid.shape, complex)
        for rows, response, _ in bodies:
            system[rows], loads[rows] = response @ system[rows], response @ self._rigid[rows]
        system[np.diag_indices(len(system))] += 1
        coefficients = lu_solve(lu_factor(system.T, overwrite_a=True, check_finite=False), loads, trans=1)
        del system
        effect = np.zeros((self._rigid.shape[1],) * 2, complex)
        if with_deviation:
            panels, table = self._table.panels, self._table
            own = self._rigid - self._neighbours.flexibility(panels, table.values[frequency]) @ coefficients
            effect += coefficients.T @ self._neighbours.flexibility(panels, table.deviation[frequency]) @ coefficients
            for rows, _, change in bodies:
                effect += own[rows].T @ change @ own[rows]
        return coefficients, effect


def _times(matrix: Numbers, stack: Complexes) -> Complexes:
    """A matrix, sparse or not, times each matrix of a stack."""
    count, rows, columns = stack.shape
    return (matrix @ stack.swapaxes(0, 1).reshape(rows, -1)).reshape(matrix.shape[0], count, columns).swapaxes(0, 1)


def _smooth_patterns(footing: Footing, clearance: float, gap: float, wavenumber: float, level: int) -> Patterns:
    """Enough to follow the shortest wave across the footing, and the nearest neighbour's or receiver's field."""
    degrees = []
    for half in footing.halves:
        start = wavenumber * half + (3 if clearance == math.inf else 1 + 0.7 * (half / clearance) ** 0.7)
        start = max(start, wavenumber * half + 3 / math.asinh(gap / half))
        degree, growth = math.ceil(start), 0.5 if half > 4 * clearance else 0.35
        for _ in range(level):
            degree += max(1, round(growth * (degree - wavenumber * half)))
        degrees.append(degree)
    return patterns_up_to(footing.shape, (degrees[0], degrees[1]))


def _basis(
    body: Layout, smooth: list[Patterns], is_alone: bool, static: Kernel, wavenumber: float, level: int
) -> Basis:
    shape = body.footings[0].shape
    if not body.needs_cells and isinstance(shape, Rectangle):
        return RectangleBasis(shape, smooth[0], is_alone, static, wavenumber, level)
    if not body.needs_cells and isinstance(shape, Circle):
        return CircleBasis(shape, smooth[0], is_alone, static, wavenumber, level)
    return CellBasis(body, smooth, is_alone, static, wavenumber, level)
