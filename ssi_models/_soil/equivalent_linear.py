"""Strain-compatible soil, by equivalent-linear site response through pystrata."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ssi_models._numerics.arrays import Reals
from ssi_models._soil.profile import Layer, Profile

# Our names, and pystrata's.
PUBLISHED = {
    "seed_idriss_sand": "Seed & Idriss, Sand Mean",
    "idriss_sand": "Idriss (1990), Sand",
    "idriss_clay": "Idriss (1990), Clay",
    **{f"vucetic_dobry_{index}": f"Vucetic & Dobry (91), PI={index}" for index in (0, 15, 30, 50, 100, 200)},
    **{f"epri_{index}": f"EPRI (93), PI={index}" for index in (10, 30, 50, 70)},
}
DARENDELI = re.compile(r"darendeli_(\d{1,3})")
TOLERANCE = 0.01

_GRAVITY = 9.80665
_HIGHEST_HZ = 25.0  # tracing a surface record downward amplifies higher frequencies without bound
_SUBLAYER_HZ = 10.0  # a sublayer is an eighth of this wave
_MOST_SUBLAYERS = 40
_LARGEST_STRAIN = 0.05
_EARTH_PRESSURE = 0.5


class Shaking(NamedTuple):
    acceleration: Reals
    dt: float
    is_outcrop: bool


class Softened(NamedTuple):
    """For each sublayer and the half-space."""

    before: Profile
    after: Profile
    strain: Reals  # effective
    changes: Reals  # for each record, of the modulus or the damping in the last iteration


def strain_compatible(
    profile: Profile,
    curves: list[str],
    records: list[Shaking],
    strain_ratio: float,
    water_table: float,
    iterations: int,
    keeps_vp: bool,
) -> Softened:
    """`curves` has a name for each layer that has a thickness. Several records give the geometric mean strain."""
    import pystrata

    layers, names = _divided(profile, curves)
    tops = np.cumsum([0.0] + [layer.thickness or 0.0 for layer in layers])
    weights = np.cumsum([0.0] + [_GRAVITY * layer.density * (layer.thickness or 0) for layer in layers])
    stresses = (weights[1:] + weights[:-1]) / 2 - 1000 * _GRAVITY * np.maximum(
        (tops[1:] + tops[:-1]) / 2 - water_table, 0
    )
    soils = [_soil_type(pystrata, name, stress) for name, stress in zip(names, stresses, strict=True)]

    def at(strains: Reals) -> list[Layer]:
        return [
            replace(layer, vs=layer.vs * math.sqrt(soil.mod_reduc(strain)), damping=float(soil.damping(strain)))
            if soil
            else layer
            for layer, soil, strain in zip(layers, soils, strains, strict=True)
        ]

    found, changes = [], []
    quiet = max(20, 60 * (profile.period or 0))  # seconds of padding, in which the site stops ringing
    for record in records:
        # pystrata's own iteration ends as soon as no value falls, though some may still rise, and does not say
        # how it ended.
        motion = pystrata.motion.TimeSeriesMotion(
            "",
            "",
            record.dt,
            record.acceleration / _GRAVITY,
            2 ** math.ceil(math.log2(len(record.acceleration) + quiet / record.dt)),
        )
        current, change, strains = at(np.zeros(len(layers))), math.inf, np.zeros(len(layers))
        for _ in range(iterations):
            strains = np.minimum(
                strain_ratio * _peak_strains(pystrata, current, motion, record.is_outcrop), _LARGEST_STRAIN
            )
            previous, current = current, at(strains)
            ratios = [
                ((a.vs / b.vs) ** 2, (a.damping + 1e-9) / (b.damping + 1e-9))
                for a, b in zip(previous, current, strict=True)
            ]
            if (change := float(np.abs(np.log(ratios)).max())) <= TOLERANCE / 4:
                break
        found.append(strains)
        changes.append(change)
    strain = np.exp(np.log(np.maximum(found, 1e-12)).mean(axis=0))
    after = at(strain)
    if keeps_vp:
        squares = [(new.vs / old.vp) ** 2 for old, new in zip(layers, after, strict=True)]
        after = [
            replace(new, poisson=min((1 - 2 * x) / (2 - 2 * x), max(0.499, new.poisson)))
            for new, x in zip(after, squares, strict=True)
        ]
    return Softened(Profile(tuple(layers)), Profile(tuple(after)), strain, np.array(changes))


def _divided(profile: Profile, curves: list[str]) -> tuple[list[Layer], list[str]]:
    longest = max(1 / (8 * _SUBLAYER_HZ), profile.travel_time(profile.depth) / _MOST_SUBLAYERS)
    layers, names = [], []
    for layer, name in zip(profile.layers, [*curves, "linear"], strict=False):
        count = math.ceil(layer.thickness / layer.vs / longest) if layer.thickness and name != "linear" else 1
        layers += [replace(layer, thickness=layer.thickness and layer.thickness / count)] * count
        names += [name] * count
    return layers, names


def _soil_type(pystrata: Any, name: str, vertical_stress: float) -> Any:
    if found := DARENDELI.fullmatch(name):
        mean = max(vertical_stress, 1000) * (1 + 2 * _EARTH_PRESSURE) / 3
        return pystrata.site.DarendeliSoilType(plas_index=int(found[1]), stress_mean=mean / 1000)
    return pystrata.site.SoilType.from_published(model=PUBLISHED[name]) if name in PUBLISHED else None


def _peak_strains(pystrata: Any, layers: list[Layer], motion: Any, is_outcrop: bool) -> Reals:
    """At the middle of each layer; zero in the half-space."""
    rock = [replace(layers[-1], thickness=None, vs=1e7, damping=0.0)] * bool(layers[-1].thickness)
    site = pystrata.site.Profile(
        [
            pystrata.site.Layer(
                pystrata.site.SoilType("", each.density * _GRAVITY, None, each.damping), each.thickness or 0, each.vs
            )
            for each in layers + rock
        ]
    )
    given, calculator = (
        site.location("outcrop", index=len(site) - 1 if is_outcrop else 0),
        pystrata.propagation.LinearElasticCalculator(),
    )
    strains = np.zeros(len(layers))
    with _our_damping(pystrata), np.errstate(all="ignore"):
        calculator(motion, site, given)
        for index, layer in enumerate(site[:-1]):
            transfer = calculator.calc_strain_tf(
                given, pystrata.site.Location(index, layer, "within", layer.thickness / 2)
            )
            strains[index] = motion.calc_peak(np.where(motion.freqs <= _HIGHEST_HZ, transfer, 0))
    return np.nan_to_num(strains, nan=np.inf)


@contextmanager
def _our_damping(pystrata: Any) -> Iterator[None]:
    """G·(1 + 2iβ), whatever the user's program has set pystrata's global to."""
    before, pystrata.site.COMP_MODULUS_MODEL = pystrata.site.COMP_MODULUS_MODEL, "seed"
    try:
        yield
    finally:
        pystrata.site.COMP_MODULUS_MODEL = before
