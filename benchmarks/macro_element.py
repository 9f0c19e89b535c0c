"""The macro-element's integrator beside OpenSeesPy, and 1,000 runs through `ssi run`."""

import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import openseespy.opensees as ops
from timing import cpu_seconds

from ssi_models._macro_element.response import at_step, respond
from ssi_models._macro_element.study.schema import MacroCase
from ssi_models._macro_element.system import System
from ssi_models._numerics.arrays import Reals
from ssi_models._records.synthetic import synthetic
from ssi_models._study.study import read_study
from ssi_models._workflow.shipped import examples

PGA, DURATION, DT = 8.0, 40, 0.01


def opensees(system: System, ground: Reals, substeps: int, in_one_call: bool) -> Reals:
    """The elastic system's rotation and sliding at the record's samples, or nothing if run `in_one_call`."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for node, height in enumerate((0.0, 0.0, system.height), 1):
        ops.node(node, 0.0, height)
    ops.node(4, 0.0, system.height)
    ops.fix(1, 1, 1, 1)
    ops.fix(4, 0, 1, 1)
    ops.mass(2, system.footing_mass, system.mass + system.footing_mass, system.inertia)
    ops.mass(4, system.mass, 0.0, 0.0)
    for tag, (spring, dashpot) in enumerate(zip(system.springs, system.dashpots, strict=True), 1):
        ops.uniaxialMaterial("Elastic", tag, spring, dashpot)
    ops.element("zeroLength", 1, 1, 2, "-mat", 3, 4, 2, "-dir", 1, 2, 3)
    ops.element("zeroLength", 2, 3, 4, "-mat", 1, "-dir", 1)
    ops.rigidLink("beam", 2, 3)
    ops.timeSeries("Path", 1, "-dt", DT, "-values", *ground)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.constraints("Transformation")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.algorithm("Linear", "-factorOnce")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    history = [(0.0, 0.0)]
    if in_one_call:
        ops.analyze(substeps * (len(ground) - 1), DT / substeps)
    for _ in range(0 if in_one_call else len(ground) - 1):
        ops.analyze(substeps, DT / substeps)
        history.append((-ops.nodeDisp(2, 3), ops.nodeDisp(2, 1)))
    return np.array(history)


def beside_opensees() -> None:
    case = read_study(examples()["pier"]).cases[0]
    assert isinstance(case, MacroCase)
    system, ground = case.system, PGA * synthetic(1, DURATION).acceleration
    still = np.zeros_like(ground)
    substeps = round(DT / respond(system, ground, still, DT, 0.005).step)
    elastic = at_step(replace(system, capacity=1e9), ground / 100, still, DT, substeps).history[:, 2:4]
    theirs = opensees(system, ground / 100, substeps, False)
    print(
        f"Elastic histories differ by {(np.abs(elastic - theirs) / np.abs(theirs).max(axis=0)).max():.1e} of the peak\n"
    )
    unit = cpu_seconds(lambda: opensees(system, ground, substeps, True), 5)
    print(f"| {substeps * (len(ground) - 1)} steps | ms | times faster |\n| --- | --- | --- |")
    print(f"| OpenSeesPy, elastic | {1e3 * unit:.0f} | 1 |")
    for name, work in {
        "ours, yielding": lambda: at_step(system, ground, still, DT, substeps),
        "the same, with the coarser runs that chose the step": lambda: respond(system, ground, still, DT, 0.005),
    }.items():
        seconds = cpu_seconds(work, 15)
        print(f"| {name} | {1e3 * seconds:.1f} | {unit / seconds:.0f} |")


def thousand_runs() -> None:
    study = examples()["pier_suite"].read_text(encoding="utf-8").split("records:\n")[0]
    study += f"records: [{{synthetic: {{seed: 1, duration: {DURATION}, count: 50}}}}]\n"
    study += "sweep: {pga: {start: 0.5, stop: 10, count: 20}}\n"
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "suite.yaml").write_text(study, encoding="utf-8")
        start = time.monotonic()
        command = [str(Path(sys.executable).with_name("ssi")), "run", "suite.yaml"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
    megabytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e3
    print(f"\n1,000 runs, all histories kept: {time.monotonic() - start:.0f} s, largest process {megabytes:.0f} MB")


if __name__ == "__main__":
    beside_opensees()
    thousand_runs()
