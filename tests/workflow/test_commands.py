import os
import shutil
import signal
import subprocess
import sys
import time
import zipfile

import pytest
from running import BIN, edit, run, stamps, write_study
from sites import ROOT

from ssi_models._cli import main
from ssi_models._workflow.shipped import examples

GREEN = """\
model: green
soil: {file: soil.csv, poisson: 0.3}
frequencies: {hz: [3]}
distances: [2]
"""


def test_a_killed_run_is_finished_by_the_same_command(tmp_path):
    folder = tmp_path / "café {x} $HOME 'a'"
    study, out = write_study(folder, "tank {1} é;.yaml"), folder / "out {y}"
    command = ["run", study.name, "--out", out.name]
    process = subprocess.Popen([BIN / "ssi", *command], cwd=folder, start_new_session=True, stderr=subprocess.DEVNULL)
    while not list(out.glob("cache/flexibility/*.nc")):
        assert process.poll() is None
        time.sleep(0.02)
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    greens = stamps(out / "cache" / "green")

    # Two at once: one waits for the other.
    rival = subprocess.Popen([BIN / "ssi", *command], cwd=folder, stderr=subprocess.PIPE, text=True)
    said = run("ssi", *command, cwd=folder) + rival.communicate()[1]
    assert rival.returncode == 0
    assert said.count("Waiting for another run") == said.count("Nothing to be done") == 1, said
    assert "localrule" not in said
    assert "localrule impedance" in (out / "logs" / "snakemake.log").read_text()
    assert (out / study.stem / "report.html").exists()
    assert stamps(out / "cache" / "green") == greens

    results = stamps(out / study.stem)
    edit(study, "radius: [3, 4]", "radius: [3, -4]")
    assert "sweep.foundations.0.radius" in run("ssi", *command, cwd=folder, status=2)
    assert stamps(out / study.stem) == results


def test_plain_snakemake(tmp_path):
    for name in ("workflow", "config"):
        shutil.copytree(ROOT / name, tmp_path / name)
    shutil.copy(ROOT / "Snakefile", tmp_path)
    dag = run("snakemake", "--dag", cwd=tmp_path)
    assert all(rule in dag for rule in ("green", "flexibility", "impedance", "tables", "figures", "report"))
    assert not (tmp_path / "results").exists()

    study = write_study(tmp_path, "waves.yaml", GREEN)
    options = ["--cores", 2, "--config", "studies=waves.yaml"]
    assert "Report: results/waves/report.html" in run("snakemake", *options, cwd=tmp_path)
    assert "Nothing to be done" in run("snakemake", "--dry-run", *options, cwd=tmp_path)
    assert "Nothing to be done" in run("ssi", "run", study, cwd=tmp_path)
    run("snakemake", "--report", "all.html", *options, cwd=tmp_path)
    assert (tmp_path / "all.html").exists()

    before = stamps(tmp_path / "results" / "cache")
    run("ssi", "run", study, "--", "--forcerun", "green", cwd=tmp_path)
    assert stamps(tmp_path / "results" / "cache") != before
    edit(study, "distances", "distance")
    assert "Did you mean `distances`" in run("snakemake", *options, cwd=tmp_path, status=2)


def test_the_wheel_runs_a_study_outside_the_checkout(tmp_path):
    run("python", "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT, cwd=tmp_path)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path / "site")}}
    assert str(tmp_path) in run("python", "-c", "import ssi_models; print(ssi_models.__file__)", **options)
    run("ssi", "new", "point_force", "mine.yaml", **options)
    run("ssi", "run", "mine.yaml", **options)
    assert (tmp_path / "results" / "mine" / "figures" / "field.pdf").exists()


@pytest.mark.parametrize("name", examples())
def test_every_example_is_written_and_valid(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["new"]) == 0
    assert name in capsys.readouterr().out
    assert main(["new", name]) == main(["check", f"{name}.yaml"]) == main(["run", f"{name}.yaml", "--dry-run"]) == 0
    assert "Warning" not in capsys.readouterr().err
    assert main(["new", name]) == 2
    assert [path.name for path in tmp_path.iterdir() if path.name != "borehole.csv"] == [f"{name}.yaml"]


def test_a_missing_study_is_bad_input(capsys):
    assert main(["run", "nowhere.yaml"]) == 2
    assert "nowhere.yaml: there is no such file" in capsys.readouterr().err


def test_checking_loads_no_solver():
    script = "import sys; from ssi_models._cli import main; main(['check', 'config/raft.yaml']); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    assert not {"numba", "matplotlib", "xarray", "snakemake"} & set(loaded.stdout.split())
