import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm
from sites import layer, profile, random_site, soil

from ssi_models._soil.layers import surface_flexibility


def by_propagators(site, omega, k):
    """Integrate Navier's equations for (ux, uz, σxz, σzz) up from rigid rock: another method, other variables."""
    state = np.eye(4, dtype=complex)[:, 2:]
    shear = np.array([0, 1], complex)
    for each in reversed(site.layers):
        mu = each.complex_modulus
        lam = 2 * mu * each.poisson / (1 - 2 * each.poisson)
        m, inertia = lam + 2 * mu, each.density * omega**2
        system = np.array(
            [
                [0, -1j * k, 1 / mu, 0],
                [-1j * k * lam / m, 0, 0, 1 / m],
                [k**2 * (m - lam**2 / m) - inertia, 0, 0, -1j * k * lam / m],
                [0, -inertia, -1j * k, 0],
            ]
        )
        state = expm(-system * each.thickness) @ state
        shear = expm(-np.array([[0, 1 / mu], [mu * k**2 - inertia, 0]]) * each.thickness) @ shear
    flexibility = -state[:2] @ np.linalg.inv(state[2:])
    return [flexibility[0, 0], 1j * flexibility[0, 1], flexibility[1, 1], -shear[0] / shear[1]]


@given(st.floats(0, 4), st.floats(0.01, 3), st.floats(-0.5, 0.499))
def test_agrees_with_propagator_matrices(omega, k, poisson):
    site = profile(soil(layer(0.7, 1, poisson, 1, 0.03), layer(1.1, 1.8, 0.25, 1.3, 0.01)))
    expected = np.array(by_propagators(site, omega, k))
    assert surface_flexibility(site, omega, k) == pytest.approx(expected, abs=1e-8 * abs(expected).max())


@given(st.integers(0, 10_000), st.floats(0, 300), st.floats(-4, 2))
def test_splitting_a_layer_changes_nothing(seed, omega, exponent):
    first, *rest = random_site(np.random.default_rng(seed), (0.01, 0.1))["layers"]
    thickness = first["thickness"]
    halves = [first | {"thickness": (thickness or 1) / 4}, first | {"thickness": thickness and 0.75 * thickness}]
    whole, split = (surface_flexibility(profile(soil(*top, *rest)), omega, 10**exponent) for top in ([first], halves))
    assert split == pytest.approx(whole, abs=1e-7 * abs(whole).max())


@pytest.mark.parametrize("omega", [0, 1e-9, 1e-4])
def test_nothing_cancels_as_the_frequency_vanishes(omega):
    site = profile(soil(layer(2, 1, 0.25, 1, 0), layer(None, 1, 0.25, 1, 0)))
    assert surface_flexibility(site, omega, 1.0) == pytest.approx([0.75, -0.25, 0.75, 1], abs=1e-7)


def test_vs30_and_period():
    site = profile(soil(layer(5, 300), layer(10, 120), layer(None, 400)))
    assert site.vs30 == pytest.approx(218.18, abs=0.005)
    assert site.period == pytest.approx(4 * (5 / 300 + 10 / 120))
