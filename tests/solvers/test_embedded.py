import numpy as np
import pytest
from finite_elements import cylinder
from sites import THREE_LAYERS, circle, distance, layer, polygon, profile, random_site, rectangle, soil, solve

import ssi_models
from ssi_models._foundation.charts import elsabee_morray, embedment_factors
from ssi_models._foundation.embedded.level import Level
from ssi_models._foundation.layout import Footing, Layout
from ssi_models._foundation.shapes import Circle, Rectangle
from ssi_models._soil.depth_field import descent, outcrop_to_surface
from ssi_models._soil.free_field import Wave, free_field

HALF_SPACE = soil(layer(None, 200, 0.3, 1800, 0))
DAMPED = soil(layer(3, 150, 0.35, 1800, 0.15), layer(9, 250, 0.4, 1900, 0.15))
WAVES = [
    {"type": "SV", "angle": 90},
    {"type": "P", "angle": 50, "azimuth": 30},
    {"type": "SH", "angle": 30, "azimuth": 120},
    {"type": "Rayleigh"},
    {"type": "Love"},
]


def motion(footings, hz, waves=WAVES, site=THREE_LAYERS, **options):
    return ssi_models.input_motion(soil=site, foundations=footings, frequencies={"hz": hz}, waves=waves, **options)


@pytest.mark.parametrize("free_depth", [0, 2, 4])
def test_a_cylinder_agrees_with_finite_elements(free_depth):
    impedance, error = solve(DAMPED, circle(4, embedment=4, free_depth=free_depth), [9], accuracy=0.01)
    for harmonic, dofs in enumerate(([2, 5], [0, 4])):
        expected = cylinder(DAMPED, 4, 4, free_depth, 9, harmonic)
        size = np.sqrt(np.abs(expected.diagonal()))
        assert (np.abs(impedance[0][np.ix_(dofs, dofs)] - expected) <= (error + 5e-4) * np.outer(size, size)).all()
    assert error <= 0.01


def test_a_vanishing_embedment_gives_the_surface_footing():
    surface, shallow = (solve(THREE_LAYERS, rectangle(12, 6, embedment=depth), [0, 8]) for depth in (0, 1e-3))
    assert (distance(shallow[0], surface[0]) < surface[1] + shallow[1] + 1e-3).all()
    moved = [motion([rectangle(12, 6, embedment=depth)], [8])["motion"].to_numpy() for depth in (0, 1e-3)]
    assert moved[1] == pytest.approx(moved[0], abs=0.005)


def test_a_many_sided_prism_is_the_cylinder():
    angle = 2 * np.pi * np.arange(40) / 40 + 0.05
    prism = polygon(*5.01031 * np.column_stack([np.cos(angle), np.sin(angle)]), embedment=3)
    assert distance(*(solve(HALF_SPACE, each, [0, 9])[0] for each in (prism, circle(5, embedment=3)))).max() < 0.005


def test_turning_a_box_off_its_mirror_planes_turns_the_result():
    c, s = np.cos(0.4), np.sin(0.4)
    turn = np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]])
    corners = np.array([[-4, -2], [4, -2], [4, 2], [-4, 2]]) @ turn[:2, :2].T
    boxes = rectangle(8, 4, embedment=2, free_depth=1), polygon(*corners, embedment=2, free_depth=1)
    straight, askew = (
        motion([box], [6], [{"type": "SV", "angle": 60, "azimuth": azimuth}], accuracy=0.03)["motion"].to_numpy()
        for box, azimuth in zip(boxes, (20, 20 + np.degrees(0.4)), strict=True)
    )
    assert askew == pytest.approx(straight @ np.kron(np.eye(2), turn).T, abs=0.01)


def test_no_false_resonance():
    # With its walls and base held, the pit's soil resonates from 24 Hz on.
    hz = np.arange(20, 42, 0.2)
    level = Level(profile(HALF_SPACE), Layout((Footing(Circle(5), (0, 0), 5),)), np.empty((0, 2)), 2 * np.pi * 42, 0)
    diagonal = np.array([level.solve(2 * np.pi * each).impedance.diagonal() for each in hz])
    assert (np.abs(np.diff(diagonal, 2, axis=0) / diagonal[1:-1]) < 3e-4).all()
    # The dashpots ρ·c·A of base and wall.
    vp, base, wall = 200 * np.sqrt(3.5), 25 * np.pi, 50 * np.pi
    expected = 1800 * np.array([200 * base + (200 + vp) / 2 * wall, vp * base + 200 * wall])
    assert diagonal[-1, [0, 2]].imag / (2 * np.pi * hz[-1]) == pytest.approx(expected, rel=0.06)


@pytest.mark.parametrize("seed", range(4))
def test_random_basements_are_passive_and_honest_about_their_error(seed):
    rng = np.random.default_rng(seed)
    site = random_site(rng, (0, 0.02, 0.05))
    site["layers"][-1]["thickness"], site["base"] = None, "half_space"
    box = rectangle(rng.uniform(6, 14), 6, embedment=rng.uniform(0.3, 5))
    hz = [0, rng.uniform(0.1, 0.9) * profile(site).slowest_speed / 12]
    (impedance, error), (truth, finer) = (solve(site, box, hz, accuracy=each) for each in (0.03, 0.003))
    assert (distance(impedance, truth) <= error + finer).all()
    size = np.sqrt(np.abs(truth[1].diagonal()))
    assert np.linalg.eigvalsh(truth[1].imag / np.outer(size, size)).min() > -1e-3


@pytest.mark.parametrize("walls", ["bonded", "free"])
def test_long_waves_carry_a_basement_with_the_ground(walls):
    result = motion([circle(4, embedment=5, walls=walls)], [0.002], WAVES[:4], accuracy=0.03)
    assert result["motion"][..., :3].to_numpy() == pytest.approx(result["free_field"].to_numpy(), abs=2e-3)
    assert result["transfer"].isnull().all()


def test_a_group_with_a_surface_footing():
    group = [rectangle(6, 6, embedment=1e-3), circle(2, centre=[8, 0])]
    impedance, error = solve(THREE_LAYERS, group, [0, 7], accuracy=0.02)
    expected, own = solve(THREE_LAYERS, [rectangle(6, 6), group[1]], [0, 7])
    assert (distance(impedance, expected) < error + own + 1e-3).all()


def test_mirrored_basements_are_those_of_an_uneven_group():
    def pair(offset):
        return [circle(2, embedment=2, centre=[-4, 0]), circle(2 + offset, embedment=2, centre=[4, 0])]

    even, uneven = (motion(pair(offset), [7], WAVES[1:3], accuracy=0.05)["motion"].to_numpy() for offset in (0, 1e-3))
    assert even == pytest.approx(uneven, abs=5e-3)


def test_the_field_under_the_surface():
    omega, site = 40.0, profile(soil(layer(4, 150), layer(6, 300)))
    for wave in (Wave("P", 40, 25), Wave("SV", 70, 0), Wave("SH", 20, 200)):
        field = free_field(site, wave, np.array([omega]))
        at_rock = descent(site, omega, field.wavenumber[0], np.array([0, 10.0]))[1] @ field.motion[0]
        assert np.linalg.norm(at_rock) == pytest.approx(1)
    for each, outcrop in ((site, 1), (profile(THREE_LAYERS), 2)):
        expected = free_field(each, Wave("SH", 90, 0), np.array([3, omega])).motion[:, 1] / outcrop
        assert outcrop_to_surface(each, np.array([3, omega])) == pytest.approx(expected)


def test_the_chart_rules_are_near_ours():
    for footing, shape in ((circle(5), Circle(5)), (rectangle(8, 16), Rectangle(8, 16))):
        deep, surface = (solve(HALF_SPACE, footing | {"embedment": e}, [0])[0][0].diagonal().real for e in (3, 0))
        assert embedment_factors(shape, 3) == pytest.approx(deep / surface, rel=0.15)
    assert np.array(elsabee_morray(np.array([0, 5, 20]), 5, 200)) == pytest.approx(
        np.array([[1, 0.7071, 0.453], [0, 0.0753, 0.257]]), abs=1e-4
    )


@pytest.mark.parametrize(
    ("footing", "keys", "message"),
    [
        ({"embedment": 12}, {"soil": DAMPED}, "embedment: the base reaches the rigid rock"),
        ({"embedment": 2, "free_depth": 3}, {}, "free_depth: this lies below the base"),
        ({"embedment": 2}, {"contact": "relaxed"}, "contact: .*`free_depth`"),
        ({"embedment": 2}, {"mesh": {"cells": [4, 4]}}, "mesh: this is for footings on the surface"),
        ({"embedment": 2}, {"frequencies": {"hz": [200]}}, "limit is 6"),
        ({"embedment": 500}, {}, "this is a pile"),
    ],
)
def test_bad_input(footing, keys, message):
    with pytest.raises(ssi_models.InputError, match=message):
        ssi_models.impedance(
            **{"soil": THREE_LAYERS, "foundations": [circle(4, **footing)], "frequencies": {"hz": [1]}} | keys
        )


def test_an_undamped_cut_off_is_not_passed_off_as_accurate():
    site = soil(layer(10, 150, 0.35, 1800, 0))
    error = solve(site, circle(5, embedment=5), [3.75], accuracy=0.02)[1]
    assert error > 0.02
