import numpy as np
import pytest
from sites import (
    STRATUM,
    THREE_LAYERS,
    circle,
    distance,
    log_uniform,
    polygon,
    random_footing,
    random_site,
    rectangle,
    solve,
)

import ssi_models
from ssi_models._foundation import layout
from ssi_models._foundation.patterns import patterns_up_to
from ssi_models._foundation.shapes import Circle, Polygon


def pair(spacing):
    return [rectangle(2, 2), rectangle(2, 2, centre=[spacing, 0])]


@pytest.mark.parametrize("shape", [Circle(2), Polygon(((-1, -1), (3, -1), (-1, 2)))])
def test_patterns_duals_forces_and_transforms_are_consistent(shape):
    patterns, wave = patterns_up_to(shape, (7, 7)), np.array([0.9, -0.6])
    points, forces = patterns.point_forces(0.5)
    assert forces @ patterns.duals(points) == pytest.approx(np.eye(len(forces)), abs=1e-12)
    assert forces @ np.exp(-1j * points @ wave) == pytest.approx(patterns.work_of_wave(wave), abs=1e-9)
    assert forces @ np.column_stack([np.ones(len(points)), points]) == pytest.approx(patterns.first_moments, abs=1e-12)


@pytest.mark.parametrize(
    "footings",
    [[rectangle(6, 3), rectangle(2, 2, centre=[1, 2.8])], [circle(2), rectangle(2, 2, centre=[3.4, 0.5])]],
    ids=["staggered", "round"],
)
def test_patterns_and_shared_cells_agree(footings, monkeypatch):
    """The two ways to couple footings have no integral in common."""
    apart, apart_error = solve(THREE_LAYERS, footings, [0, 15])
    monkeypatch.setattr(layout, "_MOST_POINTS", 0)
    joined, error = solve(THREE_LAYERS, footings, [0, 15], accuracy=0.015)
    assert (distance(joined, apart) <= error + apart_error).all()


def test_a_narrow_gap_reaches_the_accuracy_and_acts_like_one_footing():
    impedance, error = solve(STRATUM, pair(2.004), [0, 8])
    assert (error <= 0.005).all()
    together = np.vstack([np.eye(6), np.eye(6)])
    together[[1, 2, 7, 8], [5, 4, 5, 4]] = 1.002 * np.array([-1, 1, 1, -1])
    assert distance(together.T @ impedance @ together, solve(STRATUM, rectangle(4.004, 2), [0, 8])[0]).max() < 0.003


@pytest.mark.parametrize("spacing", [300, 20_000])
def test_a_far_neighbour_changes_nothing(spacing):
    both, alone = solve(STRATUM, pair(spacing), [0, 12])[0], solve(STRATUM, rectangle(2, 2), [0, 12])[0]
    assert distance(both, np.array([np.kron(np.eye(2), each) for each in alone])).max() < 0.002


def test_small_footings_interact_like_point_forces():
    footings = [circle(0.05), circle(0.05, centre=[15, 0])]
    compliance = np.linalg.inv(solve(THREE_LAYERS, footings, [10])[0][0])
    green = ssi_models.green(soil=THREE_LAYERS, frequencies={"hz": [10]}, distances=[15])["green"].values[0, 0]
    assert compliance[6:9, :3] == pytest.approx(green, abs=0.005 * abs(green).max())


def test_reciprocity_holds_whatever_the_order():
    footings = [rectangle(3, 2), circle(1, centre=[4, 1]), polygon((0, 3), (3, 3), (1, 5))]
    forward, backward = (solve(THREE_LAYERS, each, [0, 14], accuracy=0.05)[0] for each in (footings, footings[::-1]))
    order = np.arange(18).reshape(3, 6)[::-1].ravel()
    assert distance(backward[:, order][:, :, order].swapaxes(1, 2), forward).max() < 1e-4
    assert np.linalg.eigvalsh(forward[1].imag).min() > 0


@pytest.mark.parametrize("seed", range(6))
def test_the_error_estimate_is_honest(seed):
    rng = np.random.default_rng(seed)
    site, first, second = random_site(rng), random_footing(rng, "rectangle", 2), circle(log_uniform(rng, 0.5, 3))
    second["centre"] = [2 + second["radius"] + log_uniform(rng, 0.5, 5), rng.uniform(-1, 1)]
    hz = [0, rng.uniform(2, 20)]
    impedance, error = solve(site, [first, second], hz)
    assert (error <= 0.005).all()
    assert (distance(impedance, solve(site, [first, second], hz, accuracy=error.max() / 3 + 1e-4)[0]) <= error).all()


def test_the_error_is_honest_for_a_small_footing_beside_a_large_one():
    footings = [circle(10), circle(0.5, centre=[11.4, 0])]
    impedance, error = solve(STRATUM, footings, [0])
    assert distance(impedance, solve(STRATUM, footings, [0], accuracy=error[0] / 4)[0]) <= error <= 0.005


def test_coupled_factors_stand_beside_dobry_and_gazetas():
    factor = ssi_models.interaction(soil=STRATUM, foundations=pair(4), frequencies={"hz": [0, 10]})["factor"]
    factor = factor.sel(source="F1", receiver="F2")
    assert factor.sel(frequency_hz=0, dof="uz").values == pytest.approx([0.107, 0.5], abs=1e-3)
    phase = 2 * np.pi * 10 * 4 / np.array([400, 200, 200])
    estimate = factor.sel({"frequency_hz": 10, "method": "dobry_gazetas"}).values
    assert estimate == pytest.approx([*(0.5 * np.exp(-(0.05 + 1j) * phase)), 0, 0, 0])


def test_the_papers_estimate_shakes_only_the_first_footing():
    keys = {
        "soil": STRATUM,
        "frequencies": {"hz": [10]},
        "waves": [{"type": "SV", "angle": 45}],
        "free_field": "half_space",
    }
    alone = ssi_models.input_motion(foundations=pair(4)[:1], **keys)
    with pytest.warns(ssi_models.StudyWarning, match="shake only F1"):
        both = ssi_models.input_motion(foundations=pair(4), interaction="dobry_gazetas", **keys)[
            "motion"
        ].values.ravel()
    assert abs(alone["free_field"].values.ravel()) == pytest.approx([0, 0, 2**0.5], abs=1e-6)
    assert both[:6] == pytest.approx(alone["motion"].values.ravel())
    assert both[8] == pytest.approx(both[2] * 0.5 * np.exp(-(0.05 + 1j) * 0.4 * np.pi))


@pytest.mark.parametrize(
    "second",
    [rectangle(2, 2), rectangle(2, 2, centre=[2, 0]), circle(1, centre=[1.9, 0]), polygon((0, 0), (0.5, 0), (0, 0.5))],
)
def test_overlapping_footings_are_refused(second):
    with pytest.raises(ssi_models.InputError, match=r"foundations\.1: F1 and F2 overlap"):
        solve(STRATUM, [rectangle(2, 2), second], [1])
