import errno
import os
import pickle
import shutil

import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from running import STUDY, edit, publish, write_study
from scipy import stats

import ssi_models
from ssi_models._cli import main
from ssi_models._study import storage
from ssi_models._study.spread import _share
from ssi_models._study.study import read_studies, read_study
from ssi_models._study.sweep import read_axes
from ssi_models._workflow.plan import make_plan

SITES = """\
model: foundation
soil: {file: soil.csv, poisson: 0.3}
foundations: [{shape: circle, radius: 3}]
frequencies: {hz: [0, 4]}
sweep:
  samples:
    count: 30
    soil.layers.0.vs: {median: 150, log_std: 0.25}
    soil.layers.1.density: {uniform: [1990, 2010]}
"""
GREEN = {
    "soil": {"layers": [{"vs": 200, "poisson": 0.3, "density": 1800, "damping": 0.03}]},
    "frequencies": {"hz": [0]},
    "distances": [2],
}


def draws(**block):
    return read_axes({"samples": block})[0].members


def test_draws_follow_their_distributions():
    found = draws(
        count=4000,
        method="latin_hypercube",
        a={"uniform": [2, 5]},
        b={"mean": 3, "std": 2, "between": [1, 9]},
        c={"median": 150, "log_std": 0.2},
    )
    for name, truth in (
        ("a", stats.uniform(2, 3)),
        ("b", stats.truncnorm(-1, 3, 3, 2)),
        ("c", stats.lognorm(0.2, scale=150)),
    ):
        assert stats.kstest(found[name], truth.cdf).statistic < 3e-4
    assert abs(np.corrcoef(found["a"], found["c"])[0, 1]) < 0.05
    tied = draws(count=4000, correlation=0.7, a={"mean": 0, "std": 1}, b={"mean": 0, "std": 1})
    assert np.corrcoef(tied["a"], tied["b"])[0, 1] == pytest.approx(0.7, abs=0.03)


@given(st.integers(1, 50), st.integers(0, 2**40))
def test_a_latin_hypercube_has_one_draw_in_each_stratum(count, seed):
    found = draws(count=count, seed=seed, method="latin_hypercube", a={"uniform": [0, count]})
    assert np.sort(found["a"]) == pytest.approx(np.arange(count) + 0.5, abs=0.5001)


def test_values_that_vary_together_make_one_dimension():
    sweep = {
        "together": {"soil.layers.0.vs": [100, 200, 200], "soil.layers.0.density": [1500, 1500, 2000]},
        "distances.0": [1, 2],
    }
    result = ssi_models.green(**GREEN, sweep=sweep)["green"].sel(response="z", load="z").sum("distance_m")
    assert result.dims[:2] == ("variant", "distances.0")
    scaled = result * result["soil.layers.0.vs"] ** 2 * result["soil.layers.0.density"] * result["distances.0"]
    assert scaled.to_numpy() == pytest.approx(0.7 / (2 * np.pi * (1 + 0.06j)))


def test_the_share_of_variance_is_sobols_first_index():
    x, y, z = np.random.default_rng(0).uniform(size=(3, 5000))
    values = (2 * x + np.cos(2 * np.pi * y))[:, None]
    shares = [_share(values, (20 * each).astype(int)) for each in (x, y, z)]
    assert shares == pytest.approx([0.4, 0.6, 0], abs=0.02)


def test_uncertain_soil_is_reported_as_bands_and_grows_by_the_new_draws(tmp_path):
    study, out = write_study(tmp_path, "sites.yaml", SITES), tmp_path / "out"
    publish(study, out)
    stored = xr.load_dataset(out / "sites" / "impedance.nc")
    assert stored["soil.layers.0.vs"].dims == ("draw",)
    bands = pd.read_csv(out / "sites" / "tables" / "percentiles.csv").query("measure == 'Vertical, stiffness'")
    assert bands["p84"].to_numpy() == pytest.approx(
        stored["impedance_re"].sel(row="uz", col="uz").quantile(0.84, "draw").to_numpy(), rel=1e-6
    )
    shares = pd.read_csv(out / "sites" / "tables" / "sensitivity.csv").groupby("input").share_of_variance.mean()
    assert shares["soil.layers.0.vs"] > 0.5 > 0.2 > shares["soil.layers.1.density"]
    assert "Over the whole sweep" in (out / "sites" / "report.html").read_text()
    edit(study, "count: 30", "count: 32")
    assert publish(study, out, pages=False) == ["flexibility"] * 2 + ["green"] * 2 + ["impedance"] * 2


def test_a_large_study_makes_few_jobs_and_holds_few_cases(tmp_path):
    study = read_study(write_study(tmp_path, text=SITES.replace("count: 30", "count: 1500")))
    plan = make_plan([study], tmp_path / "out", 2)
    assert len(plan.jobs) < 20
    assert all(1 < each["runtime"] < 60 and 500 <= each["mem_mb"] < 2000 for each in plan.graph()["resources"].values())
    # The jobs read the cases again, from the files as they were.
    (tmp_path / "soil.csv").unlink()
    assert len(frozen := pickle.dumps(study)) < 2e6
    assert pickle.loads(frozen).cases[1400].soil.profile.top.vs == study.swept(1400)["soil.layers.0.vs"]


def test_check_samples_a_large_study_but_finds_its_extremes(tmp_path, capsys):
    study = write_study(tmp_path, text=SITES.replace("count: 30", "count: 20000"))
    assert main(["check", str(study)]) == 0
    assert "GB of disk" in capsys.readouterr().out
    edit(study, "median: 150, log_std: 0.25", "mean: 150, std: 40")
    assert main(["check", str(study)]) == 2
    assert "line 8: sweep.samples.soil.layers.0.vs" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("keys", "message", "limits"),
    [
        (
            {"frequencies": {"hz": {"start": 0, "stop": 1, "count": 10_001}}},
            "limits: {frequencies: 10001}",
            {"frequencies": 10_001},
        ),
        ({"sweep": {"distances.0": {"start": 1, "stop": 2, "count": 100_001}}}, "limits: {cases: 100001}", None),
        ({"soil": {"layers": [{"thickness": 1}] * 2001}}, "limits: {layers: 2001}", None),
        ({"frequencies": {"hz": [300]}, "distances": [2000]}, "limits: {wavelengths: 3000}", None),
        ({"sweep": {"together": {"distances.0": [1, 2], "method": ["fft"]}}}, "together.method: it has 1 values", None),
        ({"sweep": {"distances.0": [1], "together": {"distances.0": [2]}}}, "swept twice", None),
        ({"sweep": {"samples": {"count": 3}}}, "dotted keys such as", None),
        ({"sweep": {"samples": {"count": 3, "distances.0": {"mean": 1}}}}, "std: .mean. and .std. go together", None),
    ],
)
def test_limits_and_bad_sweeps(keys, message, limits):
    with pytest.raises(ssi_models.InputError, match=message.replace("{", r"\{")):
        ssi_models.green(**GREEN | keys)
    if limits:
        assert ssi_models.green(**GREEN | keys, limits=limits).sizes["frequency_hz"] == 10_001


@pytest.fixture
def ran(tmp_path):

    def run(study):
        publish(study, tmp_path / "out", pages=False)

    run(study := write_study(tmp_path))
    return study, tmp_path / "out", run


def test_pruning_keeps_what_current_studies_use(ran, capsys):
    study, out, run = ran
    edit(study, "[3, 4]", "[3]")
    assert main(["cache", "--out", str(out)]) == 0
    assert "2 results" in capsys.readouterr().out
    assert len(list(out.glob("cache/*/*.nc"))) == 5
    edit(study, "[3]", "[-3]")
    assert main(["cache", "--out", str(out), "--prune"]) == 2
    edit(study, "[-3]", "[3]")
    assert main(["cache", "--out", str(out), "--prune"]) == 0
    assert len(list(out.glob("cache/*/*.nc"))) == 3
    assert not any(job.tasks for job in make_plan(read_studies([study]), out, 1).pending())
    study.write_text(STUDY)
    run(study)
    study.unlink()
    assert main(["cache", "--out", str(out), "--prune"]) == 0
    assert not list(out.glob("cache/*/*.nc"))
    assert (out / "tank" / "impedance.nc").exists()
    assert main(["cache", "--out", str(out / "tank")]) == 2


@pytest.mark.parametrize("damage", ["a flipped bit", "another result"])
def test_damage_that_keeps_the_size_and_date_is_noticed(ran, damage):
    study, out, run = ran
    before = (table := out / "tank" / "tables" / "impedance.csv").read_text()
    first, second = out.glob("cache/impedance/*.nc")
    status, content = first.stat(), bytearray(first.read_bytes())
    content[content.index(ssi_models.open_result(first)["impedance"].values.real[1, 0, 0].tobytes()) + 6] ^= 1
    first.write_bytes(content if damage == "a flipped bit" else second.read_bytes())
    os.utime(first, ns=(status.st_atime_ns, status.st_mtime_ns))
    table.unlink()
    run(study)
    assert table.read_text() == before


def test_a_full_disk_is_named_and_leaves_no_file(tmp_path, monkeypatch):
    def fail(*_):
        raise RuntimeError("NetCDF: HDF error")

    monkeypatch.setattr(netCDF4, "Dataset", fail)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: shutil._ntuple_diskusage(9, 9, 0))
    with pytest.raises(OSError) as caught:
        storage.write_result(xr.Dataset(), tmp_path / "result.nc")
    assert caught.value.errno == errno.ENOSPC
    assert not list(tmp_path.iterdir())
