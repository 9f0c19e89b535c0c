"""Green's functions by Hankel transforms along the real wavenumber axis. See docs/theory.md.

The spectrum is projected on piecewise polynomials by adaptive quadrature, which finds every pole.
The polynomials' transforms do not depend on frequency, so one matrix product finishes all frequencies.
"""

from functools import lru_cache

import numpy as np
from numpy.polynomial.legendre import legvander
from scipy.special import erfc, j0, j1

from ssi_models._green.components import BESSEL_ORDERS, Radial, half_space_static
from ssi_models._green.spectrum import remainder, smallest_scale
from ssi_models._numerics.arrays import Complexes, Indices, Reals
from ssi_models._numerics.panels import Panels, gauss, geometric, to_legendre
from ssi_models._soil.profile import Profile

_ORDER = 16
_PHASE_PER_PANEL = 8.0  # radians of Jn(kr) that _ORDER nodes follow to 1e-8
_TOLERANCE = 1e-6
_MOST_HALVINGS = 45
_TAPER_WIDTH, _TAPER_SPAN = 9.0, 76.0  # in kr: cutting the integral off this gently costs 1e-9
_KEPT_SIZE = 8000
_FAR_FREQUENCIES = 9
_PANELS_AT_ONCE = 20_000
# Undamped soil is the limit of damped soil. That puts each pole on its proper side, backward modes too.
_VANISHING_DAMPING = 1e-8


def radial_functions(profile: Profile, omega: Reals, distances: Reals, accuracy: float) -> Radial:
    """r·G to about 1e-6 of the static value. That costs little, so `accuracy` changes nothing."""
    panels, beyond_poles = _panels(profile, float(omega.max()), distances)
    is_small = panels.count * len(distances) < _KEPT_SIZE
    transforms = (_all_transforms if is_small else _all_transforms.__wrapped__)(
        tuple(panels.edges), beyond_poles, tuple(distances)
    )
    if len(omega) <= 2 * _FAR_FREQUENCIES:
        values, deviation = _integrated(profile, omega, panels, transforms)
    else:
        # Well beyond the poles the spectrum is so smooth in ω² that a few frequencies give all.
        near = min(int(np.searchsorted(panels.edges, 1.6 * beyond_poles)), panels.count - 1)
        few = omega.max() * np.sqrt((1 + gauss(_FAR_FREQUENCIES)[0]) / 2)
        spreading = legvander(2 * (omega / omega.max()) ** 2 - 1, _FAR_FREQUENCIES - 1) @ to_legendre(_FAR_FREQUENCIES)
        parts = _integrated(profile, omega, Panels(panels.edges[: near + 1], _ORDER), transforms[:, : near * _ORDER])
        far = _integrated(profile, few, Panels(panels.edges[near:], _ORDER), transforms[:, near * _ORDER :])
        values, deviation = (own + np.tensordot(spreading, rest, 1) for own, rest in zip(parts, far, strict=True))
    return Radial(values + half_space_static(profile.top)[:, None], deviation)


def _integrated(profile: Profile, omega: Reals, panels: Panels, transforms: Reals) -> tuple[Complexes, Complexes]:
    values = np.empty((len(omega), 4, transforms.shape[-1]), complex)
    deviation = np.empty_like(values)
    step = max(1, _PANELS_AT_ONCE // panels.count)
    for start in range(0, len(omega), step):
        part = slice(start, start + step)
        series = _project(profile, _VANISHING_DAMPING, omega[part], panels)
        change = np.zeros_like(series)
        if profile.least_damping < _VANISHING_DAMPING:
            # At an undamped resonance there is no limit, and the estimate must show it.
            change = 10 * (_project(profile, 2 * _VANISHING_DAMPING, omega[part], panels) - series)
        change[:, :, -1] += series[:, :, -1]
        values[part], deviation[part] = _apply(series, transforms), _apply(change, transforms)
    return values, deviation


def _panels(profile: Profile, omega: float, distances: Reals) -> tuple[Panels, float]:
    """Even panels that resolve Jn(kr) up to the last pole, then growing ones that resolve the spectrum."""
    width = _PHASE_PER_PANEL / distances.max()
    even = width * np.arange(1 + max(1, np.ceil(1.9 * omega / profile.slowest_speed / width)))
    growing = geometric(even[-1], even[-1] + _TAPER_SPAN / distances.min(), 2.0)
    return Panels(np.concatenate([even, growing[1:]]), _ORDER), float(even[-1])


@lru_cache(maxsize=24)
def _all_transforms(edges: tuple[float, ...], beyond_poles: float, distances: tuple[float, ...]) -> Reals:
    return np.stack([_transforms(Panels(np.array(edges), _ORDER), beyond_poles, r) for r in distances], axis=-1)


def _transforms(panels: Panels, beyond_poles: float, r: float) -> Reals:
    """r·∫ P(k)·Jn(kr) dk as [n, polynomial], for each Legendre polynomial P of each panel."""
    end = min(beyond_poles + _TAPER_SPAN / r, panels.edges[-1])
    steps = np.arange(beyond_poles, end, _PHASE_PER_PANEL / r)
    rule = Panels(np.unique(np.concatenate([panels.edges[panels.edges < end], steps, [end]])), _ORDER + 4)
    x = rule.nodes * r
    taper = erfc((x - beyond_poles * r - _TAPER_SPAN / 2) / _TAPER_WIDTH) / 2
    zeroth, first = j0(x), j1(x)
    weighted = np.array([zeroth, first, 2 * first / x - zeroth]) * (r * rule.weights * taper)
    panel, legendre = panels.locate(rule.nodes)
    used, starts = np.unique(panel, return_index=True)
    result = np.zeros((3, panels.count, _ORDER))
    result[:, used] = np.add.reduceat(weighted[:, :, None] * legendre, starts, axis=1)
    return result.reshape(3, -1)


def _apply(series: Complexes, transforms: Reals) -> Complexes:
    flat = series.reshape(len(series), -1, 4)
    parts = [
        flat[..., c].real.copy() @ transforms[n] + 1j * (flat[..., c].imag.copy() @ transforms[n])
        for c, n in enumerate(BESSEL_ORDERS)
    ]
    return np.stack(parts, axis=1)


def _project(profile: Profile, least_damping: float, omega: Reals, panels: Panels) -> Complexes:
    """The spectrum's Legendre coefficients, [frequency, panel, degree, component]."""
    damped = profile.with_damping_of_at_least(least_damping)
    nodes, weights = gauss(_ORDER)
    widths = np.diff(panels.edges)
    series = np.zeros((len(omega) * panels.count, _ORDER, 4), complex)
    owner, left, width = _first_intervals(profile, omega, panels)
    allowed = _TOLERANCE * smallest_scale(profile) * width
    for halvings in range(_MOST_HALVINGS + 1):
        frequency, panel = np.divmod(owner, panels.count)
        k = left[:, None] + width[:, None] * (1 + nodes) / 2
        samples = remainder(damped, omega[frequency, None], k).view(float)
        tail = np.abs(to_legendre(_ORDER)[-3:] @ samples).max(axis=(1, 2))
        rounding = 1e-7 * np.abs(samples).max(axis=(1, 2))
        done = (tail * width <= allowed) | (tail <= rounding) | (halvings == _MOST_HALVINGS)

        home = panel[done]
        local = 2 * (k[done] - panels.edges[home, None]) / widths[home, None] - 1
        weighted = samples[done] * (weights * (width[done] / widths[home])[:, None])[..., None]
        moments = legvander(local, _ORDER - 1).transpose(0, 2, 1) @ weighted
        owners, starts = np.unique(owner[done], return_index=True)
        if len(owners):
            series[owners] += np.add.reduceat(moments, starts).view(complex)
        if done.all():
            break
        owner, left, width, allowed = (np.repeat(a[~done], 2) for a in (owner, left, width / 2, allowed))
        left[1::2] += width[1::2]
    series *= (np.arange(_ORDER) + 0.5)[:, None]
    return series.reshape(len(omega), panels.count, _ORDER, 4)


def _first_intervals(profile: Profile, omega: Reals, panels: Panels) -> tuple[Indices, Reals, Reals]:
    """The panels, with the first cut finely enough that long waves and deep layers cannot hide in it."""
    fastest = max(layer.vs for layer in profile.layers)
    first = panels.edges[1]
    owners, lefts, widths = [], [], []
    for index, value in enumerate(omega):
        finest = min(first, 2 * value / fastest or np.inf, 1 / profile.depth if profile.depth else np.inf)
        cuts = first / 4.0 ** np.arange(np.ceil(np.log(first / max(finest, 1e-12 * first)) / np.log(4)), 0, -1)
        cuts = cuts[cuts > panels.edges[0]]
        edges = np.concatenate([panels.edges[:1], cuts, panels.edges[1:]])
        owners.append(index * panels.count + np.maximum(np.arange(len(edges) - 1) - len(cuts), 0))
        lefts.append(edges[:-1])
        widths.append(np.diff(edges))
    return np.concatenate(owners), np.concatenate(lefts), np.concatenate(widths)
