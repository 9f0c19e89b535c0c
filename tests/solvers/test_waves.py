import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.special import jv
from sites import STRATUM, THREE_LAYERS, circle, layer, polygon, profile, random_site, rectangle, soil, unit_half_space

import ssi_models
from ssi_models._green.modes import find_modes
from ssi_models._green.sublayers import sublayers
from ssi_models._soil.free_field import Wave, free_field
from ssi_models._soil.layers import surface_flexibility


def field(site, kind, angle, hz, azimuth=0.0):
    return free_field(profile(site), Wave(kind, angle, azimuth), 2 * np.pi * np.array(hz, float))


def motion(site, footings, hz, *waves, **options):
    return ssi_models.input_motion(soil=site, foundations=footings, frequencies={"hz": hz}, waves=waves, **options)


def test_a_layer_at_resonance_amplifies_by_the_impedance_ratio():
    site = soil(layer(20, 200, 0.3, 1800, 0), layer(None, 800, 0.3, 2200, 0))
    assert abs(field(site, "SH", 90, [0, 2.5, 5]).motion[:, 1]) == pytest.approx([2, 2 * 4.88889, 2], rel=1e-5)


@pytest.mark.parametrize(("kind", "component", "sign"), [("SH", 1, 1), ("SV", 0, 1), ("P", 2, -1)])
def test_a_stratum_on_rock_under_vertical_waves(kind, component, sign):
    hz = np.array([0, 3, 5, 31])
    k = 2 * np.pi * hz / (400 if kind == "P" else 200) / np.sqrt(1 + 0.1j)
    assert field(STRATUM, kind, 90, hz).motion[:, component] == pytest.approx(sign / np.cos(10 * k))


@pytest.mark.parametrize("angle", [10, 30, 45, 59.9, 60, 60.1, 80])
def test_a_half_space_under_sv_waves_past_the_critical_angle_too(angle):
    k, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    p = -1j * np.sqrt(k**2 - 0.25 + 0j) if k > 0.5 else np.sqrt(0.25 - k**2)  # decays downward
    rayleigh = (s**2 - k**2) ** 2 + 4 * k**2 * p * s
    expected = [2 * s * (s**2 - k**2) / rayleigh, 0, 4 * k * p * s / rayleigh]
    for site in (unit_half_space(1 / 3), soil(layer(1e-3, 1, 1 / 3, 1, 0), layer(None, 1, 1 / 3, 1, 0))):
        result = field(site, "SV", angle, [0, 0.2]).motion
        assert abs(result) == pytest.approx(np.abs([expected] * 2), abs=2e-6)
        assert result[0] == pytest.approx(expected, abs=2e-6)


@given(st.integers(0, 10_000), st.floats(0.1, 40), st.floats(0.02, 0.98))
def test_energy_flux_balances(seed, hz, fraction):
    """What a surface force radiates into an undamped half-space, the rising waves do to the surface in reverse."""
    layers = random_site(np.random.default_rng(seed), (0,))["layers"]
    site = soil(*layers[:-1], layers[-1] | {"thickness": None})
    base, omega = profile(site).layers[-1], 2 * np.pi * hz
    slowness = fraction / base.vs
    radiated = np.zeros(3)
    for kind, speed in (("P", base.vp), ("SV", base.vs), ("SH", base.vs)):
        if slowness * speed < 1:
            angle = np.arccos(slowness * speed)
            surface = field(site, kind, np.degrees(angle), [hz]).motion[0]
            radiated += abs(surface) ** 2 / (4 * omega * base.density * speed * np.sin(angle))
    uu, _, ww, sh = surface_flexibility(profile(site).with_damping_of_at_least(1e-14), omega, omega * slowness)
    assert radiated == pytest.approx(-np.imag([uu, sh, ww]), abs=1e-6 * max(abs(uu), abs(ww), abs(sh)))


def test_deep_damped_soil_stays_finite():
    assert abs(field(soil(layer(500, 100, damping=0.2), layer(None, 800)), "SV", 70, [500]).motion).max() < 1e-100


def test_the_rayleigh_wave_of_a_half_space():
    result = field(unit_half_space(0.25, 0.1), "Rayleigh", None, [0, 3])
    assert 1 / result.slowness == pytest.approx(np.sqrt(2 - 2 / np.sqrt(3)))
    assert result.motion[1] == pytest.approx([-0.68125j, 0, 1], abs=1e-5)


@pytest.mark.parametrize("hz", [0.5, 4, 60])
def test_loves_equation(hz):
    def love(c):
        inside, below = np.sqrt(1 / 150**2 - 1 / c**2), np.sqrt(1 / c**2 - 1 / 400**2)
        return 2 * np.pi * hz * 8 * inside - np.arctan2(400**2 * below, 150**2 * inside)

    result = field(soil(layer(8, 150), layer(None, 400)), "Love", None, [hz], azimuth=90)
    assert 1 / result.slowness[0] == pytest.approx(brentq(love, 150, 400), rel=1e-9)
    assert result.motion[0] == pytest.approx([-1, 0, 0])


@pytest.mark.parametrize("hz", [3, 8, 20, 60])
def test_the_fundamental_mode_under_a_stiff_crust_is_the_slowest_thin_layer_mode(hz):
    site = soil(layer(5, 300, damping=0), layer(10, 120, damping=0), layer(None, 400, damping=0))
    omega = 2 * np.pi * hz
    modes = find_modes(sublayers(profile(site), omega, 0.5, 3000, 4), omega)
    k = modes.rayleigh.wavenumber
    slowest = np.argmax(np.where(abs(k.imag) < 1e-5 * abs(k), k.real, 0))
    result = field(site, "Rayleigh", None, [hz])
    assert omega * result.slowness[0] == pytest.approx(k[slowest].real, rel=1e-5)
    u, kw = modes.rayleigh.right[[0, len(modes.depths)], slowest]
    assert result.motion[0, 0] == pytest.approx(1j * u * k[slowest] / kw, rel=5e-3)


def test_thin_layer_modes_give_mindlins_buried_force():
    site = profile(soil(layer(2, 1, 0.25, 1, 0), layer(None, 1, 0.25, 1, 0)))
    modes = find_modes(sublayers(site, 0, 0.1, 1e5, 3), 0)
    node, r = int(np.argmin(abs(modes.depths - 2))), np.array([1.0, 4.0])
    far = np.hypot(r, 4)
    mindlin = (2 / r + 2.5 / far + 24 / far**3 + 384 / far**5) / (12 * np.pi)
    assert modes.radial_functions(r, node, node)[0] / r == pytest.approx(mindlin, rel=1e-3)


def test_a_free_field_that_means_little_is_pointed_out():
    with pytest.warns(ssi_models.StudyWarning) as caught:
        motion(soil(layer(10, 200, damping=0)), [circle(1)], [5], {"type": "SH", "angle": 90})
        motion(soil(layer(None, 200)), [circle(1)], [5], {"type": "SV", "angle": 5})
    assert "over 1000 at 5 Hz" in str(caught[-2].message)
    assert "so shallow a wave" in str(caught[-1].message)


def test_missing_surface_waves_are_explained():
    with pytest.raises(ssi_models.InputError, match=r"waves\.0: this site has no Love wave"):
        motion(soil(layer(5, 300), layer(None, 200)), [circle(2)], [5], {"type": "Love"})
    with pytest.raises(ssi_models.InputError, match="no Love wave travels below"):
        motion(STRATUM, [circle(2)], [2, 4], {"type": "Love"})
    with pytest.warns(ssi_models.StudyWarning, match="no Love wave at 4 Hz"):
        result = motion(STRATUM, [circle(2)], [4, 10], {"type": "Love"})
    assert result["speed_m_s"].values.ravel() == pytest.approx([np.nan, 400 / 3**0.5], nan_ok=True)


@pytest.mark.filterwarnings("ignore:The uniform mesh")
@pytest.mark.parametrize("mesh", [None, {"cells": [3, 3]}])
def test_vertical_waves_move_all_footings_with_the_ground(mesh):
    footings = [rectangle(3, 2), circle(1, centre=[5, 1]), polygon((0, 4), (3, 4), (1, 6))]
    result = motion(THREE_LAYERS, footings, [12], {"type": "SV", "angle": 90}, accuracy=0.05, mesh=mesh)
    assert result["transfer"].values[0, 0] == pytest.approx(np.tile(np.eye(6, 3), (3, 1)), abs=1e-5)


def test_a_disc_averages_a_wave_by_its_static_traction():
    """On a thin soft layer the traction is uniform, so the footing takes the mean of the free field."""
    site = soil(layer(0.001, 1, 0, 1, 0), layer(0.001, 1, 0, 1, 0))
    ka = 2 * np.cos(np.radians(30))
    result = motion(site, [circle(1)], [1 / np.pi], {"type": "SH", "angle": 30})["transfer"][0, 0]
    assert result.sel(dof="uy", component="y").item() == pytest.approx(2 * jv(1, ka) / ka, abs=2e-3)
    assert result.sel(dof="rz", component="y").item() == pytest.approx(-4j * jv(2, ka) / ka, abs=2e-3)


def test_turning_the_whole_problem_turns_the_result():
    c, s = np.cos(0.6), np.sin(0.6)
    turn = np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]])
    corners = np.array([[-2, -1], [2, -1], [2, 1], [-2, 1]]) @ turn[:2, :2].T
    plain = motion(
        THREE_LAYERS, [rectangle(4, 2), circle(1.5, centre=[6, 0])], [18], {"type": "Rayleigh", "azimuth": 20}
    )
    footings = [polygon(*corners), circle(1.5, centre=[6 * c, 6 * s])]
    turned = motion(THREE_LAYERS, footings, [18], {"type": "Rayleigh", "azimuth": 20 + np.degrees(0.6)})
    expected = np.kron(np.eye(4), turn) @ plain["transfer"].values[0, 0] @ turn.T
    assert turned["transfer"].values[0, 0] == pytest.approx(expected, abs=turned["error"].item())
    assert turned["free_field"].values[0, 0] == pytest.approx(turn @ plain["free_field"].values[0, 0])


@pytest.mark.parametrize("footing", [rectangle(12, 5), circle(5)])
def test_the_error_of_the_input_motion_is_honest(footing):
    waves = [{"type": "Rayleigh", "azimuth": 25}, {"type": "Love", "azimuth": 100}, {"type": "SH", "angle": 15}]
    usual, fine = (motion(THREE_LAYERS, [footing], [9, 35], *waves, accuracy=each) for each in (0.005, 3e-4))
    arms = np.repeat([1, footing.get("radius", 2.5)], 3)[:, None]
    assert ((abs(usual["transfer"] - fine["transfer"]) * arms).max(["dof", "component"]) <= usual["error"]).all()
