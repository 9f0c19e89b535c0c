"""Sites, footings and measures that the tests share."""

import warnings
from pathlib import Path

import numpy as np
import pytest

import ssi_models
from ssi_models._soil.profile import Profile

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the reference data are not here")


def layer(thickness, vs, poisson=0.3, density=1800, damping=0.05):
    return {"thickness": thickness, "vs": vs, "poisson": poisson, "density": density, "damping": damping}


def soil(*layers):
    return {"layers": list(layers), "base": "rigid" if layers[-1]["thickness"] else "half_space"}


def profile(site):
    return Profile.from_data(site["layers"])


def unit_half_space(poisson=0.3, damping=0.0):
    return soil(layer(None, 1, poisson, 1, damping))


THREE_LAYERS = soil(layer(4, 150, 0.35, 1800, 0.04), layer(8, 250, 0.4, 1900, 0.03), layer(None, 500, 0.3, 2100, 0.01))
STRATUM = soil(layer(10, 200, 1 / 3))


def rectangle(length, width, **more):
    return {"shape": "rectangle", "length": length, "width": width, **more}


def circle(radius, **more):
    return {"shape": "circle", "radius": radius, **more}


def polygon(*vertices, **more):
    return {"shape": "polygon", "vertices": [list(vertex) for vertex in vertices], **more}


def solve(site, footings, hz, **options):
    """The impedance and each frequency's error, as arrays."""
    footings = footings if isinstance(footings, list) else [footings]
    with warnings.catch_warnings(action="ignore", category=ssi_models.StudyWarning):
        result = ssi_models.impedance(soil=site, foundations=footings, frequencies={"hz": hz}, **options)
    return result["impedance"].to_numpy(), result["error"].max(["row", "col"]).to_numpy()


def distance(impedance, truth):
    """The relative error of each frequency. The first must be zero."""
    diagonal = np.abs(np.einsum("fii->fi", truth))
    scale = np.sqrt(np.maximum(diagonal, diagonal[0]))
    return (np.abs(impedance - truth) / scale[:, :, None] / scale[:, None, :]).max(axis=(1, 2))


def log_uniform(rng, low, high):
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def random_site(rng, dampings=(0, 0.005, 0.02, 0.05, 0.15)):
    """Up to five layers in any order of stiffness, on a half-space or on rock."""
    layers = [
        layer(
            log_uniform(rng, 0.2, 25),
            log_uniform(rng, 90, 700),
            float(rng.choice([0, 0.2, 0.33, 0.45, 0.499])),
            rng.uniform(1500, 2300),
            float(rng.choice(dampings)),
        )
        for _ in range(rng.integers(1, 6))
    ]
    if rng.random() < 0.7:
        layers[-1]["thickness"] = None
    return soil(*layers)


def random_footing(rng, shape, size):
    if shape == "circle":
        return circle(size)
    if shape == "rectangle":
        return rectangle(2 * size, 2 * size / log_uniform(rng, 0.7, 8))
    count = rng.integers(3, 8)
    angle = 2 * np.pi * (np.arange(count) + rng.uniform(-0.2, 0.2, count)) / count
    radius = size * rng.uniform(0.5, 1.2, count)
    return polygon(*np.column_stack([radius * np.cos(angle), radius * np.sin(angle)]))
