"""The tractions that move the footings rigidly, and the forces with which waves drive the footings."""

from dataclasses import dataclass

import numpy as np

from ssi_models._foundation.layout import Layout
from ssi_models._foundation.patterns import Patterns, patterns_with
from ssi_models._numerics.arrays import Complexes, Indices, Reals


@dataclass(frozen=True)
class Tractions:
    """For each footing, patterns and their coefficients [frequency, direction, term, unit motion]."""

    patterns: list[Patterns]
    coefficients: list[Complexes]

    def driving_forces(self, layout: Layout, wavenumber: Reals) -> Complexes:
        """K* [frequency, dof, component] for unit fields exp(-i k·x), with wavenumbers [frequency, xy].

        By reciprocity it is the work of each rigid motion's traction on the free field.
        """
        forces = np.zeros((len(wavenumber), 3, self.coefficients[0].shape[-1]), complex)
        for footing, patterns, coefficients in zip(layout.footings, self.patterns, self.coefficients, strict=True):
            work = patterns.work_of_wave(wavenumber) * np.exp(-1j * (wavenumber @ np.array(footing.position)))[:, None]
            forces += (work[:, None, None] @ coefficients)[:, :, 0]
        return forces.swapaxes(1, 2)

    def beyond(self, coarser: "Tractions", weight: float) -> "Tractions":
        """These, plus `weight` times their change from a coarser level whose patterns they include."""
        coefficients = [each.copy() for each in self.coefficients]
        for new, patterns, old, fewer in zip(
            coefficients, self.patterns, coarser.coefficients, coarser.patterns, strict=True
        ):
            place = {term: index for index, term in enumerate(patterns.terms)}
            shared = [place[term] for term in fewer.terms]
            new[:, :, shared] += weight * (new[:, :, shared] - old)
        return Tractions(self.patterns, coefficients)

    def at(self, frequencies: Indices) -> "Tractions":
        return Tractions(self.patterns, [each[frequencies] for each in self.coefficients])


def merged(layout: Layout, parts: list[tuple[list[int], Tractions]], count: int) -> Tractions:
    """One set of `count` frequencies, from parts that give some of them on patterns of their own."""
    patterns, coefficients = [], []
    for index, footing in enumerate(layout.footings):
        terms = sorted({term for _, part in parts for term in part.patterns[index].terms})
        place = {term: position for position, term in enumerate(terms)}
        whole = np.zeros((count, 3, len(terms), 6 * len(layout.footings)), complex)
        for frequencies, part in parts:
            places = [place[term] for term in part.patterns[index].terms]
            whole[np.ix_(frequencies, range(3), places)] = part.coefficients[index]
        patterns.append(patterns_with(footing.shape, tuple(terms)))
        coefficients.append(whole)
    return Tractions(patterns, coefficients)
