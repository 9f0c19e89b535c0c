"""Springs, dashpots and masses that follow an impedance over a band.

The model is a sum of small networks, each acting along one line. Their sizes are fitted under the constraint that
none is negative, so the model is stable and passive however well it fits.
"""

from itertools import product

import numpy as np
from scipy.optimize import nnls

from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._structure.building import Building, lever
from ssi_models._structure.support import Support, in_plane

# A row is a network. Its first three parts act on the footing; a link joins that to an inner node with three more.
COLUMNS = (
    "dof",
    "height",
    "spring",
    "dashpot",
    "mass",
    "link_spring",
    "link_dashpot",
    "inner_spring",
    "inner_dashpot",
    "inner_mass",
)
GROUPS = ([0, 4], [1, 3], [2], [5])

_POINTS = 90
_MOST_NETWORKS = {1: 8, 2: 20}  # for one degree of freedom, and for sliding with rocking
_GOOD_ENOUGH = 1e-3
_LEAST_SPRING = 0.02  # of the static stiffness, so that nothing drifts


def impedance_of(networks: Reals, omega: Reals) -> Complexes:
    """[frequency, dof, dof]"""
    lines = _lines(networks)
    return (_stiffness(networks, omega) @ (lines[:, :, None] * lines[:, None]).reshape(-1, 36)).reshape(-1, 6, 6)


def fitted(support: Support, top: float, focus: float, building: Building | None) -> tuple[Reals, Reals]:
    """The networks, and their misfit [group, over the band or at `focus`]. Both frequencies are circular."""
    omega = np.union1d(
        np.linspace(0, top, _POINTS)[1:], min(focus, top) * np.geomspace(0.3, min(1.5, top / focus), _POINTS // 3)
    )
    omega = np.append([0, focus], omega)
    impedance, found, misfits = support.at(omega)[0], [], []
    impedance[0] = impedance[0].real
    for dofs in GROUPS:
        target = in_plane(impedance, dofs)
        diagonal = np.abs(np.einsum("fii->fi", target))
        root = np.sqrt(np.maximum(diagonal, diagonal[0]))
        scale = root[:, :, None] * root[:, None]
        floor, choices = _choices(dofs, target[0].real, top)

        def part(networks: Reals, dofs: list[int] = dofs) -> Complexes:
            return impedance_of(networks, omega)[:, dofs][:, :, dofs]

        lines = _lines(choices)[:, dofs].T
        rows, columns = np.triu_indices(len(dofs))
        # Hysteretic damping is not causal, so no network fits it everywhere. Resonances matter most.
        matters: Reals = 1 / (1 + (np.log(np.maximum(omega, 1e-9) / focus) / 0.2) ** 2) / 4
        if building and dofs == building.plane:
            matters = _sensitivity(building, omega, impedance, root)
        weights = (1 + 80 * matters[:, None]) / scale[:, rows, columns]
        terms = _stiffness(choices, omega)[:, None] * (lines[rows] * lines[columns]) * weights[..., None]
        wanted = ((target - part(floor))[:, rows, columns] * weights).ravel()
        sizes = _few_sizes(
            np.vstack([terms.real, terms.imag]).reshape(-1, len(choices)),
            np.append(wanted.real, wanted.imag),
            _MOST_NETWORKS[len(dofs)],
        )
        choices[:, 2:] *= sizes[:, None]
        found.append(_merged(np.vstack([floor, choices[sizes > 0]])))
        misfit = (np.abs(part(found[-1]) - target) / scale).max(axis=(1, 2))
        misfits.append([misfit[2:].max(), misfit[1]])
    return np.vstack(found), np.array(misfits)


def _sensitivity(building: Building, omega: Reals, impedance: Complexes, root: Reals) -> Reals:
    """Up to one: how far a relative change of the impedance moves the building's displacements or accelerations."""
    slip = building.shaken(omega + 1e-9, impedance, np.eye(6)[[building.axis] * len(omega)] + 0j).slip
    energy = (np.abs(slip[:, building.plane] * root) ** 2).sum(axis=1) * (omega > 0)
    return np.maximum(energy / energy.max(), energy * omega**2 / (energy * omega**2).max()) ** 0.75


def _lines(networks: Reals) -> Reals:
    """[network, dof]: its stretch under each motion of the footing."""
    return np.array(
        [lever(int(dof), np.array([h]))[0] if dof < 2 else np.eye(6)[int(dof)] for dof, h in networks[:, :2]]
    )


def _stiffness(networks: Reals, omega: Reals) -> Complexes:
    """[frequency, network]"""
    s = 1j * np.maximum(omega, 1e-9)[:, None]
    k, c, m, link_k, link_c, inner_k, inner_c, inner_m = networks[:, 2:].T
    link, inner = link_k + link_c * s, inner_k + inner_c * s + inner_m * s**2
    return k + c * s + m * s**2 + link * inner / np.where(link == 0, 1, link + inner)


def _choices(dofs: list[int], static: Reals, top: float) -> tuple[Reals, Reals]:
    """The least springs, and the networks of unit size to choose from."""
    if len(dofs) == 1:
        places, springs = [(dofs[0], 0.0)], [static[0, 0]]
    else:
        # Sliding and rocking uncouple at the first of these heights.
        centre = (2 * dofs[0] - 1) * static[0, 1] / static[0, 0]
        turning = static[1, 1] - static[0, 0] * centre**2
        heights = centre + np.sqrt(turning / static[0, 0]) * np.array([0, -0.15, 0.15, -0.4, 0.4, -1, 1, -2.5, 2.5])
        places, springs = [(dofs[1], 0.0), *((dofs[0], h) for h in heights)], [turning, static[0, 0]]
    kinds = list(np.eye(8)[:3])
    for rate in top * np.geomspace(0.02, 2, 9):
        kinds += [np.array([0, 0, 0, rate, 0, 0, 1, 0]), np.array([0, 0, 0, 0, rate, 0, 0, 1])]
    for rate, damping in product(top * np.linspace(0.04, 1.3, 26), (0.06, 0.2, 0.6)):
        loss = 2 * damping * rate
        kinds += [np.array([0, 0, 0, rate**2, loss, 0, 0, 1]), np.array([0, 0, 0, 0, loss, rate**2, 0, 1])]
    floor = [[*place, _LEAST_SPRING * spring, *[0] * 7] for place, spring in zip(places, springs, strict=False)]
    return np.array(floor), np.array([[*place, *kind] for place, kind in product(places, kinds)])


def _few_sizes(terms: Reals, wanted: Reals, most: int) -> Reals:
    """Non-negative least squares on a few terms, each added because it gains most."""
    norms = np.linalg.norm(terms, axis=0)
    terms, sizes, left = terms / norms, np.zeros(len(norms)), wanted
    for _ in range(4 * most):
        used = np.flatnonzero(sizes)
        if len(used) >= most or np.linalg.norm(left) < _GOOD_ENOUGH * np.linalg.norm(wanted):
            break
        new_part = 1 - ((np.linalg.qr(terms[:, used])[0].T @ terms) ** 2).sum(axis=0)
        used = np.union1d(used, np.argmax(left @ terms / np.sqrt(np.maximum(new_part, 1e-6))))
        sizes[used] = nnls(terms[:, used], wanted, maxiter=50 * len(used))[0]
        left = wanted - terms[:, used] @ sizes[used]
    return sizes / norms


def _merged(networks: Reals) -> Reals:
    """With one row for all the parts that act directly at one place."""
    is_direct = ~networks[:, 5:].any(axis=1)
    places, place = np.unique(networks[is_direct, :2], axis=0, return_inverse=True)
    direct = np.zeros((len(places), 8))
    np.add.at(direct, place.ravel(), networks[is_direct, 2:])
    return np.vstack([np.hstack([places, direct]), networks[~is_direct]])
