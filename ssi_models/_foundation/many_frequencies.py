"""Many frequencies at the cost of a few: their kernels span a small space, and so do their tractions."""

from dataclasses import dataclass

import numpy as np

from ssi_models._green.table import Kernel
from ssi_models._numerics.arrays import Complexes, Indices, Numbers
from ssi_models._numerics.panels import Panels

_SNAPSHOTS = 9
_ENTRIES_AT_ONCE = 2_000_000


@dataclass(frozen=True)
class Spanned:
    """Rows of a Green's table as `mixing` [frequency, row] times the few rows of `kernel`."""

    mixing: Complexes
    kernel: Kernel

    def at(self, places: Indices) -> "Spanned":
        return Spanned(self.mixing[places], self.kernel)


def spanned(panels: Panels, rows: Complexes, tolerance: float) -> Spanned:
    """Each row is kept to this part of its own size, which must be above 1e-7."""
    flat = rows.reshape(len(rows), -1)
    size = np.abs(flat).max(axis=1, keepdims=True) + 1e-300
    flat = flat / size
    if len(flat) <= flat.shape[1]:
        squares, mixing = np.linalg.eigh(flat @ flat.conj().T)
        mixing = mixing[:, squares >= min(tolerance**2, squares[-1])]
        spanning = mixing.conj().T @ flat
    else:
        squares, spanning = np.linalg.eigh(flat.T @ flat.conj())
        spanning = spanning[:, squares >= min(tolerance**2, squares[-1])].T
        mixing = flat @ spanning.conj().T
    return Spanned(size * mixing, Kernel(panels, spanning.reshape(len(spanning), 4, -1)))


def tractions(static: Complexes, parts: Complexes, mixing: Complexes, loads: Numbers, tolerance: float) -> Complexes:
    """Solve (static + mixing·parts)·x = loads at each frequency, [frequency, pattern, load].

    A few are solved in full, and the rest in the space of those answers. That is Galerkin's method again, so the
    impedance's error is the square of the residual; wherever that exceeds `tolerance`, the full solve follows.
    """
    count, (size, width) = len(mixing), loads.shape
    result = np.empty((count, size, width), complex)

    def in_full(places: Indices) -> None:
        for part in np.array_split(places, 1 + len(places) * size**2 // _ENTRIES_AT_ONCE):
            result[part] = np.linalg.solve(static + np.tensordot(mixing[part], parts, 1), loads[None])

    pending, known = np.arange(count), np.empty(0, int)
    while width and len(pending) > 2 * _SNAPSHOTS and 2 * width * (len(known) + _SNAPSHOTS) < size:
        chosen = pending[np.linspace(0, len(pending) - 1, _SNAPSHOTS).round().astype(int)]
        in_full(chosen)
        known, pending = np.append(known, chosen), np.setdiff1d(pending, chosen)
        space = np.linalg.qr(result[known].swapaxes(0, 1).reshape(size, -1))[0]
        moved = np.concatenate([static[None], parts]) @ space
        weights = np.column_stack([np.ones(len(pending)), mixing[pending]])
        amounts = np.linalg.solve(np.tensordot(weights, space.T @ moved, 1), (space.T @ loads)[None])
        result[pending] = space @ amounts
        weighted = (
            (weights[:, :, None, None] * amounts[:, None]).transpose(1, 2, 0, 3).reshape(-1, len(pending) * width)
        )
        residual = (moved.swapaxes(0, 1).reshape(size, -1) @ weighted).reshape(size, -1, width) - loads[:, None]
        both = np.concatenate([residual, loads[:, None]], axis=1).reshape(size, -1)
        energy = np.abs((both.conj() * (np.linalg.inv(static) @ both)).sum(axis=0)).reshape(-1, width)
        pending = pending[~(energy[:-1] <= tolerance * energy[-1]).all(axis=1)]
    in_full(pending)
    return result
