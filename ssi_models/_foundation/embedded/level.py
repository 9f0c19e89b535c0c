"""Embedded footings at one level of refinement.

The soil of the pit is left in place, and made to move rigidly: by forces on the base and the walls, and by forces
in its volume that carry its inertia. It then has no stress, so the first two are the footing's own tractions.
Where a wall is free, a slip between that soil and the ground outside takes the place of the force.
"""

import math
from itertools import combinations_with_replacement, product
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import legvander
from scipy.linalg import lu_factor, lu_solve

from ssi_models._foundation.basis import TooFine
from ssi_models._foundation.embedded.column import column
from ssi_models._foundation.embedded.moments import ORDER
from ssi_models._foundation.embedded.patches import Patches
from ssi_models._foundation.embedded.plan_mesh import plan_patches
from ssi_models._foundation.embedded.sources import Coupling, Sources, coupling, traction_terms
from ssi_models._foundation.embedded.symmetry import symmetry
from ssi_models._foundation.kinematics import rigid_motion
from ssi_models._foundation.layout import Layout
from ssi_models._numerics.arrays import Complexes, Numbers, Reals
from ssi_models._numerics.panels import Panels, to_legendre
from ssi_models._soil.profile import Profile

_MOST_ENTRIES = 1e8  # of the matrices of all classes together
_MOST_PATCH_PAIRS = 1e6
_MOST_NODES = 420
# The volume is held through soft dashpots. They do nothing to the true solution, and damp any false resonance.
_SLACK = 0.02 * (1 - 1j)


class Answer(NamedTuple):
    impedance: Complexes
    loads: Numbers  # [image, unknown, unit motion], as if the image were not mirrored
    ground: Complexes  # [receiver, direction, unit motion]


class Level:
    def __init__(self, profile: Profile, layout: Layout, receivers: Reals, omega: float, level: int) -> None:
        """For circular frequencies up to `omega`."""
        self.layout, self.mirror, self.column = layout, symmetry(layout), column(profile, layout, omega, level)
        self._modulus, wavenumber = profile.top.shear_modulus, omega / profile.slowest_speed
        self.sources = [
            each for index in range(len(layout.footings)) for each in self._footing(index, wavenumber, level)
        ]
        self.starts = np.cumsum([0] + [each.size for each in self.sources])
        plans = list(dict.fromkeys(each.patches for each in self.sources))
        spots = np.concatenate([each.pieces.reshape(-1, 2) for each in plans] + [receivers - self.mirror.centre])
        reach = float(np.hypot(*np.ptp(np.concatenate(spots * self.mirror.images[:, None]), axis=0)))
        images = len(self.mirror.images)
        if (
            images * self.starts[-1] ** 2 > _MOST_ENTRIES
            or images * sum(each.count for each in plans) ** 2 > _MOST_PATCH_PAIRS
            or sum(each.degree for each in self.column.stack(omega, reach)) > _MOST_NODES
        ):
            raise TooFine
        edges = [0.0, min(self.column.finest, np.diff(self.column.depths).min(initial=np.inf)) / 30]
        while edges[-1] < reach:
            edges.append(edges[-1] + min(2 * edges[-1], 3 / wavenumber if wavenumber else math.inf))
        self._panels = Panels(np.array(edges), ORDER)
        self._patch_couplings: dict[tuple[Patches, Patches, int | None], list[Coupling]] = {}
        self._couplings: dict[tuple[Sources, Sources, int | None], list[Coupling]] = {}
        points = Patches((receivers - self.mirror.centre)[:, None], np.arange(len(receivers)))
        self._receivers = [Sources(-1, points, np.eye(len(self.column.depths))[:, :1])] * bool(len(receivers))
        self._rigid, self._inertia, self._mass = self._rigid_terms()

    def _footing(self, index: int, wavenumber: float, level: int) -> list[Sources]:
        """The wall, the base, and the volume. A footing on the surface has an edge for a wall."""
        if (patches := plan_patches(self.layout, index, self.mirror, wavenumber, level)) is None:
            return []
        (wall, base), depth = patches, self.layout.footings[index].embedment
        nodes = np.eye(len(self.column.depths))[:, : self.column.node(depth) + 1]
        free = self.column.node(self.layout.footings[index].free_depth)
        found = [
            Sources(index, wall.panels, nodes, None, wall.slips if free else None, free),
            Sources(index, base, nodes[:, -1:]),
        ]
        if depth:
            # Enough polynomials to hold every mode of the pit's soil below this frequency, if it is deep
            # enough for any.
            phase = wavenumber * (wavenumber * depth > 1.2)
            spans = np.ptp(base.centroids, axis=0) + 1e-9
            x, y = (2 * (base.centroids - base.centroids.min(axis=0)) / spans - 1).T
            degrees = 1 + np.floor(phase * spans / 2.5).astype(int)
            plan = (legvander(x, degrees[0])[:, :, None] * legvander(y, degrees[1])[:, None]).reshape(len(x), -1)
            root = np.sqrt(base.sizes / base.sizes.sum())[:, None]
            shapes, strength, _ = np.linalg.svd(plan * root, full_matrices=False)
            vertical = self.column.weights(depth, min(2 + int(phase * depth / 2.5), nodes.shape[1]))
            found.append(Sources(index, base, vertical / vertical[:, 0].sum(), root * shapes[:, strength > 1e-6]))
        return found

    def _rigid_terms(self) -> tuple[Reals, Reals, Reals]:
        """[image, unknown, dof]: each load's work on the rigid motions, and the loads ρ·u. Then the pits' mass."""
        dofs, images = 6 * len(self.layout.footings), self.mirror.images
        rigid, inertia = np.zeros((2, len(images), self.starts[-1], dofs))
        mass = np.zeros((dofs, dofs))
        for (image, signs), (place, each) in product(enumerate(images), enumerate(self.sources)):
            owner = self.mirror.partners[image, each.footing]
            footing, patches, own = self.layout.footings[owner], each.patches, slice(6 * owner, 6 * owner + 6)
            arms = patches.samples[0] * signs + self.mirror.centre - footing.position
            heights = self.column.depths - footing.embedment
            motion = np.array([rigid_motion(arms, z) for z in heights]) * np.append(signs, 1)[:, None]
            means = each.mean(motion.swapaxes(0, 1).reshape(len(arms), -1)).reshape(-1, len(heights), 3, 6)
            rows = slice(*self.starts[place : place + 2])
            rigid[image, rows, own] = np.einsum("na,pnik->iapk", each.vertical, means).reshape(-1, 6)
            if each.mixing is not None:
                density, area = self.column.integrals(footing.embedment)["mass"].real, patches.sizes.sum()
                inertia[image, rows, own] = area * np.einsum(
                    "an,pnik->iapk", np.linalg.pinv(each.vertical) @ density, means
                ).reshape(-1, 6)
                weights = patches.samples[2] * patches.sizes[patches.samples[1]]
                mass[own, own] += np.einsum(
                    "npik,npil->kl", motion * weights[:, None, None], np.tensordot(density, motion, 1)
                )
        return rigid, inertia, mass

    def _between(self, test: Sources, source: Sources, normal: int | None = None) -> list[Coupling]:
        """For each image of the source."""
        patches = (test.patches, source.patches, normal)
        if patches not in self._patch_couplings:
            mirrored = (source.patches.mirrored(signs) for signs in self.mirror.images)
            self._patch_couplings[patches] = [
                coupling(test.samples(normal), each, self._panels, normal is not None) for each in mirrored
            ]
        if (test, source, normal) not in self._couplings:
            self._couplings[test, source, normal] = [
                each.mixed(test.mixing, source.mixing) for each in self._patch_couplings[patches]
            ]
        return self._couplings[test, source, normal]

    def _by_class(self, blocks: list[Complexes], rows: int) -> Complexes:
        """From each image's [..., load, vertical, plan] to each class's matrix."""
        for block, signs in zip(blocks, self.mirror.images, strict=True):
            for axis in np.flatnonzero(signs < 0):
                block[..., axis, :, :] *= -1
        flat = np.reshape(blocks, (len(blocks), -1)).view(np.float32)
        return (self.mirror.classes.astype(np.float32) @ flat).view(np.complex64).reshape(len(blocks), rows, -1)

    def _flexibility(self, test: Sources, source: Sources, series: Complexes) -> Complexes:
        own = np.einsum("na,cnmr,mb->cabr", test.vertical, series[0], source.vertical, optimize=True)
        return self._by_class([each.displacement(own) for each in self._between(test, source)], test.size)

    def _traction(self, wall: Sources, source: Sources, series: Complexes) -> Complexes:
        """The work of the slips on the source's stress, which is also the source's work on their displacement."""
        free, moduli = wall.free, self.column.integrals(self.layout.footings[wall.footing].embedment)
        reach = 1 + np.flatnonzero(moduli["shear"][:free].any(axis=0)).max()
        own = np.einsum("kcnmr,mb->kcnbr", series[:, :, :reach], source.vertical)
        blocks = []
        for by_normal in zip(*(self._between(wall, source, normal) for normal in range(2)), strict=True):
            fields = [[*each.gradient(own[1], own[2]), each.displacement(own[0])] for each in by_normal]
            block = np.zeros((3, free, wall.shape[2], *source.shape), np.complex64)
            for term in traction_terms():
                modulus = (moduli[term.modulus][:free, :reach] / self._modulus).astype(np.complex64)
                block[term.component] += np.tensordot(modulus, fields[term.normal][term.along][term.of], 1)
            blocks.append(block)
        return self._by_class(blocks, 3 * free * wall.shape[2])

    def _series(self, omega: float) -> Complexes:
        """Legendre series of r·g and, if a wall is free, of r·g′ and g, in units of the top soil's modulus."""
        r, has_slips = self._panels.nodes, any(each.free for each in self.sources)
        kernels = self._modulus * self.column.kernels(omega, r, has_slips)
        if has_slips:
            kernels = np.concatenate([kernels, kernels[:1] / r])
        return (kernels.reshape(-1, ORDER) @ to_legendre(ORDER).T).reshape(kernels.shape)

    def _matrices(self, omega: float) -> tuple[Complexes, Complexes, Numbers]:
        """[class, unknown, unknown] and [class, unknown, receiver's force], and which unknowns are forces."""
        series, count, classes = self._series(omega), self.starts[-1], len(self.mirror.images)
        spans = [slice(*self.starts[place : place + 2]) for place in range(len(self.sources))]
        matrix = np.empty((classes, count, count), np.complex64)
        for (rows, test), (columns, source) in combinations_with_replacement(zip(spans, self.sources, strict=True), 2):
            block = self._flexibility(test, source, series)
            matrix[:, rows, columns] = (block + block.swapaxes(1, 2)) / 2 if test is source else block
            if test is not source:
                matrix[:, columns, rows] = block.swapaxes(1, 2)
        ground, is_force = (
            np.empty((classes, count, sum(each.size for each in self._receivers)), np.complex64),
            np.ones(count, bool),
        )
        for rows, test in zip(spans, self.sources, strict=True):
            for receivers in self._receivers:
                ground[:, rows] = self._flexibility(test, receivers, series)
            if test.slips:
                slips = np.arange(rows.start, rows.stop).reshape(test.shape)[:, : test.free].ravel()
                is_force[slips] = False
                for columns, source in zip(spans, self.sources, strict=True):
                    matrix[:, columns, slips] = self._traction(test, source, series).swapaxes(1, 2)
                # The integral is the mean of the two faces, and it is the inner one that moves rigidly.
                means = [np.kron(np.eye(3 * test.free), each).astype(np.complex64) for each in test.slips.overlaps]
                jump = self._by_class([each.reshape(len(slips), 3, test.free, -1) for each in means], len(slips))
                matrix[:, slips[:, None], slips] -= jump / 2
                for receivers in self._receivers:
                    ground[:, slips] = self._traction(test, receivers, series)
        return matrix, ground, is_force

    def solve(self, omega: float) -> Answer:
        matrix, ground, is_force = self._matrices(omega)
        classes = self.mirror.classes
        rigid, inertia = (np.tensordot(classes, each, 1) / len(classes) for each in (self._rigid, self._inertia))
        in_volume = np.flatnonzero(np.repeat([each.mixing is not None for each in self.sources], np.diff(self.starts)))
        loads = np.empty(rigid.shape, complex)
        for index, system in enumerate(matrix):
            slack = _SLACK * np.abs(system[in_volume, in_volume])
            system[in_volume, in_volume] += slack
            known = rigid[index].astype(complex)
            known[in_volume] -= slack[:, None] * omega**2 / self._modulus * inertia[index, in_volume]
            factors = lu_factor(system.T, overwrite_a=True, check_finite=False)
            loads[index] = lu_solve(factors, known.astype(np.complex64), trans=1, check_finite=False)
        impedance = len(classes) * self._modulus * np.einsum("cuk,cul->kl", rigid[:, is_force], loads[:, is_force])
        moved = np.einsum("cur,cuk->rk", ground, loads).reshape(3, -1, len(impedance)).swapaxes(0, 1)
        loads[:, is_force] *= self._modulus
        return Answer((impedance + impedance.T) / 2 + omega**2 * self._mass, np.tensordot(classes.T, loads, 1), moved)
