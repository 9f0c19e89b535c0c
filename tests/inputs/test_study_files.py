import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sites import STRATUM, circle, rectangle, solve

import ssi_models
from ssi_models import InputError
from ssi_models._study.study import read_study
from ssi_models._workflow.plan import all_tasks

STUDY = """\
model: foundation
soil:
  layers:
    - {thickness: 4, vs: 150, poisson: 0.35, density: 1800, damping: 0.04}
    - {vs: 500, poisson: 0.3, density: 2100, damping: 0.01}
foundations:
  - {shape: rectangle, length: 12, width: 6}
frequencies: {hz: [0, 5]}
"""
FOOTING = "shape: rectangle, length: 12, width: 6"


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "study.yaml").write_bytes(text.encode(encoding, "replace"))
        return read_study(tmp_path / "study.yaml")

    return read


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("poisson: 0.35", "poison: 0.35", "line 4: soil.layers.0.poison: unknown key. Did you mean `poisson`"),
        ("frequencies", "frequency", "line 8: frequency: unknown key. Did you mean `frequencies`"),
        ("model", "modle", "Did you mean `model`"),
        ("model: foundation", "model: foundations", "Did you mean `foundation`"),
        ("rectangle", "rectangel", "foundations.0.shape: .*Did you mean `rectangle`"),
        ("damping: 0.04", "damping: 5", "soil.layers.0.damping: .*percent"),
        ("density: 1800", "density: 1.8", "soil.layers.0.density: .*t/m³"),
        ("density: 1800", "density: 18", "kN/m³"),
        ("vs: 150", "vs: 0.15", "soil.layers.0.vs: .*km/s"),
        ("vs: 150", "shear_modulus: 40", "shear_modulus: .*MPa"),
        ("vs: 150", "vs: -150", "greater than 0"),
        ("vs: 150", "vs: .nan", "expected a number"),
        ("vs: 150", "vs: 1e999", "out of range"),
        ("vs: 150", "vs: false", "expected a number"),
        ("vs: 150", "vs: 150 m/s", "without a unit"),
        ("vs: 150", "vs: [120, 150]", "sweep"),
        ("vs: 150", "vs:150", "space after the colon"),
        ("vs: 150", "vs: 150, shear_modulus: 4e7", "not vs and shear_modulus together"),
        ("vs: 150", "vs: 150, vs: 160", "also on line 4"),
        ("poisson: 0.35", "poisson: 0,35", "decimal point"),
        ("poisson: 0.35", "poisson: 0.5", "0.499"),
        ("poisson: 0.35", "vp: 160", "soil.layers.0.vp: .*exceed"),
        (", damping: 0.04", "", "soil.layers.0.damping: this key is missing"),
        ("thickness: 4, ", "", "soil.layers.0.thickness: this key is missing"),
        ("{vs: 500", "{thickness: 3, vs: 500", "line 5.*base: rigid"),
        ("width: 6", "radius: 6", "foundations.0.width: this key is missing"),
        (FOOTING, "shape: polygon, vertices: [[0, 0], [2, 2], [2, 0], [0, 2]]", "crosses"),
        (FOOTING, "shape: polygon, vertices: [[0, 0], [1, 1], [2, 2]]", "one line"),
        ("[0, 5]", "[0, -5]", "frequencies.hz.1: .*at least 0"),
        ("[0, 5]", "[0, 5000]", "raise it with"),
        ("[0, 5]", "[0, 5], a0: [1]", "not hz and a0 together"),
        ("[0, 5]", "{start: 0, stop: 5, count: 3, spacing: log}", "frequencies.hz.spacing: .*above zero"),
        ("[0, 5]}", "[0, 5}", "line 8: this is not valid YAML"),
        ("damping: 0.01}", "damping: 0}\nmethod: fft", "method: fft needs a damping"),
        ("5]}", "5]}\nwaves: [{type: SH}]", "waves.0.angle: this key is missing"),
        ("5]}", "5]}\nwaves: [{type: SH, angle: 0}]", "90, which is vertical"),
        ("5]}", "5]}\nwaves: [{type: rayleigh}]", "Did you mean `Rayleigh`"),
        ("5]}", "5]}\nwaves: [{type: Love, angle: 3}]", "Remove this key"),
        ("5]}", "5]}\ninteraction: dobry_gazetas", "second footing"),
        ("5]}", "5]}\naccuracy: 1", "accuracy: .*0.005 is 0.5%"),
        ("5]}", "5]}\nmesh: {cells: [500, 500]}", "mesh.cells"),
        ("5]}", "5]}\nsweep: {soil.layers.7.vs: [1]}", "line 9: sweep.soil.layers.7.vs: .*0 to 1"),
        ("5]}", "5]}\nsweep: {soil.layers.0.vss: [99]}", "line 9: sweep.soil.layers.0.vss: .*Did you mean `vs`"),
        ("5]}", "5]}\nsweep: {soils.density: [99]}", "line 9: sweep.soils.density: .*Did you mean `soil`"),
        ("5]}", "5]}\nsweep: {soil.layers.0.vs: [99, -1]}", "line 9: sweep.soil.layers.0.vs: -1"),
        ("5]}", "5]}\nsweep: {soil.layers.0.vs: [99, 99.0]}", "twice"),
        ("5]}", "5]}\nsweep: {frequencies: [{hz: [1]}, {a0: [1]}]}", "cannot share a table"),
        ("5]}", "5]}\ntitle: &a [*a]", "nesting"),
    ],
)
def test_a_fault_is_named_with_its_place_and_cure(read, old, new, expected):
    with pytest.raises(InputError, match=expected) as caught:
        read(STUDY.replace(old, new, 1))
    assert "study.yaml" in str(caught.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_windows_saves_them(read, encoding):
    assert read(f"title: Fundação\n{STUDY}".replace("\n", "\r\n"), encoding).title == "Fundação"


def test_yaml_numbers_and_words_mean_what_they_say(read):
    study = read("title: no\n" + STUDY.replace("vs: 150", "shear_modulus: 405e5").replace("ness: 4", "ness: 010"))
    top = study.cases[0].soil.profile.top
    assert (study.title, top.thickness, top.vs) == ("no", 10, pytest.approx(150))


def test_youngs_modulus_with_vp(read):
    given = STUDY.replace("vs: 150, poisson: 0.35", "youngs_modulus: 1.08e8, vp: 300")
    top = read(given).cases[0].soil.profile.top
    assert (top.vs, top.poisson) == pytest.approx((150, 1 / 3))


def test_sweeping_an_aliased_layer_changes_only_that_one(read):
    text = STUDY.replace("- {thickness", "- &top {thickness").replace("    - {vs", "    - *top\n    - {vs")
    layers = read(text + "sweep: {soil.layers.0.vs: [99]}").cases[0].soil.profile.layers
    assert [layer.vs for layer in layers] == [99, 150, 500]


def test_a_key_without_effect_is_pointed_out(read):
    assert "soil.damping has no effect" in read(STUDY + "sweep: {soil.damping: [0.01, 0.02]}").warnings[0]


def test_stages_are_keyed_by_their_own_inputs(read):
    def new(text):
        before, after = all_tasks([read(STUDY)]), all_tasks([read(text)])
        return {stage: len(added) for stage in after if (added := after[stage].keys() - before[stage].keys())}

    assert new("title: Other\n" + STUDY.replace("6}", "6.0, name: raft}")) == {}
    assert new(STUDY.replace("vs: 150", "shear_modulus: 4.05e7").replace("[0, 5]", "[5, 0]")) == {}
    for footing in (STUDY + "contact: relaxed", STUDY + "accuracy: 0.001", STUDY.replace("12", "17")):
        assert new(footing) == {"flexibility": 1, "impedance": 1}
    assert new(STUDY + "sweep: {soil.layers.0.vs: [150, 160]}") == {"green": 1, "flexibility": 1, "impedance": 1}


def test_a_wave_is_only_a_motion_and_a_name_is_only_a_label(read):
    text = STUDY.replace(
        "freq", "  - {shape: circle, radius: 2, centre: [12, 0]}\nwaves: [{type: SH, angle: 30}]\nfreq"
    )
    before = all_tasks([read(text)])
    after = all_tasks([read(text.replace("30}", "45}").replace("radius", "name: tank, radius"))])
    assert [stage for stage in after if after[stage].keys() != before[stage].keys()] == ["motion"]
    assert len(after["green"]) == 1


def test_a_sweep_has_a_dimension_for_each_key():
    sweep = {"foundations.0.radius": np.array([2.0, 3.0]), "contact": ["relaxed"]}
    result = ssi_models.impedance(soil=STRATUM, foundations=[circle(1)], frequencies={"hz": [4]}, sweep=sweep)
    assert result["impedance"].dims == (*sweep, "frequency_hz", "row", "col")
    assert result["a0"].values.ravel() == pytest.approx(8 * np.pi * np.array([2, 3]) / 200)
    assert result["foundations.0.radius"].attrs["units"] == "m"
    assert result["impedance"].values[1, 0] == pytest.approx(solve(STRATUM, circle(3), [4], contact="relaxed")[0])


def test_sweeping_the_frequencies_leaves_gaps():
    sweep = {"frequencies.hz": [[1, 2], [2, 3]]}
    result = ssi_models.impedance(soil=STRATUM, foundations=[rectangle(2, 2)], frequencies={}, sweep=sweep)
    assert result["impedance"][..., 0, 0].notnull().values.tolist() == [[True, True, False], [False, True, True]]


@settings(max_examples=300)
@given(st.integers(0, len(STUDY)), st.integers(0, 12), st.text("{}[]:,-&*!#'\" \n\t.0123456789e~<?|é\0", max_size=5))
def test_no_edit_gives_a_traceback(read, start, length, text):
    try:
        study = read(STUDY[:start] + text + STUDY[start + length :])
    except InputError as error:
        assert "study.yaml" in str(error)
    else:
        assert all_tasks([study])["impedance"]
