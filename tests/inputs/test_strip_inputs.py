import numpy as np
import pytest
from running import edit, publish
from sites import layer, soil

import ssi_models
from ssi_models._strip.study.load_file import load_table

SOIL = {"vs": 200, "poisson": 0.25, "density": 1800}
PUSH = {"dof": "ux", "amplitude": 1, "shape": "sin2", "duration": 0.04}
STUDY = {"soil": SOIL, "strip": {"width": 4}, "time": {"step": 0.005, "duration": 0.1}, "loads": [PUSH]}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"soil": soil(layer(3, 100, damping=0), layer(None, 200, damping=0))}, "soil: .*uniform.*model: foundation"),
        ({"soil": SOIL | {"damping": 0.02}}, "soil: .*not causal.*model: foundation"),
        ({"frequencies": {"hz": [0, 1]}}, "frequencies: .*no static stiffness.*model: foundation"),
        ({"frequencies": {"a0": [1000]}}, "limit is 64.*limits: .wavelengths: 319"),
        ({"waves": [{"type": "SH", "angle": 90}], "frequencies": {"hz": [1]}}, "waves.0.type: .*sh_wall"),
        ({"waves": [{"type": "P", "angle": 90}]}, "Waves need"),
        ({"loads": [PUSH, PUSH]}, "loads.1.name: two loads"),
        ({"loads": [PUSH | {"frequency_hz": 3}]}, "no use for this key"),
        ({"loads": [PUSH | {"shape": "harmonic"}]}, "loads.0.frequency_hz: this key is missing"),
        ({"loads": [PUSH | {"start": 1}]}, "begins after"),
        ({"loads": []}, "nothing to compute"),
        ({"time": None}, "time: this key is missing"),
        ({"time": {"step": 1e-7, "duration": 1}}, "10000000 steps"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(ssi_models.InputError, match=message):
        ssi_models.strip(**STUDY | change)


@pytest.mark.parametrize(
    "content",
    [
        b"0 0\n0.0125 1500\n0.05 0\n",
        b"Hammer test\r\ntime (ms);force (kN/m)\r\n0;0\r\n12,5;1,5\r\n\r\n50;0\r\n",
        "Zeit\tKraft\ns\tkN/m\n0\t0\n0.0125\t1.5\n0.05\t0\n".encode("utf-16"),
        b"\xef\xbb\xbftime_ms,force_kn_per_m,\n0,0,\n12.5,1.5,\n50,0,\n",
        b"load [MN/m],Time [s]\r0,0\r0.0015,0.0125\r0,0.05\r",
        "t (s),F （kN/m）\n０,０\n0.0125,1.5\n0.05,0\n".encode(),
        b"# time_s force_n_m\n0 0\n0.0125 1500\n0.05 0\n",
    ],
)
def test_load_files_as_people_save_them(content):
    assert load_table(content, "f.csv", None, False) == pytest.approx(np.array([[0, 0.0125, 0.05], [0, 1500, 0]]))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "fewer than two"),
        (b"0\n1\n0\n", "`dt`"),
        (b"t,F\nn/a,5\n0.1,1\n0.2,0\n", "line 2"),
        (b"0,0\n0.1,nan\n0.2,0\n", "line 2"),
        (b"0,0\n0.1,1e999\n0.2,0\n", "line 2"),
        (b"0,0\n0.2,1\n0.1,0\n", "line 3: the times must rise"),
        (b"0,0,1\n0.2,1,1\n", "3 columns"),
        (b"t,F (kN)\n0,0\n0.2,1\n", "each metre"),
        (b"t,F_kN\n0,0\n0.2,1\n", "each metre"),
        (b"t (min),F\n0,0\n0.2,1\n", "s or ms"),
    ],
)
def test_bad_load_files(content, message):
    with pytest.raises(ssi_models.InputError, match=f"f.csv.*{message}"):
        load_table(content, "f.csv", None, False)


def test_a_file_gives_the_history_of_its_shape(tmp_path):
    np.savetxt(tmp_path / "sine.txt", np.sin(np.linspace(0, np.pi, 201)) ** 2)
    (tmp_path / "block.txt").write_text("0 0\n0.01 0\n0.01 1\n0.03 1\n")
    loads = [
        PUSH,
        {"name": "sine", "dof": "ux", "file": tmp_path / "sine.txt", "dt": 0.0002},
        {"name": "rectangle", "dof": "ry", "shape": "rectangle", "amplitude": 2, "start": 0.01, "duration": 0.02},
        {"name": "block", "dof": "ry", "file": tmp_path / "block.txt", "amplitude": 2},
    ]
    history = ssi_models.strip(**STUDY | {"loads": loads})["history"].to_numpy()
    assert history[1::2] == pytest.approx(history[::2], abs=1e-4 * history.max())


def test_a_new_load_or_wave_solves_nothing_again(tmp_path):
    study = tmp_path / "strip.yaml"
    study.write_text(
        "model: strip\nsoil: {vs: 200, poisson: 0.25, density: 1800}\nstrip: {width: 4}\nfrequencies: {hz: [5]}\n"
        "time: {step: 0.005, duration: 0.1}\nwaves: [{type: P, angle: 60}]\n"
        "loads:\n- {dof: ux, amplitude: 1, shape: impulse}\n"
    )
    assert publish(study, tmp_path / "out") == ["impedance", "impedance", "motion", "response"]
    edit(study, "loads:\n", "loads:\n- {dof: ry, amplitude: 1, shape: rectangle}\n")
    edit(study, "angle: 60", "angle: 70")
    assert publish(study, tmp_path / "out") == ["motion", "response"]
