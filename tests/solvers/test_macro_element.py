from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import lsim

import ssi_models
from ssi_models._macro_element.response import at_step, respond
from ssi_models._macro_element.study.sweep_figure import percentiles
from ssi_models._macro_element.system import System
from ssi_models._records.synthetic import synthetic

STRUCTURE = {"mass": 1.5e6, "height": 15, "stiffness": 6.3e8, "dashpot": 4.3e6}
FOOTING = {
    "mass": 5e5,
    "inertia": 2.21e7,
    "width": 12,
    "bearing_capacity": 5.18e7,
    "stiffness": {"horizontal": 8.2e8, "rocking": 1.7e10, "vertical": 1e9},
    "dashpot": {"horizontal": 2.2e7, "rocking": 1.2e8, "vertical": 3.4e7},
}
SPRINGS, DASHPOTS = (6.3e8, 1.7e10, 8.2e8, 1e9), (4.3e6, 1.2e8, 2.2e7, 3.4e7)
PIER = System(1.5e6, 15, 5e5, 2.21e7, 12, 5.18e7, SPRINGS, DASHPOTS, False, (0.18, 0.18), False, False, 0.25)
pytestmark = pytest.mark.filterwarnings("ignore:.*still swings")
QUAKE = {"synthetic": {"seed": 1, "duration": 8}, "pga": 8}


def run(*records, footing=None, **options):
    return ssi_models.macro_element(structure=STRUCTURE, footing=FOOTING | (footing or {}), records=records, **options)


def given_as(values, dt=0.01, **more):
    return {"values": np.asarray(values), "dt": dt, "units": "m/s2", **more}


def papers_surface(h, m, v, capacity=5.18e7):
    v = v / capacity
    return (h / (0.46 * capacity)) ** 2 + (m / (6 * capacity)) ** 2 - v**2 * abs(1 - v) ** 1.9


def test_nothing_moves_under_a_record_of_zeros():
    result = run(given_as(np.zeros(50)), uplift=True, degradation=True)
    assert abs(result[["settlement", "rotation", "sliding"]].to_dataarray()).max() < 1e-15
    assert result["vertical_force"].values == pytest.approx(2e6 * 9.80665)
    assert result["status"].item() == "ok"


@pytest.mark.parametrize("beta", [1 / 4, 1 / 6])
def test_the_elastic_answer_is_exact_from_a_first_sample_that_is_not_zero(beta):
    time = 0.02 * np.arange(200)
    along, up = 0.2 * np.cos(9 * time), 0.5 * np.cos(20 * time)
    masses = np.array([[1.5, 22.5, 1.5, 0], [22.5, 337.5 + 22.1, 22.5, 0], [1.5, 22.5, 2, 0], [0, 0, 0, 2]]) * 1e6
    pull = -np.linalg.solve(masses, np.hstack([np.diag(SPRINGS), np.diag(DASHPOTS)]))
    inputs = np.zeros((8, 2))
    inputs[6, 0], inputs[7, 1] = -1, 1
    exact = lsim((np.vstack([np.eye(4, 8, 4), pull]), inputs, np.eye(4, 8), np.zeros((4, 2))), np.c_[along, up], time)[
        1
    ]
    result = respond(replace(PIER, newmark_beta=beta), along, up, 0.02, 0.001)
    assert (abs(result.history[:, 1:5] - exact) / abs(exact).max(axis=0)).max() <= result.error <= 0.001


def test_yielding_agrees_with_the_papers_tangent_stiffness_at_a_tiny_step():
    """Equation 9, marched explicitly."""
    ground, h = 9 * np.sin(np.linspace(0, 3 * np.pi, 101)), 5e-5
    inverse, k, c = np.linalg.inv(PIER.masses), np.array(SPRINGS[1:]), np.array(DASHPOTS)
    x, v, force = np.zeros(4), np.zeros(4), np.array([0, 0, PIER.weight])
    for time in h * np.arange(20_000):
        v += h * (inverse @ -(c * v + [SPRINGS[0] * x[0], *force[:2], force[2] - PIER.weight]))
        v[2] -= h * np.interp(100 * time, range(101), ground)
        x += h * v
        (m, s, n), change = force / 5.18e7, k * h * v[1:]
        normal = np.array([2 * m / 36, 2 * s / 0.46**2, -2 * n * (1 - n) ** 1.9 + 1.9 * n**2 * (1 - n) ** 0.9])
        if papers_surface(force[1], force[0], force[2]) >= 0 and normal @ change > 0:
            flow = k * [m / (0.18 * 12) ** 2, s / 0.18**2, n]
            change -= flow * (normal @ change) / (normal @ flow)
        force += change
    result = respond(PIER, ground, 0 * ground, 0.01, 0.001)
    assert x[3] > 0.005
    assert (abs(result.history[-1, 1:5] - x) < 0.005 * result.peaks[1:5]).all()


@settings(max_examples=40)
@given(
    st.integers(0, 999), st.floats(1, 14), st.floats(1.2, 8), st.booleans(), st.booleans(), st.booleans(), st.booleans()
)
def test_forces_stay_on_the_surface_energy_balances_and_the_error_is_honest(
    seed, pga, safety, cornered, uplift, degradation, linear
):
    system = replace(PIER, capacity=safety * PIER.weight, uplift=uplift, degradation=degradation)
    system = replace(system, newmark_beta=1 / 6 if linear else 1 / 4)
    system = replace(system, is_cornered=True, flow_shape=(0.184, 1 / 6)) if cornered else system
    along, up = pga * synthetic(seed, 6).acceleration, seed % 2 * pga / 4 * synthetic(seed + 1, 6).acceleration
    result = respond(system, along, up, 0.01, 0.005)
    assert result.status == 0
    m, h, v = result.history[:, 5:8].T
    assert papers_surface(h, m, v, system.capacity).max() < 1e-8
    assert result.energies[0] == pytest.approx(sum(result.energies[1:]), rel=2e-3)
    assert result.energies[2] + PIER.weight * result.history[-1, 4] > 0 or seed % 2 or uplift or cornered
    if v.max() > 0.95 * system.capacity:  # the user is warned
        return
    fine = at_step(system, along, up, 0.01, 8 * round(0.01 / result.step))
    scale = np.maximum(fine.peaks, np.eye(9)[4] * 0.05 * fine.peaks[3])
    assert (abs(result.history - fine.history) / scale)[:, 1:8].max() <= result.error <= 0.005


def test_the_records_step_does_not_matter():
    coarse = 9 * synthetic(3, 6).acceleration[::10]
    fine = np.interp(np.arange(1201) / 20, np.arange(61), coarse)
    settlement = run(given_as(coarse, 0.1, name="coarse"), given_as(fine, 0.005))["settlement_m"].values
    assert settlement[0] == pytest.approx(settlement[1], rel=0.005)


def slowly(*peaks):
    """Ground acceleration that eases from zero through these values, 100 s for each."""
    ease = (1 - np.cos(np.linspace(0, np.pi, 1001)[1:])) / 2
    return np.concatenate([[0], *(a + (b - a) * ease for a, b in zip((0, *peaks), peaks, strict=False))])


def test_uplift_follows_its_closed_form_and_leaves_nothing_behind():
    ground = slowly(-1.1, 0)
    history = respond(replace(PIER, uplift=True, capacity=1e10, height=60), ground, 0 * ground, 0.1, 0.001).history
    rotation, settlement, moment, load = history[:1000, [2, 4, 5, 7]].T
    onset = load * 12 / 4
    ratio = np.maximum(rotation * 1.7e10 / onset, 1)
    lift = 6 * onset / 1.7e10 * (ratio - 1 - np.log(ratio))
    assert ratio.max() > 3
    assert load == pytest.approx(PIER.weight, rel=0.005)
    assert moment == pytest.approx(np.where(ratio > 1, onset * (2 - 1 / ratio), 1.7e10 * rotation), rel=1e-6)
    assert settlement == pytest.approx((load - PIER.weight) / 1e9 - lift, abs=1e-8)
    assert abs(history[-1, 2:5]).max() < 1e-5


def test_degraded_springs_follow_their_closed_form():
    """Pushed slowly a little past a limit of the moment alone, and then unloaded."""
    ground, limit = slowly(-1.01, 0)[::2], 2.25e7
    system = replace(PIER, degradation=True, dashpots=(4.3e7, 1e9, 2.2e7, 3.4e7))
    result = respond(system, ground, 0 * ground, 0.2, 0.005, lambda h, m, v: abs(m) - limit, lambda h, m, v: m**2)
    loaded, rest = result.history[650], result.history[-1]
    b = 1 - 0.75 / (1 + 1 / (5000 * (rest[2] - rest[5] * (loaded - rest)[2] / (loaded - rest)[5])))
    assert 0.4 < b < 0.9
    springs = [1.7e10 * (0.8 * b**2 + 0.2 * b**3), 8.2e8 * (6.8 * b**0.35 + 0.8 + 1.6 * b) / 9.2]
    assert (loaded - rest)[5:7] / (loaded - rest)[2:4] == pytest.approx(springs, rel=2e-3)
    assert rest[4] == pytest.approx(PIER.weight / 1e9 * (4.7 / (3.1 * b**0.25 + 1.6 * b) - 1), rel=2e-3)


def test_the_centred_rule_settles_and_the_cornered_one_heaves():
    settlement = run(QUAKE, sweep={"flow_rule": ["centred", "cornered"]})["settlement_m"].values.ravel()
    assert settlement[0] > 0.005
    assert settlement[1] < -0.001


def test_the_constants_of_a_named_flow_rule_can_be_swept():
    result = run(QUAKE, flow_rule="centred", sweep={"flow_rule.moment": [0.18, 0.25]})["settlement_m"].values.ravel()
    assert result[0] == run(QUAKE)["settlement_m"].item() != result[1]


def test_a_users_own_surface_and_potential():
    def potential(h, m, v):
        return (h / 0.18) ** 2 + (m / (0.18 * 12)) ** 2 + v**2

    own, built_in = run(QUAKE, yield_surface=papers_surface, potential=potential), run(QUAKE)
    assert own["settlement_m"].item() == pytest.approx(built_in["settlement_m"].item(), rel=1e-3)
    sliding = run(QUAKE, yield_surface=lambda h, m, v: abs(h) - 0.2 * v, potential=lambda h, m, v: h**2)
    assert sliding["peak_horizontal_force_n"].item() == pytest.approx(0.2 * PIER.weight)
    assert abs(sliding["settlement_m"].item()) < 1e-12
    with pytest.raises(ZeroDivisionError):
        run(QUAKE, potential=lambda h, m, v: 1 / 0)


def test_failures_are_reported_with_their_time_and_the_rest_goes_on(tmp_path):
    (tmp_path / "drop.txt").write_text("0\n" * 100 + "-15\n" * 100)
    push = given_as(np.full(2000, 6.0), name="push")
    drop = given_as(np.zeros(200), name="drop", vertical=tmp_path / "drop.txt")
    with pytest.warns(ssi_models.StudyWarning) as caught:
        result = run(push, drop, QUAKE)
    assert list(result["status"].values) == ["overturned", "lost contact", "ok"]
    assert result["settlement_m"].isnull().values.tolist() == [True, True, False]
    assert 1 < result["failure_time_s"][1] < 1.2
    assert "drop: at 1." in str(caught[1].message)


def test_a_flow_rule_that_cannot_return_is_reported():
    rule = {"type": "centred", "horizontal": 5, "moment": 5}
    with pytest.warns(ssi_models.StudyWarning, match="flow rule's constants"):
        assert run(QUAKE, flow_rule=rule, footing={"bearing_capacity": 1e8})["settlement_m"].isnull().all()


def test_a_residual_that_is_only_vibration_is_pointed_out():
    with pytest.warns(ssi_models.StudyWarning, match="still swings"):
        run({"synthetic": {"seed": 1, "duration": 5}, "pga": 2})


def test_a_factor_of_safety_below_one_is_refused():
    with pytest.raises(ssi_models.InputError, match=r"footing\.bearing_capacity: the factor of safety is 0\.00264"):
        run(QUAKE, footing={"bearing_capacity": 51800})


def test_a_failed_run_ranks_above_the_others():
    values = np.array([[1, 1], [2, np.nan], [np.nan, np.nan], [3, 2], [4, np.nan]])
    assert percentiles(values, (25, 50)) == pytest.approx(np.array([[2, 2], [3, np.nan]]), nan_ok=True)
