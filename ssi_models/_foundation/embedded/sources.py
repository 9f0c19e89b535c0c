"""The loads that stand in for the footings in the undug site, and the flexibility between them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from ssi_models._foundation.embedded.moments import ORDER, moments
from ssi_models._foundation.embedded.patches import Patches, Samples
from ssi_models._foundation.embedded.wall import Slips
from ssi_models._numerics.arrays import Complexes, Numbers, Reals
from ssi_models._numerics.panels import Panels

_ANGLE = np.linspace(0, 2 * np.pi, 16, endpoint=False)
_HARMONICS = np.array([_ANGLE**0] + [wave(m * _ANGLE) for m in (1, 2, 3) for wave in (np.cos, np.sin)])


@dataclass(frozen=True, eq=False)
class Sources:
    """Loads [direction, vertical pattern, plan pattern] of one footing. `mixing` makes plan patterns of patches."""

    footing: int
    patches: Patches
    vertical: Reals  # [node, pattern]
    mixing: Reals | None = None
    slips: Slips | None = None
    free: int = 0  # how many of a wall's top nodes slip instead

    def samples(self, normal: int | None) -> Samples:
        """Of the patches or, times a component of the wall's normal, of the slips."""
        if normal is None or self.slips is None:
            return self.patches.samples
        points, owner, weights = self.slips.samples
        return points, owner, weights * self.slips.normals[:, normal]

    @cached_property
    def shape(self) -> tuple[int, int, int]:
        return 3, self.vertical.shape[1], self.patches.count if self.mixing is None else self.mixing.shape[1]

    @property
    def size(self) -> int:
        return int(np.prod(self.shape))

    def mean(self, values: Reals) -> Reals:
        """[plan pattern, ...] from values at the patches' samples."""
        return self.patches.mean(values) if self.mixing is None else self.mixing.T @ self.patches.mean(values)


class Term(NamedTuple):
    """A part of the traction `component` on a wall: normal[`normal`] times a modulus times ∂u[`of`]/∂`along`."""

    component: int
    normal: int
    along: int
    of: int
    modulus: str


def traction_terms() -> Iterator[Term]:
    """Of σ·n = λ·n·div u + μ·(∇u + ∇uᵀ)·n. Slopes in depth are in the moduli's matrices."""
    for axis, other in product(range(2), range(3)):
        yield Term(axis, axis, other, other, "lame_slope" if other == 2 else "lame")
        yield Term(other, axis, axis, other, "shear")
        yield Term(other, axis, other, axis, "shear_slope" if other == 2 else "shear")


def _tensors() -> tuple[Reals, Reals]:
    """G, and its gradient in plan from g′ and g/r: [..., response, load, component, harmonic]."""
    tensor = np.zeros((3, 3, 5, 7))
    tensor[2, 2, 0, 0] = tensor[0, 0, 1, 0] = tensor[1, 1, 1, 0] = 1
    tensor[0, 2, 2, 1] = tensor[1, 2, 2, 2] = tensor[2, 0, 3, 1] = tensor[2, 1, 3, 2] = 1
    tensor[0, 0, 4, 3], tensor[1, 1, 4, 3], tensor[0, 1, 4, 4], tensor[1, 0, 4, 4] = 1, -1, 1, 1
    around = tensor @ _HARMONICS
    turning = np.fft.irfft(1j * np.arange(9) * np.fft.rfft(around))
    cosine, sine = _HARMONICS[1:3]
    gradient = np.array([[around * cosine, -turning * sine], [around * sine, turning * cosine]])
    return tensor, np.round(gradient @ np.linalg.pinv(_HARMONICS), 12)


_TENSOR, _GRADIENT = _tensors()


class Coupling(NamedTuple):
    """The moments between two sets of plan patterns, over the terms `span` of the kernels' series."""

    moments: Numbers
    span: slice

    def mixed(self, test: Reals | None, source: Reals | None) -> "Coupling":
        found = self.moments
        if source is not None:
            found = source.T.astype(np.float32) @ found
        if test is not None:
            found = (test.T.astype(np.float32) @ found.reshape(*found.shape[:2], -1)).reshape(
                len(found), -1, *found.shape[2:]
            )
        return Coupling(found, self.span)

    def displacement(self, series: Complexes) -> Complexes:
        """[response, receiver, test, load, source, source's patch], from r·g as [component, receiver, source, term]."""
        return self._applied(_TENSOR, series)

    def gradient(self, slopes: Complexes, values: Complexes) -> Complexes:
        """The same with a leading axis for ∂/∂x and ∂/∂y, from r·g′ and g."""
        return self._applied(
            np.concatenate([_GRADIENT[:, 0], _GRADIENT[:, 1]], axis=-2), np.concatenate([slopes, values])
        )

    def _applied(self, tensor: Reals, series: Complexes) -> Complexes:
        (_, tests, sources, terms), (_, above, below, _) = self.moments.shape, series.shape
        columns = np.ascontiguousarray(
            series[..., self.span].reshape(len(series), -1, terms).swapaxes(1, 2), np.complex64
        )
        flat = tensor.reshape(-1, 3, *tensor.shape[-2:])
        result = np.zeros((len(flat), above, tests, 3, below, sources), np.complex64)
        for component, harmonic in np.argwhere(flat.any(axis=(0, 1))):
            part = (self.moments[harmonic].reshape(-1, terms) @ columns[component].view(np.float32)).view(np.complex64)
            part = np.ascontiguousarray(part.reshape(tests, sources, above, below).transpose(2, 0, 3, 1))
            for row, load in np.argwhere(flat[:, :, component, harmonic]):
                result[row, :, :, load] += np.float32(flat[row, load, component, harmonic]) * part
        return result.reshape(*tensor.shape[:-3], *result.shape[1:])


def coupling(test: Samples, source: Patches, panels: Panels, with_gradient: bool) -> Coupling:
    corners = source.pieces.reshape(-1, 2)
    ahead, behind = test[0].min(axis=0) - corners.max(axis=0), corners.min(axis=0) - test[0].max(axis=0)
    nearest, farthest = np.hypot(*np.maximum(np.maximum(ahead, behind), 0)), np.hypot(*np.minimum(ahead, behind))
    last = min(int(np.searchsorted(panels.edges, farthest)), panels.count)
    first = min(int(np.searchsorted(panels.edges, nearest, side="right")) - 1, last - 1)
    sources = (source.pieces, source.owner, 1 / source.sizes[source.owner])
    points, weights = (np.ascontiguousarray(each) for each in source.rule(2, 2))
    found = moments(test, sources, (points, weights), panels.edges[first : last + 1], 7 if with_gradient else 5)
    return Coupling(found, slice(ORDER * first, ORDER * last))
