import numpy as np
import pytest
from scipy.special import hankel2
from sites import THREE_LAYERS, layer, profile, random_site, soil, unit_half_space

import ssi_models
from ssi_models._green.methods import radial_functions
from ssi_models._green.table import green_table


def green(site, hz, distances, **options):
    return ssi_models.green(soil=site, frequencies={"hz": hz}, distances=distances, **options)


def relative_distance(result, truth):
    size = abs(truth["green"]).max(["response", "load"])
    return abs(result["green"] - truth["green"]).max(["response", "load"]) / size


@pytest.mark.parametrize("poisson", [0, 0.3, 0.499])
def test_static_half_space_is_boussinesq_and_cerruti(poisson):
    site = soil(layer(1.5, 1, poisson, 1, 0.1), layer(None, 1, poisson, 1, 0.1))
    coupling = 0.5 - poisson
    expected = np.array([[1, 0, -coupling], [0, 1 - poisson, 0], [coupling, 0, 1 - poisson]])
    assert green(site, [0], [2])["green"][0, 0].values == pytest.approx(expected / (4 * np.pi * (1 + 0.2j)), abs=1e-9)


def test_undamped_half_space_radiates_miller_and_purseys_power():
    # At ν = 1/4 a vertical force radiates 4.836·ω²P²/(4πρ·vp³).
    result = green(unit_half_space(0.25), [1 / (2 * np.pi)], [1e-3])["green"].sel(response="z", load="z")
    assert -result.item().imag / 2 == pytest.approx(4.836 / (4 * np.pi * 3**1.5), rel=1e-3)


def test_far_field_is_the_rayleigh_wave():
    k, r = 1 / np.sqrt(2 - 2 / np.sqrt(3)), np.array([600.0, 1001.0])
    p, s = np.sqrt(k**2 - 1 / 3), np.sqrt(k**2 - 1)
    slope = 8 * k * (2 * k**2 - 1) - 8 * k * p * s - 4 * k**3 * (p / s + s / p)
    result = green(unit_half_space(0.25), [1 / (2 * np.pi)], r)["green"].sel(response="z", load="z")[0]
    assert result.values == pytest.approx(0.5j * k * p / slope * hankel2(0, k * r), rel=2e-3)


@pytest.mark.parametrize("hz", [0.3, 0.49, 0.74, 1.2])
def test_undamped_stratum_absorbs_energy_and_is_the_limit_of_damped_ones(hz):
    """Just under 0.75 Hz a mode travels backward: a contour above the real axis would get its sign wrong."""
    undamped, damped = (green(soil(layer(1, 1, 0.45, 1, beta)), [hz], [1e-3, 2]) for beta in (0, 1e-5))
    assert (undamped["green"][0, 0].values.diagonal().imag < 1e-4).all()
    assert relative_distance(damped, undamped).max() < 5e-3


def test_an_undamped_resonance_is_reported():
    with pytest.warns(ssi_models.StudyWarning, match="missed the accuracy.* 5 Hz"):
        green(soil(layer(10, 200, damping=0)), [4, 5], [3])


def test_deep_damped_soil_at_high_frequency_stays_finite():
    deep = green(soil(layer(500, 100, damping=0.2), layer(None, 800)), [500], [0.05, 0.3])
    assert relative_distance(deep, green(soil(layer(None, 100, damping=0.2)), [500], [0.05, 0.3])).max() < 1e-6


@pytest.mark.filterwarnings("ignore::ssi_models.StudyWarning")
@pytest.mark.parametrize("method", ["fft", "thin_layer"])
@pytest.mark.parametrize("seed", range(6))
def test_methods_agree_within_their_errors(method, seed):
    rng = np.random.default_rng(seed)
    site, hz = random_site(rng, (0.02, 0.05, 0.15)), [0, rng.uniform(1, 25)]
    exact, other = (green(site, hz, [0.3, 2, 12], method=name) for name in ("wavenumber", method))
    assert (relative_distance(other, exact) <= other["error"] + exact["error"] + 1e-5).all()
    assert other["error"].sel(distance_m=[0.3, 2]).max() < 0.005


def test_the_table_interpolates():
    site, omega, r = profile(THREE_LAYERS), np.array([0, 40.0, 190.0]), np.geomspace(0.003, 29, 17)
    table = green_table(site, omega, [(0, 30)])
    direct = radial_functions("wavenumber", site, omega, r, 0).values
    assert table.panels.interpolate(table.values, r) == pytest.approx(direct, abs=1e-6 * abs(direct).max())


def test_reference_values():
    result = green(THREE_LAYERS, [0, 5], [0.2, 40])["green"]
    assert result[0, 1, 0, 2].item() == pytest.approx(-8.155725e-13 - 1.611126e-14j, rel=1e-3, abs=0)
    assert result[1, 0, 1, 1].item() == pytest.approx(1.268554e-08 - 1.324582e-09j, rel=1e-4, abs=0)
