"""The loads of the rigid motions, kept only as their work on smooth fields, so that any wave can use them."""

import math
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from ssi_models._foundation.embedded.level import Level
from ssi_models._foundation.embedded.sources import Sources, traction_terms
from ssi_models._foundation.layout import Layout
from ssi_models._foundation.patterns import Patterns, patterns_up_to
from ssi_models._numerics.arrays import Complexes, Reals


class WaveLoads(NamedTuple):
    """At one frequency. The terms are those of each footing's patterns in turn."""

    depths: Reals
    coefficients: Complexes  # [depth, direction, term, unit motion]

    def driving_forces(
        self, layout: Layout, patterns: list[Patterns], wavenumber: Reals, field: Complexes
    ) -> Complexes:
        """[dof, ...] for a free field [depth, xyz, ...]·exp(−ik·x), by reciprocity."""
        work = [
            own.work_of_wave(wavenumber) * np.exp(-1j * wavenumber @ footing.position)
            for footing, own in zip(layout.footings, patterns, strict=True)
        ]
        return np.tensordot(np.concatenate(work) @ self.coefficients, field, ([0, 1], [0, 1]))


def wave_patterns(layout: Layout, wavenumber: float) -> list[Patterns]:
    """Enough to follow a Rayleigh wave, which is a little shorter than the slowest shear wave."""
    degrees = [[5 + math.ceil(1.3 * wavenumber * half) for half in each.halves] for each in layout.footings]
    return [patterns_up_to(each.shape, (x, y)) for each, (x, y) in zip(layout.footings, degrees, strict=True)]


class Projection:
    """From a level's unknowns to wave loads."""

    def __init__(self, level: Level, patterns: list[Patterns]) -> None:
        self._level, self._patterns = level, patterns
        self._starts = np.cumsum([0] + [len(each.terms) for each in patterns])
        self._means = {
            (image, each): self._work(image, each)
            for image, each in product(range(len(level.mirror.images)), level.sources)
        }

    def _work(self, image: int, sources: Sources) -> tuple[Reals, list[list[Reals]]]:
        """On the duals [pattern, term]: of the forces, and of the slips for each normal and each slope in plan."""
        mirror = self._level.mirror
        owner = mirror.partners[image, sources.footing]
        footing = self._level.layout.footings[owner]

        def duals(points: Reals) -> Reals:
            return self._patterns[owner].duals(points * mirror.images[image] + mirror.centre - footing.position)

        slips, step = [], 1e-5 * footing.shape.half_width
        for normal in range(2 * bool(sources.slips)):
            points, owners, weights = sources.samples(normal)
            total = csr_array((weights, (owners, np.arange(len(owners)))))
            slopes = [(duals(points + shift) - duals(points - shift)) / (2 * step) for shift in step * np.eye(2)]
            slips.append([total @ each for each in (*slopes, duals(points))])
        return sources.mean(duals(sources.patches.samples[0])), slips

    def __call__(self, loads: Complexes) -> WaveLoads:
        level, dofs = self._level, loads.shape[-1]
        found = np.zeros((len(level.column.depths), 3, self._starts[-1], dofs), complex)
        for (image, signs), (place, each) in product(enumerate(level.mirror.images), enumerate(level.sources)):
            own = loads[image, slice(*level.starts[place : place + 2])].reshape(*each.shape, dofs)
            forces, slips = self._means[image, each]
            work = np.tensordot(each.vertical[:, each.free :], forces.T @ own[:, each.free :], (1, 1))
            if slips:
                moduli = level.column.integrals(level.layout.footings[each.footing].embedment)
                for term in traction_terms():
                    in_plan = slips[term.normal][term.along].T @ own[term.component, : each.free]
                    work[:, term.of] += np.tensordot(moduli[term.modulus][: each.free], in_plan, (0, 0))
            owner = level.mirror.partners[image, each.footing]
            found[:, :, slice(*self._starts[owner : owner + 2])] += work * np.append(signs, 1)[:, None, None]
        return WaveLoads(level.column.depths, found)
