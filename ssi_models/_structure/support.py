"""The soil's impedance and input motion at any frequency, from samples over a band."""

from dataclasses import dataclass

import numpy as np

from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._numerics.sampling import Samples


@dataclass(frozen=True)
class Support:
    """`samples` run over Hz and hold [dof, 9]: the impedance, the input motion along x and y, and their error."""

    samples: Samples

    @property
    def top(self) -> float:
        """The band's end, as a circular frequency."""
        return 2 * np.pi * float(self.samples.x[-1])

    def at(self, omega: Reals, is_rough: bool = False) -> tuple[Complexes, Complexes]:
        """Above the band, springs, dashpots and the input motion keep their last values.

        The rough twin has a poorer spline and lets all three stray above the band, so its distance is the error.
        """
        hz, beyond = np.minimum(omega, self.top) / (2 * np.pi), np.maximum(omega / self.top, 1)[:, None, None]
        inside = np.append(np.flatnonzero(omega < self.top), np.argmax(omega))
        solved = (self.samples.rough if is_rough else self.samples.at)(hz[inside])
        values = np.repeat(solved[-1:], len(omega), axis=0)
        values[inside] = solved
        stray = is_rough * np.minimum(3 * (beyond - 1), 1)
        impedance = values[..., :6].real * (1 - stray / 2) + 1j * values[..., :6].imag * beyond * (1 + stray / 5)
        is_filtered = np.abs(self.samples.values[-1, :, 6:8] - np.eye(6, 2)).max() > 0.05
        return impedance, values[..., 6:8] * (1 - stray * is_filtered)

    def error(self, omega: Reals) -> Reals:
        return np.interp(omega / (2 * np.pi), self.samples.x, self.samples.values[:, 0, 8].real)


def in_plane(impedance: Complexes, dofs: list[int]) -> Complexes:
    """The impedance in some degrees of freedom while the others are free of force."""
    return np.linalg.inv(np.linalg.inv(impedance)[..., dofs, :][..., dofs])
