import json
import subprocess
import sys
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from running import edit, publish
from scipy.linalg import eigh
from scipy.signal import lsim
from sites import THREE_LAYERS, circle, layer, polygon, profile, rectangle, soil, solve

import ssi_models
from ssi_models._foundation.first_footing import band
from ssi_models._foundation.layout import Footing, Layout
from ssi_models._foundation.shapes import Circle
from ssi_models._macro_element.capacity import drained_capacity, undrained_capacity
from ssi_models._records.synthetic import synthetic
from ssi_models._soil.depth_field import outcrop_to_surface
from ssi_models._soil.equivalent_linear import Shaking, strain_compatible
from ssi_models._structure import lumped
from ssi_models._structure.support import Support

STOREYS = [{"mass": m, "height": h, "stiffness": k} for m, h, k in ((3e5, 4, 9e8), (2e5, 7, 6e8), (1e5, 10, 3e8))]
ONE = {"storeys": [{"mass": 4e5, "height": 9, "stiffness": 2.5e8}]}
QUAKE = {"synthetic": {"seed": 1, "duration": 8}, "pga": 2}
RECORD = 2 * synthetic(1, 8).acceleration / synthetic(1, 8).pga
BASE = {"mass": 2e5, "inertia": [2e6, 3e6, 4e6], "height": 0.5}


def building(site=THREE_LAYERS, footing=None, hz=(2,), structure=ONE, **keys):
    return ssi_models.building(
        soil=site, foundations=[footing or circle(5)], frequencies={"hz": hz}, structure=structure, **keys
    )


def fixed_base_matrices(damping):
    mass, (k1, k2, k3) = np.diag([each["mass"] for each in STOREYS]), (each["stiffness"] for each in STOREYS)
    stiffness = np.array([[k1 + k2, -k2, 0], [-k2, k2 + k3, -k3], [0, -k3, k3]])
    squares, shapes = eigh(stiffness, mass)
    return mass, mass @ shapes * (2 * damping * np.sqrt(squares)) @ shapes.T @ mass, stiffness


@pytest.mark.parametrize("damping", [0.05, 0])
@pytest.mark.filterwarnings("ignore::ssi_models.StudyWarning")
def test_a_very_stiff_soil_gives_the_fixed_base_answer(damping):
    rock = soil(layer(None, 6000, 0.25, 6000, 0.01))
    result = building(
        rock, circle(20), structure={"storeys": [each | {"damping": damping} for each in STOREYS]}, records=[QUAKE]
    )
    mass, viscous, stiffness = fixed_base_matrices(damping)
    state = np.block([[np.zeros((3, 3)), np.eye(3)], [-np.linalg.solve(mass, np.hstack([stiffness, viscous]))]])
    system = (state, np.repeat([[0], [-1]], 3, axis=0), np.eye(3, 6) - np.eye(3, 6, -1), np.zeros((3, 1)))
    drifts = lsim(system, RECORD, 0.01 * np.arange(len(RECORD)))[1].T
    for support in ("fixed", "soil")[: 1 + bool(damping)]:
        assert result["drift"].sel(support=support)[0].to_numpy() == pytest.approx(drifts, abs=3e-3 * drifts.max())
    assert result["period_ratio"] == pytest.approx(1, abs=1e-3)
    assert result["damping"] == pytest.approx(damping, abs=1e-4)
    # Undamped, it would ring on through any padding, and the result must say so.
    assert (result["error"].item() > 0.005) == (damping == 0)


@pytest.mark.parametrize(("direction", "sign"), [("x", -1), ("y", 1)])
def test_transfer_functions_solve_the_equations_of_motion(direction, sign):
    structure, axis, omega = (
        {"storeys": STOREYS, "base": BASE, "direction": direction},
        "xy".index(direction),
        8 * np.pi,
    )
    result = building(footing=rectangle(12, 6), hz=[4], structure=structure)["structure"][0].to_numpy()
    impedance = solve(THREE_LAYERS, rectangle(12, 6), [4])[0][0][np.ix_([axis, 4 - axis], [axis, 4 - axis])]
    mass, viscous, stiffness = fixed_base_matrices(0.05)
    distortion = np.column_stack([-np.ones(3), -sign * np.array([4, 7, 10]), np.eye(3)])
    matrix = distortion.T @ (stiffness + 1j * omega * viscous) @ distortion
    matrix[2:, 2:] -= omega**2 * mass
    matrix[:2, :2] += impedance - omega**2 * np.array([[2e5, sign * 1e5], [sign * 1e5, BASE["inertia"][1 - axis]]])
    assert result[:5] == pytest.approx(np.linalg.solve(matrix, np.append(impedance[:, 0], np.zeros(3))), rel=1e-6)


def test_period_and_damping_are_those_of_the_replacement_oscillator():
    site = soil(layer(None, 150, 0.33, 1800, 0.03))
    result = building(site, rectangle(12, 8), contact="relaxed")
    impedance = solve(site, rectangle(12, 8), [1 / result["period_s"].item()], contact="relaxed")[0][0].diagonal()[
        [0, 4]
    ]
    shares = 2.5e8 * np.array([1, 81]) / impedance.real
    ratio = np.sqrt(1 + shares.sum())
    assert result["period_ratio"] == pytest.approx(ratio, rel=2e-3)
    assert result["damping"] == pytest.approx(
        0.05 / ratio**3 + shares @ (impedance.imag / impedance.real) / 2 / ratio**2, rel=5e-3
    )
    # On a uniform half-space the simplified procedure has nothing to miss.
    assert result["simplified_period_s"] == pytest.approx(result["period_s"].item(), rel=0.03)
    assert result["simplified_damping"] == pytest.approx(result["damping"].item(), rel=0.15)


@pytest.mark.parametrize("direction", ["x", "y"])
def test_a_basement_passes_the_record_through_its_input_motion(direction):
    site, box = soil(layer(None, 400, 0.3, 1800, 0.03)), rectangle(14, 8, embedment=4)
    time = 0.005 * np.arange(1600)
    record = {"values": np.sin(np.pi * time / 8) ** 2 * np.cos(20 * np.pi * time), "dt": 0.005, "units": "m/s2"}
    light = {"storeys": [{"mass": 1, "height": 9, "stiffness": 2000}], "direction": direction}
    result = building(site, box, [10], light, records=[record], accuracy=0.02, band_hz=14)
    wave = {"type": "SV" if direction == "x" else "SH", "angle": 90}
    expected = ssi_models.input_motion(
        soil=site, foundations=[box], frequencies={"hz": [10]}, waves=[wave], accuracy=0.02
    )
    axis = "xy".index(direction)
    plane = expected["motion"].to_numpy()[0, 0, [axis, 4 - axis]] / expected["free_field"].to_numpy()[0, 0, axis]
    assert result["structure"][0, :2].to_numpy() == pytest.approx(plane, abs=1e-4)
    assert result["base_acceleration"][0, 0, 800].item() == pytest.approx(plane[0].real, abs=3e-3)
    heavy = building(
        site,
        box,
        structure={"storeys": [{"mass": 4e6, "height": 14, "stiffness": 5e9}], "direction": direction},
        accuracy=0.02,
        band_hz=14,
    )
    assert heavy["simplified_period_s"] == pytest.approx(heavy["period_s"].item(), rel=0.1)
    assert heavy["simplified_damping"] == pytest.approx(heavy["damping"].item(), rel=0.35)


def test_an_outcrop_record_is_carried_up_to_the_surface():
    omega = 2 * np.pi * np.fft.rfftfreq(8192, 0.01)
    surface = np.fft.irfft(np.fft.rfft(RECORD, 8192) * outcrop_to_surface(profile(THREE_LAYERS), omega))[:1500]
    records = [QUAKE | {"at": "outcrop"}, {"values": surface, "dt": 0.01, "units": "m/s2"}]
    result = building(records=records)
    drifts = result["peak_drift_m"]
    assert result["error"].max() < 1e-3
    assert drifts[0].item() == pytest.approx(drifts[1].item(), rel=2e-3)


def test_a_machine_block():
    base, omega = {"mass": 5e4, "height": 1, "inertia": [1e5, 1e5, 5e4]}, 20 * np.pi
    impedance = solve(THREE_LAYERS, circle(2), [10])[0][0]
    machine = {"unbalance": 0.5, "shaft": "y", "height": 2}
    moved = building(footing=circle(2), hz=[10], structure={"base": base}, machine=machine)["machine"][0].to_numpy()
    force = 0.5 * omega**2  # it points down, and a quarter of a turn later along x
    assert moved[2] == pytest.approx(force / (impedance[2, 2] - omega**2 * 5e4), rel=1e-6)
    plane = impedance[np.ix_([0, 4], [0, 4])] - omega**2 * np.array([[5e4, -5e4], [-5e4, 1e5]])
    assert plane @ moved[[0, 4]] == pytest.approx(-1j * force * np.array([1, -2]), rel=1e-6)


@cache
def support(kind):
    site = [THREE_LAYERS, soil(layer(8, 150, 0.45, 1800, 0.02))][kind]
    return site, Support(band(profile(site), Layout((Footing(Circle(5)),)), False, "wavenumber", 20, 0.005))


@pytest.mark.parametrize("kind", range(2))
def test_the_band_is_interpolated_to_accuracy(kind):
    site, samples = support(kind)
    hz = np.linspace(0, 20, 97)
    exact = solve(site, circle(5), hz, accuracy=5e-4)[0]
    size = np.sqrt(np.maximum(abs(np.einsum("fii->fi", exact)), abs(exact[0].diagonal())))
    assert (np.abs(samples.at(2 * np.pi * hz)[0] - exact) < 0.0025 * size[:, :, None] * size[:, None]).all()


@settings(max_examples=6)
@given(st.integers(0, 1), st.floats(3, 80))
def test_the_lumped_model_is_passive(kind, focus):
    networks, misfits = lumped.fitted(support(kind)[1], 120, focus, None)
    assert (networks[:, 2:] >= 0).all()
    impedance = lumped.impedance_of(networks, np.append(0, np.geomspace(0.01, 1e4, 200)))
    assert np.linalg.eigvalsh(impedance[0].real).min() > 0
    assert (np.linalg.eigvalsh(impedance.imag).min(axis=1) > -1e-9 * np.abs(impedance).max(axis=(1, 2))).all()
    assert misfits[:, 1].max() < 0.1


def test_a_negative_spring_is_explained():
    site = soil(layer(None, 100, 0.49))
    with pytest.warns(ssi_models.StudyWarning, match="uz.* is negative.*added_mass"):
        result = ssi_models.springs(soil=site, foundations=[circle(5)], springs={"frequency_hz": 12}).sel(
            row="uz", col="uz"
        )
    expected = solve(site, circle(5), [12])[0][0, 2, 2]
    assert result["spring"] + 24j * np.pi * result["dashpot"] == pytest.approx(expected, rel=5e-3)
    assert result["static_spring"] - (24 * np.pi) ** 2 * result["added_mass"] == pytest.approx(result["spring"].item())


def write(folder, **keys):
    study = {"model": "foundation", "soil": THREE_LAYERS, "foundations": [circle(5)], "frequencies": {"hz": [2]}}
    (folder / "house.yaml").write_text(json.dumps(study | {"structure": ONE, "records": [QUAKE]} | keys))
    return folder / "house.yaml"


@pytest.mark.parametrize(("direction", "depth"), [("x", 0), ("y", 3)])
def test_the_exported_script_agrees_in_opensees(direction, depth, tmp_path):
    if subprocess.run([sys.executable, "-c", "import openseespy.opensees"], capture_output=True).returncode:
        pytest.skip("OpenSeesPy does not load here")
    structure = {"storeys": STOREYS, "base": BASE, "direction": direction}
    records = [QUAKE | {"name": '"""; raise SystemExit(3) # é'}]
    publish(
        write(tmp_path, structure=structure, foundations=[circle(5, embedment=depth)], records=records, accuracy=0.01),
        tmp_path / "out",
        pages=bool(depth),
    )
    folder = tmp_path / "out" / "house"
    assert (
        "peak drift"
        in subprocess.run([sys.executable, folder / "opensees" / "case_1.py"], capture_output=True, text=True).stdout
    )
    code = "import case_1; print(case_1.shake(case_1.MODEL['records'][0]))"
    drifts = json.loads(
        subprocess.run([sys.executable, "-c", code], cwd=folder / "opensees", capture_output=True).stdout
    )
    ours = ssi_models.open_result(folder / "history.nc")["drift"].sel(support="soil")[0].to_numpy()
    assert np.transpose(drifts) == pytest.approx(ours, abs=0.03 * float(np.abs(ours).max()))


def test_a_new_structure_or_record_reuses_the_soil(tmp_path):
    study = write(tmp_path)
    publish(study, tmp_path / "out", pages=False)
    edit(study, '"seed": 1', '"seed": 2')
    assert publish(study, tmp_path / "out", pages=False) == ["response"]
    edit(study, '"height": 9', '"height": 12')
    assert publish(study, tmp_path / "out", pages=False) == ["interaction", "response"]


def test_softening_agrees_with_pystratas_own_iteration(monkeypatch):
    import pystrata

    softening = {"curves": ["seed_idriss_sand", "vucetic_dobry_30"]}
    result = building(records=[QUAKE | {"at": "outcrop"}], equivalent_linear=softening)
    assert pystrata.site.COMP_MODULUS_MODEL == "dormieux"
    monkeypatch.setattr(pystrata.site, "COMP_MODULUS_MODEL", "seed")
    names = [
        "Seed & Idriss, Sand Mean" if top < 3.99 else "Vucetic & Dobry (91), PI=30" for top in result["top_m"][:-1]
    ]
    weights = 9.80665 * result["density_kg_m3"].to_numpy()
    kinds = [
        pystrata.site.SoilType.from_published("", weight, name) for weight, name in zip(weights, names, strict=False)
    ]
    kinds.append(pystrata.site.SoilType("", weights[-1], None, 0.01))
    layers = zip(
        kinds, result["thickness_m"].fillna(0).to_numpy(), result["small_strain_vs_m_s"].to_numpy(), strict=True
    )
    site = pystrata.site.Profile([pystrata.site.Layer(*each) for each in layers])
    calculator = pystrata.propagation.EquivalentLinearCalculator(tolerance=-1, max_iterations=40)
    calculator(
        pystrata.motion.TimeSeriesMotion("", "", 0.01, RECORD / 9.80665, 2048), site, site.location("outcrop", index=-1)
    )
    assert result["vs_m_s"].to_numpy() == pytest.approx([each.shear_vel for each in site], rel=0.01)
    columns = (
        result[name].to_numpy() for name in ("thickness_m", "vs_m_s", "poisson", "density_kg_m3", "soil_damping")
    )
    softened = soil(*(layer(h if h > 0 else None, *rest) for h, *rest in zip(*columns, strict=True)))
    assert building(softened)["period_s"] == pytest.approx(result["period_s"].item())


@pytest.mark.parametrize(("iterations", "message"), [(2, "did not converge"), (60, "needs a nonlinear analysis")])
def test_softening_says_when_it_fails(iterations, message):
    softening = {"curves": "darendeli_0", "iterations": iterations, "keep": "vp"}
    with pytest.warns(ssi_models.StudyWarning) as caught:
        result = building(
            footing=circle(2), records=[QUAKE | {"pga": 6}], equivalent_linear=softening, band_hz=4, accuracy=0.1
        )
    assert any(message in str(each.message) for each in caught)
    assert result["poisson"].max() > 0.45


def test_far_ground_moves_as_under_a_point_force():
    keys = {"soil": THREE_LAYERS, "frequencies": {"hz": [0, 6]}}
    ground = ssi_models.ground_motion(**keys, foundations=[circle(0.1, centre=[5, 3])], receivers=[[35, 3]])["ground"]
    green = ssi_models.green(**keys, distances=[30])["green"].to_numpy()[:, 0]
    assert ground[:, 0, :3].to_numpy().swapaxes(1, 2) == pytest.approx(green, abs=3e-3 * np.abs(green).max())


def test_the_ground_beside_a_smooth_disc():
    site, radii = soil(layer(None, 200, 0.499, 1800, 0)), np.array([2.1, 2.5, 6])
    for r in (radii, radii[1:]):
        result = ssi_models.ground_motion(
            soil=site,
            foundations=[circle(2)],
            frequencies={"hz": [0]},
            receivers=np.outer(r, [0.6, 0.8]),
            accuracy=0.01,
        )
        expected = 0.501 / (8 * 7.2e7) * 2 / np.pi * np.arcsin(2 / r)
        assert result["ground"].sel(load="uz", response="z")[0].to_numpy() == pytest.approx(expected, rel=5e-3, abs=0)


def test_both_solvers_move_the_ground_alike():
    keys = {"soil": THREE_LAYERS, "frequencies": {"hz": [8]}, "accuracy": 0.02}
    shape = [polygon((0, 0), (8, 0), (8, 4), (4, 4), (4, 7), (0, 7))]
    clear, in_the_notch = (
        ssi_models.ground_motion(**keys, foundations=shape, receivers=points)["ground"][0, 0]
        for points in ([[10, 2]], [[10, 2], [6, 6]])
    )
    assert in_the_notch.to_numpy() == pytest.approx(clear.to_numpy(), abs=0.01 * abs(clear).max().item())


def test_the_ground_beside_a_free_wall_is_reciprocal():
    keys = {"soil": THREE_LAYERS, "frequencies": {"hz": [6]}, "accuracy": 0.1}
    pit = circle(3, embedment=2, walls="free")
    ground = ssi_models.ground_motion(**keys, foundations=[pit], receivers=[[9, 0]])["ground"].to_numpy()[0, 0]
    probe = np.linalg.inv(solve(THREE_LAYERS, [pit, circle(0.4, centre=[9, 0])], [6], accuracy=0.1)[0][0])[:6, 6:9]
    assert ground == pytest.approx(probe, abs=0.02 * np.abs(probe).max())


def test_bearing_capacity():
    assert undrained_capacity((3, 2), 5e4, 1e4) == pytest.approx(6 * (5.1416 * 5e4 * (1 + 0.4 / 3) + 1e4), rel=1e-4)
    # The tabulated factors at 30°: Nc = 30.14, Nq = 18.40 and Nγ = 20.09.
    strip = drained_capacity((2, 1e6), 30, 1e4, 1.8e4, 2e4) / 2e6
    assert strip == pytest.approx(1e4 * 30.14 + 2e4 * 18.40 + 1.8e4 * 20.09, rel=3e-4)
    assert drained_capacity((2, 2), 30, 0, 1.8e4, 2e4) / 4 == pytest.approx(
        2e4 * 18.40 * 1.5 + 1.8e4 * 20.09 * 0.7, rel=3e-4
    )


def test_the_macro_element_takes_its_springs_from_the_site():
    footing = {"mass": 2e5, "inertia": 2e6, "width": 8, "length": 12, "strength": {"undrained_strength": 1e5}}
    structure = {"mass": 4e5, "height": 9, "stiffness": 2.5e8, "dashpot": 1e6}
    result = ssi_models.macro_element(
        structure=structure, footing=footing, soil=THREE_LAYERS, records=[QUAKE | {"pga": 0.2}]
    )
    hz = result["at_hz"].to_numpy()
    impedance = solve(THREE_LAYERS, rectangle(8, 12), hz[1:])[0][[0, 0, 1], [4, 0, 2], [4, 0, 2]]
    assert (result["spring"] + 2j * np.pi * hz * result["dashpot"]).to_numpy() == pytest.approx(impedance, rel=5e-3)
    assert result["spring"][2] == pytest.approx(6e5 * (2 * np.pi * hz[2]) ** 2)
    linear = building(
        footing=rectangle(8, 12),
        structure=ONE | {"base": {"mass": 2e5, "inertia": [2e6] * 3}},
        records=[QUAKE | {"pga": 0.2}],
        contact="relaxed",
    )
    assert result["peak_distortion_m"] == pytest.approx(linear["peak_drift_m"].item(), rel=0.04)
    assert result["factor_of_safety"] == pytest.approx(undrained_capacity((8, 12), 1e5, 0) / (6e5 * 9.80665))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"structure": {"storeys": [STOREYS[0]] * 2}}, "storeys.1.height: this floor is not above"),
        ({"structure": {"storeys": [STOREYS[0] | {"damping": 5}]}}, "Write 0.05"),
        ({"structure": {"direction": "x"}}, "it has no mass"),
        ({"structure": {"base": {"mass": 1e5, "height": 2, "inertia": [1e5] * 3}}}, "at least mass·height²"),
        ({"machine": {"force": 1}}, "give one of direction, shaft"),
        ({"equivalent_linear": {"curves": "idriss_sand"}}, "records: this key is missing"),
        ({"equivalent_linear": {"curves": "idris_sand"}, "records": [QUAKE]}, "Did you mean `idriss_sand`"),
        ({"equivalent_linear": {"curves": ["linear"] * 3}, "records": [QUAKE]}, "each of the 2 layers"),
        ({"site": soil(layer(9, 200, damping=0)), "records": [QUAKE | {"at": "outcrop"}]}, "ring for ever"),
        ({"band_hz": 5000}, "band_hz: at 5000 Hz"),
    ],
)
def test_bad_input(keys, message):
    with pytest.raises(ssi_models.InputError, match=message):
        building(**keys)


def test_softening_does_not_wrap_around_a_short_record():
    site, pulse = profile(soil(layer(20, 150), layer(None, 800))), 2 * np.sin(np.linspace(0, 2 * np.pi, 51))
    short, padded = (
        strain_compatible(
            site, ["seed_idriss_sand"], [Shaking(np.pad(pulse, (0, zeros)), 0.01, True)], 0.65, np.inf, 60, False
        ).strain
        for zeros in (0, 5000)
    )
    assert short == pytest.approx(padded, rel=0.01)


def test_floor_spectra_beyond_the_band_are_doubted_and_a_block_loads_its_soil():
    record = {"values": np.sin(np.arange(300) * 0.45), "dt": 0.005, "units": "m/s2"}
    with pytest.warns(ssi_models.StudyWarning) as caught:
        result = building(
            footing=circle(5, embedment=5),
            structure={"base": {"mass": 2e5}},
            records=[record],
            band_hz=6,
            accuracy=0.05,
        )
    assert any("floor spectra at periods up to" in str(each.message) for each in caught)
    assert result["peak_shear_on_soil_n"] == pytest.approx(2e5 * result["peak_base_acceleration_m_s2"].item(), rel=0.03)
