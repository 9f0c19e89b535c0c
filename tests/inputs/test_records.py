import csv
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from running import edit
from sites import ROOT, SHARED, needs_shared

import ssi_models
from ssi_models import InputError
from ssi_models._cli import main
from ssi_models._study.study import read_study
from ssi_models._workflow.plan import all_tasks

G = 9.80665
SAMPLES = [0.0012, -0.0045, 0.25, -0.125]
AT2 = """\
PEER NGA STRONG MOTION DATABASE RECORD
Somewhere, 1/1/2000, Station, 090
ACCELERATION TIME SERIES IN UNITS OF G
NPTS=      4, DT=   .0100 SEC,
1.2E-03-4.5E-03  .2500E+00
 -.1250D+00
"""
KNET = (
    "Origin Time       2000/01/01\n" + "Lat.\n" * 9 + "Sampling Freq(Hz) 100Hz\nDuration Time(s)  0.04\nDir.  4\n"
    "Scale Factor      2000(gal)/8000\nMax. Acc. (gal)\nLast Correction\nMemo.\n   1000   1400    600   1000\n"
)
CSMIP = "".join(
    f"Corrected accelerogram\nChan  {number}: {name}\n    4 points of accel data equally spaced at  .010 sec, "
    f"in cm/sec2. (8f10.5)\n{'1000.00000-100.00000':20}{number:10.5f}   0.00000\n"
    "    4 points of veloc data\n   9.00000\n"
    for number, name in ((1, "360 Deg"), (2, " Up"), (3, " 90 Deg"))
)
ESM = (
    "EVENT_NAME: A\nSAMPLING_INTERVAL_S: 0.01\nNDATA: 2\nSTREAM: HNZ\nUNITS: m/s^2\nDATA_TYPE: ACCELERATION\n1.5\n-2\n"
)


def smc(title="2 CORRECTED ACCELEROGRAM", tilt=90):
    integers = np.full(48, -32768)
    integers[[12, 15, 16]] = tilt, 1, 2
    lines = [title, *"*" * 10, *("".join(f"{n:10}" for n in row) for row in integers.reshape(6, 8))]
    return "\n".join([*lines, *[f"{100:15.7E}" * 5] * 10, "| a comment", " 1.5000E+2-2.0000E+2"])


def geonet():
    header = [
        "Corrected accelerogram X GNS Science",
        *"-" * 8,
        "Number of points  2",
        "Corrected data at 0.010 sec",
        "",
    ]
    header += ["Component N10E", "Acceleration:  peak  12345.6 mm/s/s", *["0"] * 12]
    return "\n".join([*header, "-12345.6-10000.0", "     9.0     9.0"])


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        (tmp_path / "motion").write_bytes(text.encode(encoding))
        return ssi_models.read_record(tmp_path / "motion", **options)

    return read


def two_columns(header, mark=",", step=0.01, factor=1):
    return header + "".join(f"{step * index:g}{mark}{value * factor:.9g}\n" for index, value in enumerate(SAMPLES))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (AT2, {}),
        (AT2.replace("\n", "\r\n") + "*** End ***\n\x1a", {"dt": 0.01, "units": "g"}),
        (AT2.replace("NPTS=      4, DT=   .0100 SEC,", "4  0.0100  NPTS, DT"), {}),
        (AT2.replace("D+00", "E+00 0.0 0.0"), {}),
        (two_columns("# Time (s),Acceleration (g's)\n"), {}),
        (two_columns("time_ms\tacc_cm_s2\n", "\t", 10, 100 * G), {}),
        (two_columns("Time;Acc\n(s);(m/s²)\n", ";", factor=G).replace(".", ","), {}),
        (two_columns("t [s]  a [gal]\n", "  ", factor=100 * G), {}),
        (two_columns("4 0.01\n", " "), {"units": "g"}),
        (two_columns("", ",", 1), {"dt": 0.01, "units": "g"}),
        (two_columns("time,vel (cm/s),acc (g)\n", ",7,"), {}),
        (two_columns("time,a_g (m/s2)\n", factor=G), {}),
        (two_columns("time,acc_g [cm/s2]\n", factor=100 * G), {}),
        (two_columns("# PGA (g) = 0.25\n# Peak velocity 30 cm/s\n# units: cm/s2\ntime,acc\n", factor=100 * G), {}),
        (two_columns("", '","').replace(".", ",").replace("\n", '"\n"')[:-1], {"units": "g"}),
        (two_columns("", step=10), {"dt": 0.01, "units": "g"}),
        ("4\n" + "\n".join(map(str, SAMPLES)), {"dt": 0.01, "units": "g"}),
        ("4\n0.01\n" + "\n".join(map(str, SAMPLES)), {"units": "g"}),
        ("0 0.0012 0.01 -0.0045\n0.02 0.25 0.03 -0.125\n", {"units": "g"}),
        ("Time Increment (s) : 0.01\nNumber of Data : 4\nAcceleration series in g\n1.2E-3-4.5E-3 0.25\n-0.125", {}),
        (AT2.replace("NPTS=      4, DT=   .0100 SEC,", "DT= .01, NPTS= 4"), {}),
        ("# dt = 0.01, units: g\n" + "\n".join(map(str, SAMPLES)), {}),
        ("\n".join(map(str, SAMPLES)).replace(".", ","), {"dt": 0.01, "units": "g"}),
    ],
)
def test_one_motion_in_many_forms(read, text, options):
    record = read(text, **options)
    assert record["acceleration"].values == pytest.approx(G * np.array(SAMPLES))
    assert record.attrs["dt_s"] == 0.01


@pytest.mark.parametrize(
    ("text", "options", "channel", "expected"),
    [
        (KNET, {}, "NS2", [0, 1, -1, 0]),
        (CSMIP, {"channel": "up"}, "Up", [10, -1, 0.02, 0]),
        (CSMIP, {"channel": 3}, "90", [10, -1, 0.03, 0]),
        (ESM, {}, "HNZ", [1.5, -2]),
        (smc(), {}, "1", [1.5, -2]),
        (smc(tilt=180), {}, "up", [-1.5, 2]),
        (AT2.replace("090", "DWN"), {}, "DWN", -G * np.array(SAMPLES)),
        ("NS (gal),EW (gal)\n1,200\n-2,100\n0,50", {"dt": 0.01, "channel": "ew"}, "EW", [2, 1, 0.5]),
        (geonet(), {}, "N10E", [-12.3456, -10]),
    ],
)
def test_the_networks_formats(read, text, options, channel, expected):
    record = read(text, "utf-16", **options)
    assert record["acceleration"].values == pytest.approx(expected)
    assert (record.attrs["channel"], record.attrs["dt_s"]) == (channel, 0.01)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (AT2.replace("ACCELERATION", "VELOCITY").replace("OF G", "OF CM/S"), {}, "holds velocity"),
        (AT2.replace("OF G", "OF CM"), {}, "holds displacement"),
        (AT2.replace("  4,", "  9,"), {}, "announces 9 samples, but there are 4"),
        (AT2.replace(".2500E+00", "NaN"), {}, "line 5"),
        (AT2, {"dt": 0.02}, "step is 0.01 s, not 0.02"),
        (AT2, {"units": "gal"}, "another unit"),
        (ESM.replace("ACCELERATION", "ACCELERATION RESPONSE SPECTRUM"), {}, "a spectrum"),
        (smc("3 VELOCITY"), {}, "holds velocity"),
        (CSMIP, {}, "channels 360, Up, 90"),
        ("0.1\n0.2\n0.3\n", {}, "step in seconds with dt= and its unit with units="),
        ("120\n-300\n", {"dt": 0.01, "units": "g"}, "300 g, which no earthquake"),
        ("0.1\n0.2\n", {"dt": 100, "units": "g"}, "a rate"),
        ("0.1\n0.2\n", {"dt": 0.01, "units": "cm/s"}, "is unknown"),
        (two_columns("n,acc (g)\n", step=1), {}, "with dt="),
        (two_columns("time,velocity (cm/s)\n"), {"units": "g"}, "holds velocity"),
        (two_columns("time,disp\n"), {"units": "g"}, "holds displacement"),
        (two_columns("Period (s),Sa (g)\n"), {}, "a spectrum"),
        (two_columns("7 0.01\n", " "), {"units": "g"}, "announces 7 samples, but there are 4"),
        (two_columns("") + "0.09,0\n", {"units": "g"}, "not evenly rising times: see line 5"),
        ("0.1 0.3 -0.2\n0.0 0.1 0.2\n0.4 0.1 0.1\n", {"dt": 0.01, "units": "g"}, "one sample a line"),
        (two_columns("# Station: Gilroy_G\ntime,acc\n"), {}, "its unit with"),
        (two_columns("time,a_g\n"), {}, "its unit with"),
        (two_columns("time,Acc (g x 0.001)\n"), {}, "its unit with"),
        (two_columns("T (s),Sa (g)\n"), {}, "a spectrum"),
        ("# velocity (cm/s), PGA (g) 0.3\n0.1\n0.2\n", {"dt": 0.01, "units": "g"}, "holds velocity"),
        (AT2.replace("ACCELERATION TIME SERIES IN UNITS OF G", "VELOCITY IN CM/S"), {"units": "gal"}, "velocity"),
        ("Dear colleague,\n", {}, "no record that we know"),
    ],
)
def test_a_doubtful_record_is_refused(read, text, options, expected):
    with pytest.raises(InputError, match=f"motion: .*{expected}"):
        read(text, **options)


def test_long_records_in_awkward_layouts(read):
    motion = np.round(np.sin(0.2 * np.arange(500)), 4)
    layouts = {
        "wrapped": "\n".join(" ".join(map(str, row)) for row in motion.reshape(-1, 5)),
        "indexed": "\n".join(f"{i + 1} {i / 256:.6f} {value}" for i, value in enumerate(motion)),
        "rounded times": "\n".join(f"{i / 256:.3f} {value}" for i, value in enumerate(motion)),
    }
    for text in layouts.values():
        assert read(text, dt=1 / 256, units="m/s2")["acceleration"].values == pytest.approx(motion)
    with pytest.raises(InputError, match="announces 600 samples, but there are 500"):
        read("600\n" + "\n".join(map(str, motion)), dt=0.01, units="gal")


@settings(max_examples=400)
@given(
    st.sampled_from([AT2, KNET, CSMIP, ESM, smc(), geonet(), two_columns("t,acc (g)\n")]),
    st.floats(0, 1),
    st.integers(0, 40),
    st.text(",; \n.-+0e9{}", max_size=4),
)
def test_no_damage_gives_a_traceback(read, text, place, length, insert):
    start = int(place * len(text))
    try:
        assert np.isfinite(read(text[:start] + insert + text[start + length :], channel=1)["acceleration"]).all()
    except InputError as error:
        assert "motion: " in str(error)


@pytest.mark.filterwarnings("ignore")
def test_sac_and_miniseed(tmp_path):
    obspy = pytest.importorskip("obspy")
    obspy.Trace(np.array(SAMPLES, np.float32), {"delta": 0.01, "channel": "HNE"}).write(str(tmp_path / "a"), "SAC")
    assert ssi_models.read_record(tmp_path / "a", units="m/s2")["acceleration"].values == pytest.approx(SAMPLES)
    obspy.Trace(np.arange(99, dtype=np.int32), {"delta": 0.01}).write(str(tmp_path / "b"), "MSEED")
    with pytest.raises(InputError, match="StationXML"):
        ssi_models.read_record(tmp_path / "b", units="g")


def test_a_period_below_the_step_gives_the_peak_ground_acceleration():
    time = 0.05 * np.arange(201)
    result = ssi_models.response_spectrum(
        np.sin(2 * np.pi * time) * np.sin(np.pi * time / 10) ** 2, dt=0.05, periods=0.01
    )
    assert 0.99 <= result["pseudo_acceleration"].item() <= 1


def test_pseudo_and_true_acceleration_at_resonance():
    time = 0.002 * np.arange(30_000)
    result = ssi_models.response_spectrum(
        np.sin(2 * np.pi * time) * np.minimum(time / 40, 1), dt=0.002, periods=[1], damping=0.3
    )
    assert result.to_dataarray().values.ravel() == pytest.approx([1.6667 / (2 * np.pi) ** 2, 1.667, 1.944], rel=1e-3)


@pytest.fixture
def study(tmp_path):
    (tmp_path / "records").mkdir()
    (tmp_path / "records" / "a.AT2").write_text(AT2)
    (tmp_path / "three.V2").write_text(CSMIP)
    text = (ROOT / "config" / "pier.yaml").read_text().split("records:\n")[0]
    (tmp_path / "study.yaml").write_text(text + "records: [{file: records/*.AT2, pga: 3}]\n")
    return tmp_path / "study.yaml"


def test_a_new_record_in_a_pattern_is_the_only_new_work(study):
    before = all_tasks([read_study(study)])["response"]
    (study.parent / "records" / "a.AT2").rename(study.parent / "records" / "c.AT2")
    (study.parent / "records" / "b.AT2").write_text(AT2.replace(".2500", ".3500"))
    after = read_study(study)
    assert [(motion.name, round(motion.pga, 9)) for motion in after.cases[0].motions] == [("b", 3), ("c", 3)]
    assert len(all_tasks([after])["response"].keys() - before.keys()) == 1


def test_one_file_gives_both_components(study):
    edit(study, "records/*.AT2", "three.V2, vertical: three.V2")
    with pytest.raises(InputError, match=r"records\.0\.file: .*Choose with `channel`"):
        read_study(study)
    edit(study, "pga: 3", "channel: 90, scale: 0.5")
    motion = read_study(study).cases[0].motions[0]
    assert (motion.horizontal.channel, motion.vertical.channel, motion.pga) == ("90", "Up", 5)
    edit(study, "scale: 0.5", "vertical_channel: 360")
    assert "360 is horizontal" in read_study(study).warnings[0]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("*.AT2", "*.at3", "no file matches"),
        ("pga: 3", "pga: 300", "no earthquake reaches"),
        ("pga: 3", "pga: 3, scale: 2", "not pga and scale together"),
        ("pga: 3}", "pga: 3}, {file: records/a.AT2}", "two records are called a"),
        ("file: records/*.AT2, pga: 3", "synthetic: {seed: 1}", "Give `pga`"),
        ("3}]", "3}]\nhistories: [setlement]", "Did you mean `settlement`"),
        ("3}]", "3}]\nflow_rule: centered", "Did you mean `centred`"),
    ],
)
def test_faults_in_a_studys_records(study, old, new, expected):
    edit(study, old, new)
    with pytest.raises(InputError, match=expected):
        read_study(study)


def manifest():
    path = SHARED / "records" / "manifest.csv"
    return list(csv.DictReader(path.read_text().splitlines())) if path.exists() else []


@needs_shared
@pytest.mark.parametrize("row", manifest(), ids=lambda row: row["file"])
def test_real_records(row, capsys):
    command = ["record", str(SHARED / "records" / row["file"]), "--json"]
    if row["options"] or not row["pga_m_s2"]:
        assert main(command) == 2
        assert ("--units" if row["options"] else "displacement") in capsys.readouterr().err
    if row["pga_m_s2"]:
        assert main(command + row["options"].split()) == 0
        channels = json.loads(capsys.readouterr().out)
        assert [each["npts"] for each in channels] == list(map(int, row["npts"].split(";")))
        assert [each["pga_m_s2"] for each in channels] == pytest.approx(
            list(map(float, row["pga_m_s2"].split(";"))), 5e-4
        )
        assert {each["dt_s"] for each in channels} == {float(row["dt_s"])}
