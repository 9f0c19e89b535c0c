import json
import shutil

import pandas as pd
import pytest
import xarray as xr
from running import STUDY, edit, publish, stamps, write_study
from sites import ROOT

import ssi_models
from ssi_models._study.storage import replacing

TABLE = "tank/tables/impedance.csv"


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    assert publish(write_study(folder), folder / "out") == ["flexibility"] * 2 + ["green"] + ["impedance"] * 2
    (folder / "tank.yaml").unlink()  # or its copies would count as other studies of that name
    return folder


@pytest.fixture
def study(first_run, tmp_path):
    shutil.copytree(first_run / "out", tmp_path / "out")
    return write_study(tmp_path)


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


def test_a_new_title_rewrites_only_the_pages(study, out):
    before = stamps(out)
    edit(study, "A tank", "<script>alert(1)</script> $x^$")
    shutil.rmtree(out / "cache")
    assert publish(study, out) == []
    changed = {
        path.name for path, stamp in stamps(out).items() if before.get(path) != stamp and ".ssi" not in path.parts
    }
    assert changed == {"report.html", "index.html"}
    for page in ("tank/report.html", "index.html"):
        text = (out / page).read_text()
        assert "&lt;script&gt;alert(1)" in text
        assert "<script>" not in text


def test_one_more_value_computes_one_point(study, out):
    edit(study, "[3, 4]", "[3, 3.5, 4]")
    assert publish(study, out, pages=False) == ["flexibility", "impedance"]
    assert len(pd.read_csv(out / TABLE)) == 3 * 2 * 36


def test_an_edited_soil_file_is_noticed_and_undone(study, out):
    before = (out / TABLE).read_text()
    edit(study.with_name("soil.csv"), "150", "170")
    assert "green" in publish(study, out, pages=False)
    assert (out / TABLE).read_text() != before
    edit(study.with_name("soil.csv"), "170", "150")
    assert publish(study, out, pages=False) == []
    assert (out / TABLE).read_text() == before


def test_studies_share_results_even_without_receipts(study, out):
    shutil.rmtree(out / ".ssi")
    assert publish(write_study(study.parent, "other.yaml", STUDY.replace("[3, 4]", "[4]")), out, pages=False) == []


def test_a_damaged_result_and_a_lost_table_come_back(study, out):
    before = (out / TABLE).read_text()
    damaged = next((out / "cache" / "impedance").iterdir())
    damaged.write_bytes(damaged.read_bytes()[:900])
    (out / TABLE).unlink()
    assert publish(study, out, pages=False) == ["impedance"]
    assert (out / TABLE).read_text() == before


def test_outdated_files_go_and_the_users_stay(study, out):
    (out / "tank" / "notes.txt").write_text("mine")
    study.write_text(STUDY + "mesh: {cells: [4, 4]}\n")
    publish(study, out)
    assert "flexible_stiffness" in ssi_models.open_result(out / "tank" / "flexibility.nc")
    assert "uniform mesh is up to" in (out / "tank" / "report.html").read_text()
    study.write_text(STUDY)
    publish(study, out, pages=False)
    assert not (out / "tank" / "flexibility.nc").exists()
    assert (out / "tank" / "notes.txt").exists()


def test_a_group_under_waves_is_published_with_gaps_where_a_wave_is_missing(tmp_path):
    text = """\
model: foundation
soil: {layers: [{thickness: 10, vs: 200, poisson: 0.3, density: 1800, damping: 0.05}], base: rigid}
foundations: [{shape: circle, radius: 1, name: "=a$1_$"}, {shape: rectangle, length: 2, width: 2, centre: [6, 0]}]
frequencies: {hz: [3, 8]}
waves: [{type: Love}, {type: P, angle: 40}]
sweep: {method: [wavenumber, thin_layer]}
"""
    assert {"motion", "interaction"} < set(publish(write_study(tmp_path, "pair.yaml", text), tmp_path / "out"))
    home = tmp_path / "out" / "pair"
    motion, factors = (pd.read_csv(home / "tables" / f"{name}.csv") for name in ("motion", "interaction"))
    assert list(motion) == ["method", "frequency_hz", "a0", "wave", "angle", "azimuth", "dof", "re", "im", "error"]
    assert motion.groupby("wave").frequency_hz.min().to_dict() == {"Love": 8, "P": 3}
    assert motion.dof[0] == "'=a$1_$.ux"
    assert len(factors.groupby(["sweep.method", "method", "source", "receiver"])) == 8
    assert "traps no Love wave at 3 Hz" in (home / "report.html").read_text()
    assert {"dispersion", "interaction", "motion_2"} < {path.stem for path in (home / "figures").iterdir()}


def test_a_wave_that_exists_at_no_frequency_leaves_empty_tables(tmp_path):
    text = """\
model: foundation
soil: {layers: [{thickness: 20, vs: 400}, {vs: 150}], poisson: 0.3, density: 1800, damping: 0.05}
foundations: [{shape: circle, radius: 1}]
frequencies: {hz: [30]}
waves: [{type: Rayleigh}]
"""
    publish(write_study(tmp_path, "crust.yaml", text), tmp_path / "out")
    assert pd.read_csv(tmp_path / "out" / "crust" / "tables" / "motion.csv").empty
    assert "traps no Rayleigh wave at 30 Hz" in (tmp_path / "out" / "crust" / "report.html").read_text()


def test_a_suite_with_a_failed_run_is_published(tmp_path):
    text = (
        (ROOT / "config" / "pier.yaml").read_text().split("records:\n")[0]
        + """\
records:
  - {synthetic: {seed: 1, duration: 3, count: 2}}
  - {values: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1], dt: 0.25, units: g, name: push}
sweep: {pga: [1, 5, 9]}
"""
    )
    study, out = write_study(tmp_path, "suite.yaml", text), tmp_path / "out"
    assert publish(study, out) == ["response"] * 9
    summary = pd.read_csv(out / "suite" / "tables" / "summary.csv")
    assert list(summary)[:5] == ["pga", "record", "pga_m_s2", "factor_of_safety", "settlement_m"]
    assert summary.status.tolist()[-2:] == ["ok", "overturned"]
    history = ssi_models.open_result(out / "suite" / "history.nc").sel(pga=5, record="synthetic 2")
    assert history["settlement"][-1] == pytest.approx(summary.settlement_m[4])
    page = (out / "suite" / "report.html").read_text()
    assert "push: at" in page
    assert "Synthetic motions" in page
    edit(study, "count: 2", "count: 3")
    assert publish(study, out, pages=False) == ["response"] * 3
    study.write_text(text + "histories: []\n")
    publish(study, out)
    assert not (out / "suite" / "history.nc").exists()


def test_nothing_of_anyone_elses_is_overwritten(study, out, tmp_path):
    edit(study, "[3, 4]", "[3]")
    publish(study, out)
    with pytest.raises(ssi_models.InputError, match="another study of that name"):
        publish(write_study(tmp_path / "elsewhere"), out)
    (tmp_path / "index.html").write_text("my site")
    with pytest.raises(ssi_models.InputError, match="would overwrite it"):
        publish(study, tmp_path)


def test_every_stored_file_describes_itself(first_run):
    paths = list(first_run.rglob("*.nc"))
    assert len(paths) > 5
    for path in paths:
        stored = xr.load_dataset(path)
        assert stored.attrs["format_version"] == 1
        assert "+i" in stored.attrs["time_convention"]
        assert json.loads(stored.attrs["inputs"])
        assert all(v.attrs["units"] and v.dtype.kind != "c" for v in stored.variables.values())


def test_csv_netcdf_and_python_agree(first_run):
    stored = ssi_models.open_result(first_run / "out" / "tank" / "impedance.nc")["impedance"]
    table = pd.read_csv(first_run / "out" / TABLE)
    assert list(table) == ["foundations.0.radius", "frequency_hz", "a0", "row", "col", "re", "im", "error"]
    assert (table.re + 1j * table.im).values == pytest.approx(stored.values.ravel(), rel=1e-9)
    direct = ssi_models.impedance(
        soil={"file": first_run / "soil.csv", "poisson": 0.3},
        foundations=[{"shape": "circle", "radius": 4}],
        frequencies={"hz": [2, 6]},
    )
    assert direct["impedance"].values == pytest.approx(stored.values[1], rel=1e-9, abs=1e-3)


def test_a_failed_write_keeps_the_old_file(tmp_path):
    (tmp_path / "table").write_text("old")
    with pytest.raises(OSError, match="full"), replacing(tmp_path / "table") as temporary:
        temporary.write_text("half")
        raise OSError("full")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_newer_format_is_refused(tmp_path):
    xr.Dataset(attrs={"format_version": 99}).to_netcdf(tmp_path / "future.nc")
    with pytest.raises(ssi_models.InputError, match="Upgrade"):
        ssi_models.open_result(tmp_path / "future.nc")
