import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import jv
from sites import profile, unit_half_space

import ssi_models
from ssi_models._numerics.panels import Panels
from ssi_models._soil import free_field as layered
from ssi_models._strip.boundary import reaction
from ssi_models._strip.loads import Load, superposed
from ssi_models._strip.march import impulse_response, march, soil_weights
from ssi_models._strip.mesh import Strip
from ssi_models._strip.waves import free_field

pytestmark = pytest.mark.filterwarnings("error:.*missed the accuracy")

NO_MASS = np.zeros((3, 3))
SOIL = {"vs": 200, "poisson": 0.25, "density": 1800}
G = 1800 * 200**2
WAVES = [{"type": "P", "angle": 75}, {"type": "SV", "angle": 30}, {"type": "SV", "angle": 90}, {"type": "Rayleigh"}]


def pulses(shape="sin2", **keys):
    return [{"dof": dof, "amplitude": 1e6, "shape": shape, **keys} for dof in ("ux", "uz", "ry")]


def by_wavenumbers(poisson, s):
    """The relaxed surface strip by Galerkin's method on Lamb's kernel, with tractions Tn(x)/√(1 − x²)."""
    panels = Panels(np.append(np.arange(0, 20, 0.25), np.arange(20, 2001, 2.0)), 8)
    k = panels.nodes
    p, q = np.sqrt(k**2 + s**2 * Strip(0, poisson, False).kappa ** 2), np.sqrt(k**2 + s**2)
    kernel = s**2 / ((2 * k**2 + s**2) ** 2 - 4 * k**2 * p * q)
    found = []
    for root, parity, work in ((q, 0, 1), (p, 0, 1), (p, 1, 0.5)):
        orders = np.arange(parity, 14, 2)[:, None]
        transforms = (-1) ** (orders // 2) * jv(orders, k)
        matrix = (transforms * panels.weights * root * kernel) @ transforms.T + (1 - poisson) / (np.pi * 2000)
        found.append(np.pi * work**2 * np.linalg.inv(matrix)[0, 0])
    return found


@pytest.mark.parametrize(("poisson", "s"), [(0.0, 0.5 + 1j), (1 / 3, 1 + 5j), (0.49, 2.0)])
def test_boundary_elements_agree_with_lambs_kernel(poisson, s):
    stiffness = reaction(Strip(0, poisson, False), s, 3).stiffness
    assert np.diag(stiffness) == pytest.approx(by_wavenumbers(poisson, s), rel=2e-4)


@pytest.mark.parametrize("poisson", [0, 0.3, 0.49])
def test_static_rocking(poisson):
    keys = {"soil": SOIL | {"poisson": poisson}, "strip": {"width": 6}, "contact": "relaxed"}
    load = {"dof": "ry", "amplitude": 1, "shape": "rectangle"}
    result = ssi_models.strip(**keys, frequencies={"a0": [1e-3]}, time={"step": 0.05, "duration": 3}, loads=[load])
    exact = 2 * (1 - poisson) / (np.pi * G * 9)
    assert result["compliance"].sel(row="ry", col="ry").item() == pytest.approx(exact, rel=5e-4, abs=0)
    assert result["history"].sel(dof="ry")[0, -1].item() == pytest.approx(exact, rel=2e-3, abs=0)


@pytest.mark.parametrize("e", [0, 1])
def test_the_first_instants_follow_the_dashpots(e):
    time = {"step": 1e-6, "duration": 2e-5}
    history = ssi_models.strip(soil=SOIL, strip={"width": 4, "embedment": e}, time=time, loads=pulses("rectangle"))
    vp, vs = 200 * np.sqrt(3), 200
    rocking = vp * 4**3 / 12 + 2 * e * vs * 2**2 + 2 * vp * e**3 / 3
    dashpots = [[4 * vs + 2 * e * vp, 0, -vp * e**2], [0, 4 * vp + 2 * e * vs, 0], [-vp * e**2, 0, rocking]]
    expected = 1e6 * 2e-5 * np.linalg.inv(1800 * np.array(dashpots))
    assert history["history"][:, -1].to_numpy() == pytest.approx(expected, rel=5e-3, abs=1e-3 * expected[2, 2])


@settings(max_examples=25)
@given(st.sampled_from([0, 0.02, 0.5, 3]), st.floats(0, 0.499), st.booleans(), st.floats(0.01, 8))
def test_reciprocity_and_positive_damping(embedment, poisson, is_bonded, a0):
    stiffness = reaction(Strip(embedment, poisson, is_bonded), 1j * a0, 2).stiffness
    size = np.sqrt(np.abs(np.diag(stiffness)))
    scaled = stiffness / np.outer(size, size)
    assert np.abs(scaled - scaled.T).max() < 3e-4
    assert np.linalg.eigvalsh(scaled.imag).min() > -1e-4


@pytest.mark.parametrize("is_bonded", [True, False])
def test_a_vanishing_embedment_gives_the_surface_strip(is_bonded):
    shallow, surface = (reaction(Strip(e, 0.3, is_bonded), 1j, 2).stiffness for e in (1e-4, 0))
    assert shallow == pytest.approx(surface, abs=3e-3)


def test_no_false_resonance():
    # The dug-out square, held on all sides or on three, first resonates between a0 = 1.5 and 4.
    stiffness = np.array([reaction(Strip(2, 0.3, True), 1j * a0, 1).stiffness for a0 in np.arange(1, 5, 0.02)])
    assert (
        np.abs(np.diff(stiffness, 2, axis=0)).max(axis=(1, 2)) < 5e-4 * np.abs(stiffness[1:-1]).max(axis=(1, 2))
    ).all()


def test_the_fast_march_is_the_plain_one():
    weights = soil_weights(Strip(0.5, 0.3, True), 0.1, 700, 0)
    forces = np.random.default_rng(0).normal(size=(700, 3, 2))
    motion = np.zeros_like(forces)
    for n in range(700):
        motion[n] = np.linalg.solve(weights[0], forces[n] - np.einsum("kij,kjl->il", weights[n:0:-1], motion[:n]))
    assert march(weights, forces) == pytest.approx(motion, abs=1e-10)


def test_the_march_is_of_second_order():
    def history(each):
        response = impulse_response(soil_weights(Strip(0, 0.25, True), 0.4 / each, 20 * each, 1), NO_MASS, 0.4 / each)
        return superposed(response, Load("sin2", duration=4), 0.4, 20)

    changes = np.abs(np.diff([history(each) for each in (2, 4, 8, 16)], axis=0)).max(axis=(1, 2, 3))
    assert np.log2(changes[:-1] / changes[1:]) == pytest.approx(2, abs=0.2)


def test_the_mesh_converges_geometrically():
    stiffness = [reaction(Strip(0.5, 0.3, True), 1j, level).stiffness for level in (0, 1, 2, 3, 5)]
    errors = [np.abs(each - stiffness[-1]).max() for each in stiffness[:-1]]
    assert np.polyfit(range(4), np.log(errors), 1)[0] < -np.log(4)


@pytest.mark.parametrize("step", [0.05, 0.5])
@pytest.mark.parametrize(("embedment", "poisson"), [(0, 0), (0, 0.25), (0, 0.49), (0.5, 0), (0.5, 0.49)])
def test_ten_thousand_steps_do_not_grow(embedment, poisson, step):
    response = impulse_response(soil_weights(Strip(embedment, poisson, True), step, 10_000, 1), NO_MASS, step)
    peaks = np.abs(response).reshape(10, -1).max(axis=1)
    assert (np.diff(peaks) < 0).all()
    # Far from it in time, the strip is Lamb's line force.
    assert np.diag(response[-1])[:2] * 10_000 * step == pytest.approx((1 - poisson) / np.pi, rel=0.02)
    assert np.abs(response[5000:, 2, 2]).max() < 1e-4 * response[0, 2, 2]


def test_nothing_moves_before_the_load_and_a_delay_only_shifts():
    loads = [{"name": f"at {t}", "dof": "ux", "amplitude": 1, "shape": "impulse", "start": t} for t in (0, 0.05)]
    result = ssi_models.strip(soil=SOIL, strip={"width": 4}, time={"step": 0.005, "duration": 0.1}, loads=loads)
    early, late = result["history"].to_numpy()
    assert not late[:11].any()
    assert late[10:] == pytest.approx(early[:11], abs=1e-9 * early.max())


def test_a_sine_settles_to_the_compliance_of_a_heavy_strip():
    strip = {"width": 4, "embedment": 1, "mass": 2e4, "inertia": 2e4, "mass_height": 0.5}
    time, loads = {"step": 0.004, "duration": 3}, pulses("harmonic", frequency_hz=12)
    result = ssi_models.strip(soil=SOIL, strip=strip, time=time, loads=loads, frequencies={"hz": [12]})
    late = result["history"][:, -50:]
    steady = (
        1e6 * result["compliance"].to_numpy()[0, :, None] * np.exp(24j * np.pi * late["time_s"].to_numpy())[:, None]
    ).imag
    assert (np.abs(late - steady).max(["time_s", "dof"]) < 0.01 * np.abs(steady).max(axis=(1, 2))).all()


def test_a_very_heavy_strip_obeys_newton():
    strip = {"width": 2, "mass": 1e9, "inertia": 3e9, "mass_height": 2}
    result = ssi_models.strip(soil=SOIL, strip=strip, time={"step": 0.002, "duration": 0.02}, loads=pulses("rectangle"))
    # A push under the centre of mass leaves the top behind, which is a positive ry.
    accelerations = np.array([[1 + 4 / 3, 0, 2 / 3], [0, 1, 0], [2 / 3, 0, 1 / 3]]) * 1e-3
    assert result["history"][:, -1].to_numpy() == pytest.approx(accelerations * 0.02**2 / 2, rel=5e-3)


@pytest.mark.parametrize("seed", range(3))
def test_the_error_of_histories_is_honest(seed):
    rng = np.random.default_rng(seed)
    step = 0.01 * 10 ** rng.uniform(-1, 0.7)
    keys = {
        "soil": SOIL | {"poisson": rng.uniform(0, 0.49)},
        "strip": {"width": 4, "embedment": seed % 2, "mass": 1e4 * (seed == 2), "inertia": 1e4 * (seed == 2)},
        "time": {"step": step, "duration": 30 * step},
        "loads": pulses("impulse"),
    }
    result, truth = ssi_models.strip(**keys, accuracy=0.02), ssi_models.strip(**keys, accuracy=0.002)
    lengths = np.array([1, 1, 2])
    actual = abs(lengths * (result["history"] - truth["history"])).max(["time_s", "dof"])
    assert (
        actual
        <= result["history_error"].max(["time_s", "dof"]) * abs(lengths * truth["history"]).max(["time_s", "dof"])
    ).all()


@given(st.floats(0, 0.49), st.sampled_from(["P", "SV", "Rayleigh"]), st.floats(5, 90))
@settings(max_examples=30)
def test_the_free_field_is_that_of_the_layered_solver(poisson, kind, angle):
    angle = None if kind == "Rayleigh" else angle
    expected = layered.free_field(profile(unit_half_space(poisson)), layered.Wave(kind, angle, 0), np.ones(1))
    field = free_field(Strip(0, poisson, True), kind, angle)
    assert field.amplitudes.sum(axis=1) == pytest.approx(expected.motion[0, ::2], abs=1e-4)


@pytest.mark.parametrize("contact", ["bonded", "relaxed"])
def test_long_waves_carry_the_strip_with_the_ground(contact):
    strip = {"width": 4, "embedment": 2}
    result = ssi_models.strip(soil=SOIL, strip=strip, contact=contact, frequencies={"a0": [1e-4]}, waves=WAVES)
    ground = [
        free_field(Strip(1, 0.25, True), wave["type"], wave.get("angle")).amplitudes.sum(axis=1) for wave in WAVES
    ]
    assert result["motion"][0].to_numpy() == pytest.approx(np.pad(ground, ((0, 0), (0, 1))), abs=2e-3)


def test_a_record_that_is_a_long_sine_gives_the_harmonic_motion():
    time = 0.001 * np.arange(10_000)
    record = {
        "values": np.sin(np.pi * time / 10) ** 2 * np.cos(20 * np.pi * time),
        "dt": 0.001,
        "units": "m/s2",
        "scale": 3,
    }
    strip = {"width": 4, "embedment": 1, "mass": 1e4}
    result = ssi_models.strip(soil=SOIL, strip=strip, frequencies={"hz": [10]}, waves=WAVES, records=[record])
    for dof in ("ux", "uz", "ry"):
        steady = (3 * result["motion"].sel(dof=dof).to_numpy().T * np.exp(20j * np.pi * time[4950:5050:10])).real
        assert result[dof][:, 0, 4950:5050:10].to_numpy() == pytest.approx(steady, abs=0.02)


def test_a_record_is_linear_between_samples_and_may_reach_the_base_early():
    pulse = np.sin(np.pi * np.arange(7) / 6) ** 2
    finer = np.interp(np.arange(25) / 4, np.arange(7), pulse)
    records = [
        {"name": name, "values": values, "dt": dt, "units": "m/s2"}
        for name, values, dt in (("bare", pulse, 0.02), ("late", np.pad(pulse, (50, 0)), 0.02), ("fine", finer, 0.005))
    ]
    keys = {"soil": SOIL | {"vs": 100}, "strip": {"width": 4, "embedment": 8}, "accuracy": 0.05}
    result = ssi_models.strip(**keys, waves=[{"type": "SV", "angle": 90}], records=records)
    for peaks in (result[name].to_numpy()[0] for name in ("peak_ux_m_s2", "peak_ry_rad_s2")):
        assert peaks == pytest.approx(peaks[0], rel=5e-3)
