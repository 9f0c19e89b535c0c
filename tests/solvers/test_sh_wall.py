from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from running import publish, write_study
from scipy.special import hankel2, jv, jvp, yv, yvp

import ssi_models
from ssi_models._sh_wall.bessel import scaled_bessels
from ssi_models._sh_wall.solution import Wall, envelope, ground, motion

PHYSICAL = {
    "soil": {"vs": 200, "density": 2000},
    "foundation": {"radius": 10, "density": 1000},
    "wall": {"height": 40, "vs": 400, "density": 100 * np.pi},
    "ring": {"radius": 15, "vs": 100, "density": 1600},
}
walls = st.builds(
    lambda *values: Wall(*map(np.array, values)),
    *(st.floats(*span) for span in ((0.05, 12), (0, 4), (0, 2), (0, 5), (1.05, 5), (0.2, 8), (0.5, 2))),
)


def on_circle(wall, r, bearing):
    return ground(wall, np.array(35.0), r * np.cos(bearing), r * np.sin(bearing))


def test_scaled_bessel_functions():
    x, n = np.array([0.05, 1, 2.404825557695773, 7, 29.5, 30, 31, 400]), np.arange(1, 31)[:, None]
    ours = scaled_bessels(x, 30)
    for value, exact, sign in zip(ours, (jv, yv, jvp, yvp), (-1, 1, -1, 1), strict=False):
        assert value == pytest.approx(exact(n, x) * np.exp(-sign * ours.log), rel=1e-9, abs=1e-12)


@pytest.mark.parametrize("ring", [None, {"radius_ratio": 3, "impedance_ratio": 1}])
def test_trifunacs_closed_form(ring):
    k = np.linspace(0.1, 50, 40)
    keys = {"wall": {"mass_ratio": 2, "epsilon": 3}, "foundation": {"mass_ratio": 0.5}, "ring": ring}
    result = ssi_models.sh_wall(**keys, frequencies={"a0": k})["wall"]
    ratio = hankel2(1, k) / hankel2(0, k)
    exact = 2 * (jv(1, k) - jv(0, k) * ratio) / (k / 2 * (0.5 + 2 * np.tan(3 * k) / (3 * k)) - ratio)
    assert result.sel(quantity="foundation").values == pytest.approx(exact, rel=1e-9)
    assert result.sel(quantity="relative").values == pytest.approx(exact * (1 / np.cos(3 * k) - 1), rel=1e-9)
    assert result.sel(quantity="envelope").values == pytest.approx(2 * abs(hankel2(0, k)))


@given(walls)
def test_displacement_and_stress_are_continuous_at_both_interfaces(wall):
    bearing, d = (np.arange(64) + 0.5) * np.pi / 64, 2e-6
    modulus = wall.impedance_ratio**2 / wall.density_ratio

    def edge(r, side):
        near, middle, far = (on_circle(wall, r + side * step * d, bearing) for step in (1, 2, 3))
        return 3 * near - 3 * middle + far, side * (-2.5 * near + 4 * middle - 1.5 * far) / d

    (inner, inner_slope), (outer, outer_slope) = edge(wall.radius_ratio, -1), edge(wall.radius_ratio, 1)
    assert inner == pytest.approx(outer, abs=1e-7)
    assert modulus * inner_slope == pytest.approx(outer_slope, abs=1e-4 * (1 + modulus))
    at_core, slope = edge(1, 1)
    moved = motion(wall)
    assert at_core == pytest.approx(np.full(64, moved.foundation), abs=1e-7)
    inertia = wall.a0**2 / 2 * (wall.wall_mass * moved.base_shear - wall.core_mass * moved.foundation)
    assert modulus * slope.mean() == pytest.approx(inertia, abs=1e-4 * (1 + modulus))


@given(walls)
def test_as_much_energy_leaves_as_arrives(wall):
    bearing, r = (np.arange(400) + 0.5) * np.pi / 400, 1.3 * wall.radius_ratio
    inside, here, outside = (on_circle(wall, r + step, bearing) for step in (-1e-5, 0, 1e-5))
    assert abs((here.conj() * (outside - inside) / 2e-5).imag.mean()) < 1e-6 * (1 + wall.a0)


@given(walls)
def test_the_envelope_is_the_most_that_any_wall_brings(wall):
    masses = np.tan(np.linspace(-1, 1, 400_001)[1:-1] * np.pi / 2) * 2 / wall.a0
    largest = abs(motion(replace(wall, core_mass=masses, wall_mass=np.array(0.0))).foundation).max()
    assert largest == pytest.approx(envelope(wall), rel=0.02)
    assert abs(motion(wall).foundation) <= envelope(wall) * (1 + 1e-9)


def test_the_extremes_stay_finite_and_right():
    sweep = {"ring.radius_ratio": [1, 1.0001, 5], "ring.impedance_ratio": [1e-4, 1, 1e5]}
    keys = {"wall": {"mass_ratio": 1, "epsilon": 0}, "foundation": {"mass_ratio": 1}, "angle": 20}
    ring = {"radius_ratio": 1, "impedance_ratio": 1}
    result = ssi_models.sh_wall(
        **keys, ring=ring, frequencies={"a0": [0, 1e-6, 2, 50]}, surface=[-9, 0.5, 3], sweep=sweep
    )
    assert np.isfinite(result["surface"]).all()
    assert np.isfinite(result["wall"].drop_sel(quantity="envelope")).all()
    assert result["surface"].sel(a0=0).values == pytest.approx(2, abs=1e-5)
    # A very stiff ring is a larger core.
    stiff = result["surface"][2, 2, 2:].values
    larger = ssi_models.sh_wall(
        **keys | {"wall": {"mass_ratio": 1 / 25, "epsilon": 0}}, frequencies={"a0": [10, 250]}, surface=[-1.8, 0.1, 0.6]
    )
    assert stiff == pytest.approx(larger["surface"].values, abs=1e-3)


def test_the_foundation_stands_still_exactly_at_the_walls_resonance():
    a0 = np.pi / 4 + np.array([0, 1e-7])
    result = ssi_models.sh_wall(
        wall={"mass_ratio": 2, "epsilon": 2}, foundation={"mass_ratio": 1}, frequencies={"a0": a0}
    )["wall"]
    assert abs(result.sel(quantity="foundation")[0]) < 1e-14
    assert result.sel(quantity="base_shear")[0].item() == pytest.approx(
        result.sel(quantity="base_shear")[1].item(), rel=1e-5
    )


def test_physical_values_give_their_ratios():
    physical = ssi_models.sh_wall(**PHYSICAL, frequencies={"hz": [10 / np.pi]}, sweep={"wall.height": [40, 50]})
    ring = {"radius_ratio": 1.5, "impedance_ratio": 0.4, "density_ratio": 0.8}
    ratios = ssi_models.sh_wall(
        wall={"mass_ratio": 0.8, "epsilon": 1}, foundation={"mass_ratio": 0.5}, ring=ring, frequencies={"a0": [1]}
    )
    assert physical["wall"].values[0] == pytest.approx(ratios["wall"].values)


def test_a_steady_sine_in_time_has_the_harmonic_amplitudes():
    time, omega = 0.005 * np.arange(12_000), 2 * np.pi * 1.3
    record = {"values": np.minimum(time / 20, 1) * np.cos(omega * time), "dt": 0.005, "units": "m/s2"}
    result = ssi_models.sh_wall(**PHYSICAL, frequencies={"hz": [1.3]}, records=[record])
    unit, phasor = result["wall"][0], np.exp(1j * omega * time[10_000:11_000]) / 2
    for name, quantity, factor in (
        ("foundation_acceleration", "foundation", 1),
        ("relative_displacement", "relative", -1 / omega**2),
        ("base_shear", "base_shear_force", -8e7 / omega**2),
    ):
        exact = (factor * unit.sel(quantity=quantity).item() * phasor).real
        assert result[name].values[0, 10_000:11_000] == pytest.approx(exact, abs=0.005 * abs(exact).max())


def test_on_rock_the_wall_rings_on_without_wrapping_around():
    pulse = np.concatenate([np.zeros(100), np.sin(np.linspace(0, np.pi, 21)) ** 2, np.zeros(400)])
    keys = PHYSICAL | {"soil": {"vs": 1e5, "density": 2000, "check_units": False}, "ring": None}
    result = ssi_models.sh_wall(
        **keys, frequencies={"hz": [1]}, records=[{"values": pulse, "dt": 0.005, "units": "m/s2"}]
    )
    # A shear beam on a fixed base: the pulse doubles at the top, and returns inverted every 2H/vs.
    exact = sum(2 * (-1) ** echo * np.pad(pulse, (20 + 40 * echo, 0))[: len(pulse)] for echo in range(12))
    assert result["top_acceleration"].values[0] == pytest.approx(exact, abs=0.02)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"soil": None}, "soil: this key is missing"),
        ({"wall": {"height": 30, "vs": 300, "density": 300, "epsilon": 1}}, "wall.epsilon: this ratio stands beside"),
        ({"ring": {"radius": 5, "vs": 100, "density": 1600}}, "ring.radius: the ring lies outside"),
        ({"soil": {"vs": 200, "density": 2000, "damping": 0.05}}, "undamped half-space"),
        ({"sweep": {"wall.height": [10, -1, 20]}}, "sweep.wall.height: -1"),
    ],
)
def test_faults(change, expected):
    with pytest.raises(ssi_models.InputError, match=expected):
        ssi_models.sh_wall(**PHYSICAL | change, frequencies={"hz": [1]})


def test_a_large_sweep_is_one_result(tmp_path):
    text = """\
model: sh_wall
wall: {mass_ratio: 1, epsilon: 0}
foundation: {mass_ratio: 1}
frequencies: {a0: [1]}
surface: [2]
sweep: {wall.epsilon: {start: 0, stop: 4, count: 100}, wall.mass_ratio: {start: 0, stop: 4, count: 100}}
"""
    assert publish(write_study(tmp_path, "wall.yaml", text), tmp_path / "out") == ["response"]
    table = pd.read_csv(tmp_path / "out" / "wall" / "tables" / "surface.csv")
    assert (list(table), len(table)) == (["wall.epsilon", "wall.mass_ratio", "a0", "x_over_a", "re", "im"], 10_000)
