from dataclasses import astuple

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sites import SHARED, needs_shared

from ssi_models import InputError
from ssi_models._study.study import build_study
from ssi_models._study.yaml_reader import Document

CLEAN = "thickness,vs,poisson,density,damping\n3.048,152.4,0.25,1800,0.04\n0,457.2,0.25,2000,0.01\n"
EXPECTED = [(3.048, 152.4, 0.25, 1800, 0.04), (None, 457.2, 0.25, 2000, 0.01)]


def study_of(path, sweep=None, **keys):
    data = {"model": "green", "soil": {"file": str(path), **keys}, "frequencies": {"hz": [1]}, "distances": [1]}
    return build_study(Document(data | {"sweep": sweep}))


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **keys):
        (tmp_path / "soil.csv").write_bytes(text.encode(encoding))
        return study_of(tmp_path / "soil.csv", **keys)

    return read


def assert_expected(study):
    layers = study.cases[0].soil.profile.layers
    assert np.array([astuple(layer) for layer in layers], float) == pytest.approx(
        np.array(EXPECTED, float), rel=1e-5, nan_ok=True
    )


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace(",", ";").replace(".", ",").upper(),
        CLEAN.replace(",", "\t").replace("\n", "\r\n"),
        CLEAN.replace(",", "   ").replace(".", ",").replace("\n", "\r"),
        "Borehole 7, north\n\n" + CLEAN.replace("\n0,", "\n,,,,\n,") + "Logged in May\n",
        "# " + CLEAN.replace("\n0,", "\n# 9,99,0.3,1800,0.1\n77,"),
        "H (ft),Vs [ft/s],ν,ρ (t/m³),Damping (%)\n10,500,0.25,1.8,4\n-,1500,0.25,2,1\n",
        "h (ft)  vs (km/s)  nu  rho (g/cm3)  D (%)\n10 0.1524 0.25 1.8 4\ninf 0.4572 0.25 2 1\n",
        "thickness_cm,vs_m_s,vp_m_s,unit_weight_kn_m3,qs\n304.8,152.4,263.9645,17.65197,12.5\n,457.2,791.8936,19.6133,50\n",
        "Soil,Top,Gmax,Poisson's ratio,Density,Damping\n,m,MPa,-,kg/m3,%\nsand,0,41.80637,0.25,1800,4\n"
        "gravel,3.048,418.0637,0.25,2000,1\n",
        "Thickness (m),Vs (m/s),Poisson's ratio (v),Density,Damping (%)\nm,m/s,-,kg/m3,%\n"
        "3.048,152.4,0.25,1800,4\n,457.2,0.25,2000,1\n",
        "ft,ft/s,,,\nThickness,Vs,Poisson,Density,Damping\n10,500,0.25,1800,0.04\n0,1500,0.25,2000,0.01\n",
        "Depth (ft),Vs,Poisson,Density,Damping\n0-10,152.4,0.25,1800,0.04\n10-,457.2,0.25,2000,0.01\n",
        "Depth,Vs,nu,rho,xi\n0,152.4,0.25,1800,0.04\n3.048,152.4,0.25,1800,0.04\n3.048,457.2,0.25,2000,0.01\n",
        "Layer No  Thickness  Vs  Poisson ratio  Mass density  Damping\n"
        "1 3.048 152.4 0.25 1800 0.04\n2 0 457.2 0.25 2000 0.01\n",
        "Name\tH\tVs\tnu\trho\txi\nLayer 1\t3.048\t152.4\t0.25\t1800\t0.04\nLayer 2\t\t457.2\t0.25\t2000\t0.01\n",
        "From (ft),To (ft),Vs,Poisson,Density,Damping\n0,10,152.4,0.25,1800,4%\n10,30,457.2,0.25,2000,1%\n",
    ],
)
def test_tables_as_people_write_them(read, text):
    assert_expected(read(text))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(read, encoding):
    assert_expected(read(CLEAN.replace("density", "density (kg/m³)"), encoding))


def test_columns_name_a_table_and_keys_fill_it(read):
    text = "10 152.4 7 1800 0.04\n0 457.2 8 2000 0.01\n"
    assert_expected(read(text, columns=["thickness (ft)", "vs", "ignore", "density", "damping"], poisson=0.25))


def test_columns_keep_the_units_of_a_header_in_another_language(read):
    text = "Dicke (ft);Tempo (ft/s);Dichte;Dämpfung (%)\n10;500;1800;4\n0;1500;2000;1\n"
    assert_expected(read(text, columns=["thickness", "vs", "density", "damping"], poisson=0.25))


@pytest.mark.parametrize("top", ["Dicke,Tempo\nft,ft/s", "Thickness_ft,Vsh_fps", "H,Vs\n(ft),(fps)"])
def test_columns_keep_units_however_they_are_stated(read, top):
    study = read(f"{top}\n10,500\n0,1500", columns=["thickness", "vs"], poisson=0.3, density=1800, damping=0)
    assert astuple(study.cases[0].soil.profile.top)[:2] == pytest.approx((3.048, 152.4))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("H,Vs,γsat (kN/m3)\n4,150,18\n0,300,20", "soil.density is used, not the column “γsat"),
        ("H,Vs,Density\n4,150,1700\n0,300,", "line 3 has no density"),
        ("H,Vs,Density\n4,150,\n0,300,", "“Density” is empty"),
        ("Layer,H,Vs\n#1,4,150\n2,3,180\n3,,760", "line 2 was not read"),
        ("Soil,H,Vs\nFill,4,150\nSand,3,180\nRock,,", "line 4 was not read"),
        ("H,Vs,Damping (%)\n4,150,0.05\n0,300,0.02", "fractions under a header"),
    ],
)
def test_what_is_passed_over_is_pointed_out(read, text, expected):
    assert expected in " ".join(read(text, poisson=0.3, density=1900, damping=0.03).warnings)


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Site 4"], [], CLEAN.split()[0].split(","), *EXPECTED]:
        book.active.append(row)
    book.active["E4"].number_format = "0%"
    book.save(tmp_path / "one.xlsx")
    assert_expected(study_of(tmp_path / "one.xlsx"))
    book.create_sheet("Notes").append(["text"])
    book.save(tmp_path / "two.xlsx")
    with pytest.raises(InputError, match="which sheet"):
        study_of(tmp_path / "two.xlsx")
    assert_expected(study_of(tmp_path / "two.xlsx", sheet="Sheet"))


def test_a_tables_layer_can_be_swept(read):
    study = read(CLEAN, sweep={"soil.layers.1.shear_modulus": [2e7, 8e7]})
    assert [case.soil.profile.layers[1].vs for case in study.cases] == pytest.approx([100, 200])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (CLEAN.replace("0.04", "4"), "line 2, damping: .*percent"),
        (CLEAN.replace("1800", "1.8"), "line 2, density: .*t/m³"),
        (CLEAN.replace("152.4", "fast"), "line 2: vs is “fast”"),
        (CLEAN.replace("152.4", ""), "line 2, layer: give one of vs"),
        (CLEAN.replace("1800", '"1,800"'), "thousands"),
        (CLEAN.replace("3.048", "3,048"), "line 2: the row has 6 cells"),
        (CLEAN.replace("\n0,", "\n").replace(",", " "), "line 3: the row has 4 cells"),
        (CLEAN.replace("vs", "vs (mph)"), "unknown unit"),
        (CLEAN.replace("poisson", "Vs"), "two columns give vs"),
        (CLEAN.replace("thickness", "depth"), "first depth is not zero"),
        (CLEAN.replace("damping", "notes"), "soil.damping"),
        (CLEAN.split("\n", 1)[1], "columns: "),
        (CLEAN + ",>760,,,\n", "line 4: vs is “>760”"),
        ("Soil,H,Vs\nFill,4,150\nPeat,~2,<80\nRock,,700", "line 3: thickness is “~2”"),
        ("Soil,H,Vs\nFill,4,150\nRock,18,500\n\nVs30,,314", "line 5: .*summary"),
        ("Top,Bottom,Vs,h\n0,4,150,0.05\n4,12,250,0.03", "line 2: the depth disagrees"),
        ("Top,Thickness,Vs\n4,8,250\n0,4,150", "line 2: the depth disagrees"),
        ("Top,Thickness,Vs\n0,4,150\n6,6,250", "line 3: the depth disagrees"),
        ("Units: ft and ft/s\n" + CLEAN, "mentions “ft”"),
        ("H (m),Vs\nft,m/s\n4,150\n0,300", "two different units"),
        (CLEAN + CLEAN, "line 4: a second table"),
        ("Borehole,H,Vs\nBH1,4,150\nBH2,4,160", "several profiles"),
        ('H,Vs\n"1,200",150\n0,300', "thousands"),
        (CLEAN.replace("3.048", "#DIV/0!"), "line 2: thickness is “#DIV/0!”"),
        ("", "no rows"),
        ("PK nonsense", "not a workbook"),
    ],
)
def test_a_doubtful_table_is_refused(read, text, expected):
    with pytest.raises(InputError, match=expected) as caught:
        read(text)
    assert "soil.csv" in str(caught.value)


def test_a_missing_table_suggests_its_neighbour(tmp_path):
    (tmp_path / "borehole.csv").touch()
    with pytest.raises(InputError, match=r"soil\.file: .*Did you mean borehole\.csv"):
        study_of(tmp_path / "borehol.csv")


@settings(max_examples=300)
@given(st.integers(0, len(CLEAN)), st.integers(0, 12), st.text(',;\t "#()%\n.019e-', max_size=5))
def test_no_edit_gives_a_traceback(read, start, length, text):
    try:
        assert read(CLEAN[:start] + text + CLEAN[start + length :]).cases[0].soil.profile.vs30 > 0
    except InputError as error:
        assert "soil.csv" in str(error)


@needs_shared
@pytest.mark.parametrize(
    ("name", "keys", "vs30"),
    [
        ("profile_FKSH14.txt", {"columns": ["thickness", "vs", "damping", "density", "ignore"], "poisson": 0.4}, 236.6),
        ("PRPC_DEEPSOIL_profile.xlsx", {"poisson": 0.4}, 196.3),
        ("PRPC_SW_Vs.xlsx", {"poisson": 0.4, "density": 1900, "damping": 0.03}, 196.3),
        ("site01.csv", {}, 313.0),
    ],
)
def test_real_profiles(name, keys, vs30):
    study = study_of(SHARED / "profiles" / name, **keys)
    assert study.cases[0].soil.profile.vs30 == pytest.approx(vs30, abs=0.05)
    assert ["negative" in warning for warning in study.warnings] == [True] * (name == "site01.csv")
