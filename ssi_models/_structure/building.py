"""A shear building on a rigid base. Its storeys sway alike along x and y, and are rigid otherwise."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ssi_models._numerics.arrays import Complexes, Numbers, Reals


def lever(axis: int, heights: Reals) -> Reals:
    """[height, dof]: the motion along x or y above the centroid of the base. z points down."""
    result = np.zeros((len(heights), 6))
    result[:, axis], result[:, 4 - axis] = 1, (2 * axis - 1) * heights
    return result


class Shaken(NamedTuple):
    """Along the building's direction, for each frequency."""

    slip: Complexes  # [frequency, dof]: the base's displacement from the input motion
    base: Complexes  # [frequency, dof]: its total acceleration
    distortion: Complexes  # [frequency, storey]: from the base's rigid motion
    acceleration: Complexes  # [frequency, storey], total


@dataclass(frozen=True)
class Building:
    masses: list[float]
    heights: list[float]
    stiffnesses: list[float]
    dampings: list[float]
    base_mass: float
    base_inertia: list[float]  # about the centroid of the base
    base_height: float  # of its centre of mass
    axis: int

    @property
    def plane(self) -> list[int]:
        """The sliding and the rocking of its direction."""
        return [self.axis, 4 - self.axis]

    @cached_property
    def modes(self) -> tuple[Reals, Reals, Reals]:
        """On a fixed base: circular frequencies, shapes [storey, mode] of unit modal mass, and damping.

        A mode's damping is the storeys' own, weighted by their strain energy in it.
        """
        root, count = np.sqrt(self.masses), len(self.masses)
        strain = np.sqrt(self.stiffnesses)[:, None] * (np.eye(count) - np.eye(count, k=-1))
        squares, shapes = np.linalg.eigh((strain / root).T @ (strain / root))
        shapes = shapes / root[:, None]
        return np.sqrt(squares), shapes, np.array(self.dampings) @ (strain @ shapes) ** 2 / squares

    @cached_property
    def participation(self) -> Reals:
        """[axis, mode, dof]"""
        return np.array([self.modes[1].T * self.masses @ lever(axis, np.array(self.heights)) for axis in range(2)])

    @cached_property
    def rigid_mass(self) -> Reals:
        own = np.diag([0, 0, self.base_mass + sum(self.masses), *self.base_inertia])
        own[[3, 4], [3, 4]] -= self.base_mass * self.base_height**2
        arms = [lever(axis, np.array([self.base_height, *self.heights])) for axis in range(2)]
        return own + sum(each.T * [self.base_mass, *self.masses] @ each for each in arms)

    def _receptance(self, omega: Numbers) -> Complexes:
        natural, _, damping = self.modes
        return 1 / (natural**2 + 2j * damping * natural * omega[:, None] - omega[:, None] ** 2)

    def dynamic_mass(self, omega: Reals) -> Complexes:
        """The force on the base for a unit acceleration of it, [frequency, dof, dof]."""
        products = np.einsum("ami,amj->mij", self.participation, self.participation).reshape(-1, 36)
        return self.rigid_mass + (omega[:, None] ** 2 * self._receptance(omega) @ products).reshape(-1, 6, 6)

    def on_base(self, omega: Numbers, base: Complexes) -> Shaken:
        """Under a given acceleration of the base."""
        distortion = -(self._receptance(omega) * (base @ self.participation[self.axis].T)) @ self.modes[1].T
        rigid = base @ lever(self.axis, np.array(self.heights)).T
        return Shaken(np.zeros_like(base), base, distortion, rigid - omega[:, None] ** 2 * distortion)

    def shaken(self, omega: Reals, impedance: Complexes, ground: Complexes) -> Shaken:
        """Under the input acceleration `ground` [frequency, dof]."""
        mass = self.dynamic_mass(omega)
        slip = -np.linalg.solve(impedance - omega[:, None, None] ** 2 * mass, mass @ ground[..., None])[..., 0]
        return self.on_base(omega, ground - omega[:, None] ** 2 * slip)._replace(slip=slip)

    def driven(self, omega: Reals, impedance: Complexes, force: Complexes) -> Complexes:
        """The base's displacement under a `force` [frequency, dof] on it."""
        return np.linalg.solve(impedance - omega[:, None, None] ** 2 * self.dynamic_mass(omega), force[..., None])[
            ..., 0
        ]
