from contextlib import suppress

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from sites import (
    STRATUM,
    THREE_LAYERS,
    circle,
    distance,
    layer,
    log_uniform,
    polygon,
    profile,
    random_footing,
    random_site,
    rectangle,
    soil,
    solve,
    unit_half_space,
)

import ssi_models
from ssi_models._foundation.basis import TooFine
from ssi_models._foundation.charts import chart_stiffness, equivalent_rectangle
from ssi_models._foundation.graded_mesh import Surroundings, graded_cells
from ssi_models._foundation.shapes import Circle, Polygon, Rectangle, centred_polygon

L_SHAPE = [(0, 0), (10, 0), (10, 4), (4, 4), (4, 8), (0, 8)]


@pytest.mark.parametrize("nu", [0, 0.25, 0.499])
def test_static_disc(nu):
    relaxed, bonded = (
        solve(unit_half_space(nu), circle(2), [0], contact=c, accuracy=1e-4) for c in ("relaxed", "bonded")
    )
    sliding, rocking = 16 / (2 - nu), 64 / (3 * (1 - nu))
    assert relaxed[0][0] == pytest.approx(
        np.diag([sliding, sliding, 8 / (1 - nu), rocking, rocking, 128 / 3]), abs=1e-5
    )
    assert bonded[0][0, 2, 2] == pytest.approx(8 * np.log(3 - 4 * nu) / (1 - 2 * nu), rel=bonded[1][0])
    assert bonded[1][0] <= 1e-4


@pytest.mark.parametrize("square", [rectangle(2, 2), polygon((1, 1), (3, 1), (3, 3), (1, 3))])
def test_static_square(square):
    impedance, error = solve(unit_half_space(0.3), square, [0], contact="relaxed")
    assert impedance[0, 2, 2] == pytest.approx(4.60919 / 0.7, rel=error[0])


def test_a_long_rectangle_rocks_like_a_strip():
    short, long = (solve(unit_half_space(0.3), rectangle(size, 2), [0], contact="relaxed")[0] for size in (100, 200))
    assert (long - short)[0, 3, 3] / 100 == pytest.approx(np.pi / 1.4, rel=2e-3)


def test_a_wide_footing_on_a_thin_stratum_is_an_oedometer():
    impedance = solve(soil(layer(0.002, 1, 0.25, 1, 0)), circle(1), [0])[0][0]
    assert impedance.diagonal()[[0, 2]] == pytest.approx(np.pi / 0.002 * np.array([1, 3]), rel=0.006)


@pytest.mark.parametrize(("footing", "area"), [(circle(1), np.pi), (rectangle(2, 2), 4)])
def test_high_frequencies_meet_plane_wave_dashpots(footing, area):
    omega = 25
    impedance = solve(unit_half_space(0.25), footing, [omega / (2 * np.pi)], accuracy=0.02)[0][0]
    assert impedance.diagonal()[:3].imag / omega == pytest.approx(area * np.array([1, 1, 3**0.5]), rel=0.02)


def test_an_undamped_stratum_radiates_only_above_its_cut_off():
    impedance = solve(soil(layer(10, 200, damping=0)), rectangle(6, 4), [2, 4.9, 5.5])[0]
    loss = abs(impedance[:, 0, 0].imag / impedance[:, 0, 0].real)
    assert loss[:2].max() < 1e-5
    assert loss[2] > 0.05


@settings(max_examples=15)
@given(st.integers(0, 10_000), st.sampled_from(["rectangle", "circle"]), st.floats(0.1, 25))
def test_the_soil_never_gives_energy(seed, shape, hz):
    rng = np.random.default_rng(seed)
    impedance = solve(random_site(rng), random_footing(rng, shape, 3), [hz])[0][0]
    scale = np.sqrt(abs(impedance.diagonal()))
    assert np.linalg.eigvalsh(impedance.imag / np.outer(scale, scale)).min() > -1e-6


def test_swapping_the_sides_swaps_x_and_y():
    along, across = (solve(THREE_LAYERS, rectangle(*sides), [0, 9])[0] for sides in ((12, 6), (6, 12)))
    quarter_turn = np.kron(np.eye(2), [[0, -1, 0], [1, 0, 0], [0, 0, 1]])
    assert distance(across, quarter_turn @ along @ quarter_turn.T).max() < 1e-6  # single precision
    assert along[0, 4, 4].real > 2 * along[0, 3, 3].real


def test_a_turned_polygon_agrees_with_the_rectangle():
    c, s = np.cos(0.5), np.sin(0.5)
    turn = np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]])
    corners = np.array([[-6, -3], [6, -3], [6, 3], [-6, 3]]) @ turn[:2, :2].T
    cells, error = solve(THREE_LAYERS, polygon(*corners), [0, 6, 20])
    series = solve(THREE_LAYERS, rectangle(12, 6), [0, 6, 20], accuracy=5e-4)[0]
    both = np.kron(np.eye(2), turn)
    assert (distance(cells, both @ series @ both.T) < error).all()


def test_a_many_sided_polygon_agrees_with_the_circle_on_a_thin_soft_layer():
    site = soil(layer(0.4, 90, 0.3, 1600, 0.03), layer(None, 350, 0.35, 2000, 0.02))
    angle = 2 * np.pi * np.arange(24) / 24
    radius = 5 * np.sqrt(angle[1] / np.sin(angle[1]))
    cells, error = solve(
        site, polygon(*np.column_stack([np.cos(angle), np.sin(angle)]) * radius), [0, 20], accuracy=0.01
    )
    assert (distance(cells, solve(site, circle(5), [0, 20])[0]) < error).all()


@settings(max_examples=60)
@given(st.integers(3, 40), st.sampled_from([0.15, 0.6, 1.0]), st.sampled_from([0.03, 0.5, 1.0]), st.integers(0, 2))
def test_cells_tile_stars_and_regular_polygons_exactly(points, waist, squash, level):
    angle = np.pi * np.arange(2 * points) / points
    radius = np.where(np.arange(2 * points) % 2, max(waist, 1 - 6 / points), 1)
    shape = centred_polygon(np.column_stack([radius * np.cos(angle), squash * radius * np.sin(angle)]))[0]
    centroid = shapely.Polygon(shape.vertices).centroid.coords[0]
    with suppress(TooFine):
        cells = graded_cells(shape, 0, level, Surroundings())
        assert cells.areas.sum() == pytest.approx(shape.area, rel=1e-7)
        assert cells.areas @ cells.centroids == pytest.approx(shape.area * np.array(centroid), abs=1e-7)


def test_any_listing_of_an_outline_gives_the_same_result():
    surveyed = [(x + 2.5e6, y + 5.1e6) for x, y in [*L_SHAPE[2::-1], *L_SHAPE[:2:-1], L_SHAPE[2]]]
    plain, other = (solve(STRATUM, polygon(*outline), [0], accuracy=0.05)[0] for outline in (L_SHAPE, surveyed))
    assert distance(other, plain).max() < 1e-9


@pytest.mark.parametrize(
    ("shape", "seed"),
    [(shape, seed) for shape, count in (("circle", 16), ("rectangle", 16), ("polygon", 4)) for seed in range(count)],
)
def test_the_error_estimate_is_honest(shape, seed):
    rng = np.random.default_rng(seed)
    site, size = random_site(rng), log_uniform(rng, 1, 12)
    footing = random_footing(rng, shape, size)
    hz = [0, *np.sort(rng.uniform(0, 1, 3)) * log_uniform(rng, 0.2, 1.5) * profile(site).slowest_speed / size]
    asked, finer = (0.02, 0.002) if shape == "polygon" else (0.005, 1e-4 if shape == "circle" else 3e-4)
    impedance, error = solve(site, footing, hz, accuracy=asked)
    assert (error <= asked).all()
    assert (distance(impedance, solve(site, footing, hz, accuracy=finer)[0]) <= error).all()


def test_an_undamped_resonance_is_reported():
    with pytest.warns(ssi_models.StudyWarning, match="missed the accuracy of 0.5% at 5 Hz"):
        ssi_models.impedance(soil=soil(layer(10, 200, damping=0)), foundations=[circle(3)], frequencies={"hz": [4, 5]})


def test_the_fft_gives_the_same_impedance():
    impedance, error = solve(STRATUM, rectangle(5, 5), [0, 9], method="fft")
    assert (distance(impedance, solve(STRATUM, rectangle(5, 5), [0, 9], accuracy=3e-4)[0]) < error).all()


def test_uniform_cells_converge_slowly_and_say_so():
    site, hz = unit_half_space(0.4, 0.02), [0, 0.2]
    truth = solve(site, rectangle(2, 2), hz, accuracy=5e-4)[0]
    (coarse, _), (fine, error) = (solve(site, rectangle(2, 2), hz, mesh={"cells": [n, n]}) for n in (6, 12))
    assert distance(fine, truth) == pytest.approx(error, abs=0.004)
    assert distance(coarse, truth) / distance(fine, truth) == pytest.approx([2, 2], abs=0.15)
    assert distance(2 * fine - coarse, truth).max() < 0.01


def test_uniform_cells_keep_their_matrices():
    with pytest.warns(ssi_models.StudyWarning, match="uniform mesh is up to"):
        result = ssi_models.impedance(
            soil=unit_half_space(0.25), foundations=[rectangle(4, 3)], frequencies={"a0": [0]}, mesh={"cells": [4, 3]}
        )
    f, k_f, a = result["flexibility"].values[0], result["flexible_stiffness"].values[0], result["kinematics"].values
    assert f[2, 2] == pytest.approx(0.75 * 2 * np.log(1 + 2**0.5) / np.pi)  # Love's loaded square
    assert f @ k_f == pytest.approx(np.eye(36), abs=1e-10)
    assert a.T @ k_f @ a == pytest.approx(result["impedance"].values[0], abs=1e-4)


@pytest.mark.parametrize(
    ("footing", "shape"),
    [(circle(2), Circle(2)), (rectangle(2, 2), Rectangle(2, 2)), (rectangle(2, 7), Rectangle(2, 7))],
)
def test_chart_formulas_are_near_the_half_space(footing, shape):
    ours = solve(unit_half_space(1 / 3), footing, [0])[0][0].diagonal().real
    assert chart_stiffness(shape, 1, 1 / 3) == pytest.approx(ours, rel=0.08)


def test_a_rectangle_is_its_own_equivalent():
    equivalent = equivalent_rectangle(Polygon(((-3, -1), (3, -1), (3, 1), (-3, 1))))
    assert (equivalent.length, equivalent.width) == pytest.approx((6, 2))


def test_reference_values_of_the_papers_square():
    site = {"layers": [{"youngs_modulus": 5e7, "poisson": 0.4, "density": 2000, "damping": 0.02}]}
    result = ssi_models.impedance(soil=site, foundations=[rectangle(5, 5)], frequencies={"a0": [2]})
    impedance = result["impedance"].sel(a0=2)
    assert impedance.sel(row="uz", col="uz").item() == pytest.approx(1.746727e8 + 7.443397e8j, rel=0.003)
    assert impedance.sel(row="ux", col="ry").item() == pytest.approx(5.606927e7 - 7.53716e7j, rel=0.02)
    assert impedance.sel(row="rz", col="rz").item() == pytest.approx(1.680635e9 + 1.229167e9j, rel=0.003)


@pytest.mark.parametrize("seed", range(6))
def test_many_frequencies_at_once_are_those_of_a_few(seed):
    rng = np.random.default_rng(seed)
    site, footing = random_site(rng), random_footing(rng, ("rectangle", "circle")[seed % 2], 4)
    hz = np.linspace(0, rng.uniform(0.1, 0.4) * profile(site).slowest_speed, 81)
    many, few = (solve(site, footing, each)[0] for each in (hz, hz[::10]))
    assert distance(many[::10], few).max() < 3e-5
