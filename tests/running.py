"""Run the product as a user does."""

import subprocess
import sys
from pathlib import Path

BIN = Path(sys.executable).parent

STUDY = """\
title: A tank
model: foundation
soil: {file: soil.csv, poisson: 0.3}
foundations: [{shape: circle, radius: 3}]
frequencies: {hz: [2, 6]}
sweep: {foundations.0.radius: [3, 4]}
"""
SOIL = "thickness,vs,density,damping\n5,150,1800,0.04\n0,400,2000,0.02\n"


def write_study(folder, name="tank.yaml", text=STUDY):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "soil.csv").write_text(SOIL)
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def run(program, *arguments, cwd, status=0, **options):
    command = [BIN / program, *map(str, arguments)]
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done.stdout + done.stderr


def stamps(folder):
    return {path.relative_to(folder): path.stat().st_mtime_ns for path in folder.rglob("*") if path.is_file()}


def publish(study, root, pages=True):
    """The same jobs as Snakemake's, in this process. Returns the stages of the results that were computed."""
    from ssi_models._study.study import read_studies
    from ssi_models._workflow import jobs
    from ssi_models._workflow import publish as steps
    from ssi_models._workflow.plan import make_plan

    before = stamps(root / "cache")
    plan = make_plan(read_studies([study]), root, 2)
    actions = {
        "tables": steps.publish_tables,
        "figures": steps.publish_figures,
        "report": lambda folder, job: steps.publish_report(folder, job, root / ".ssi" / "copy.html"),
    }
    plan.freeze()
    for job in [job for job in plan.pending() if pages or job.rule not in ("figures", "report")]:
        actions.get(job.rule, jobs.compute)(plan.folder, job)
    return sorted(path.parent.name for path, stamp in stamps(root / "cache").items() if before.get(path) != stamp)
