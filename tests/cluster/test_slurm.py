import os
import subprocess
import time

import pytest
import xarray as xr
from running import BIN, STUDY, run, stamps, write_study

import ssi_models

pytestmark = pytest.mark.skipif(not os.environ.get("SSI_TEST_CLUSTER"), reason="run `make test-cluster`")


def queue(*options):
    return subprocess.run(
        ["squeue", "--noheader", *options], capture_output=True, text=True, check=True
    ).stdout.splitlines()


def test_a_cluster_gives_the_local_results_though_a_job_is_cancelled(tmp_path):
    text = STUDY.replace("[3, 4]", "{start: 3, stop: 5, count: 60}").replace(
        "[2, 6]", "{start: 0, stop: 20, count: 100}"
    )
    study = write_study(
        tmp_path,
        text=text.replace("shape: circle, radius", "shape: rectangle, length: 9, width").replace(".radius", ".width"),
    )
    run("ssi", "run", study, "--out", "local", cwd=tmp_path)

    results = tmp_path / "cluster" / "cache" / "flexibility"
    process = subprocess.Popen([BIN / "ssi", "run", study, "--out", "cluster", "--profile", "slurm"], cwd=tmp_path)
    while not list(results.glob("*.nc")):
        assert process.poll() is None
        time.sleep(0.05)
    finished = {path: stamp for path, stamp in stamps(results).items() if path.suffix == ".nc"}
    subprocess.run(["scancel", queue("--states=running", "--format=%i")[0]], check=True)
    assert process.wait(600) == 0

    jobs = [line.split() for line in queue("--states=all", "--format=%T %m %l")]
    assert sorted({state for state, _, _ in jobs}) == ["CANCELLED", "COMPLETED"]
    assert len({memory for _, memory, _ in jobs}) > 1
    assert all(limit != "UNLIMITED" for _, _, limit in jobs)
    assert finished.items() <= stamps(results).items()
    xr.testing.assert_allclose(
        *(ssi_models.open_result(tmp_path / out / "tank" / "impedance.nc") for out in ("local", "cluster")), rtol=1e-12
    )
