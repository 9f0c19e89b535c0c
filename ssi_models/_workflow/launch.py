"""`ssi run`: plan, start Snakemake, and tell the user what happened."""

import errno
import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import Timeout

from ssi_models._study.case import Case
from ssi_models._study.storage import is_full
from ssi_models._study.study import Study
from ssi_models._workflow.folder import Folder, read_receipt
from ssi_models._workflow.plan import Plan, Wanted, make_plan
from ssi_models._workflow.progress import Progress
from ssi_models._workflow.shipped import DEFAULT_PROFILE, SNAKEFILE

_MOST_WARNINGS = 10
_LOG_LINES_SHOWN = 15
# Jobs run side by side, one to a core.
_ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL", "NUMBA")}


def run_studies(studies: list[Study[Case]], root: Path, cores: int, dry_run: bool, options: list[str]) -> int:
    """Return the exit status. `options` go to Snakemake."""
    wanted = Wanted(studies)
    plan = make_plan(wanted, root, cores)
    if dry_run and not options:
        _announce(plan, "Would run")
        return 0
    with alone_in(plan.folder):
        plan = make_plan(wanted, root, cores)  # the run that we waited for may have done some of it
        if not options or plan.pending():
            _announce(plan, "Would run" if dry_run else "To run")
        if plan.pending() or options:
            plan.freeze()
            status = _snakemake(plan, cores, options + ["--dry-run"] * dry_run)
            is_finished = all(plan.folder.receipt(job.rule, job.name).exists() for job in plan.reports)
            if status or not (is_finished or options):  # an option may well ask for less
                return _explain_failure(plan)
        _show_reports(plan)
    return 0


def _announce(plan: Plan, verb: str) -> None:
    work = ", ".join(f"{rule} {total}" for rule, total in Progress(plan).totals.items())
    print(f"{verb}: {work}." if work else "Nothing to be done: the results are up to date.", file=sys.stderr)


@contextmanager
def alone_in(folder: Folder) -> Iterator[None]:
    """One lock is ours. The other is Snakemake's, which may have outlived a killed `ssi run`."""
    ours, snakemakes = folder.lock("run"), folder.lock("workflow")
    for lock in (ours, snakemakes):
        try:
            lock.acquire(timeout=0)
        except Timeout:
            print(f"Waiting for another run in {folder.root} to end…", file=sys.stderr, flush=True)
            lock.acquire(poll_interval=0.5)
    snakemakes.release()
    try:
        yield
    finally:
        ours.release()


def _snakemake(plan: Plan, cores: int, options: list[str]) -> int:
    command = [sys.executable, "-P", "-m", "snakemake", "--snakefile", str(SNAKEFILE), "--cores", str(cores)]
    command += ["--workflow-profile", str(DEFAULT_PROFILE), *options]
    progress = Progress(plan)
    plan.folder.log.parent.mkdir(exist_ok=True)
    with plan.folder.log.open("wb") as log:
        process = subprocess.Popen(
            command, cwd=plan.folder.root, stdin=subprocess.DEVNULL, stderr=log, env=os.environ | _ONE_THREAD
        )
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        while True:
            try:
                status = process.wait(0.5)
            except subprocess.TimeoutExpired:
                progress.show()
            else:
                progress.show(final=True)
                return status
    finally:
        signal.signal(signal.SIGTERM, before)
        if process.poll() is None:
            process.terminate()
            process.wait()


def _explain_failure(plan: Plan) -> int:
    failures = [(job, found) for job in plan.jobs if (found := read_receipt(plan.folder.failure(job.name)))]
    if is_full(plan.folder.root) or any(os.strerror(errno.ENOSPC) in failure["cause"] for _, failure in failures):
        print(
            f"Error: the disk of {plan.folder.root} is full. Free some space, perhaps with `ssi cache --prune`, "
            f"and run this again. Finished results are kept.",
            file=sys.stderr,
        )
        return 1
    for job, failure in failures:
        print(f"Error in the {job.rule} stage: {failure['cause']}", file=sys.stderr)
    if not failures:
        lines = plan.folder.log.read_text(encoding="utf-8", errors="replace").splitlines()
        print("Snakemake stopped:", *lines[-_LOG_LINES_SHOWN:], sep="\n  ", file=sys.stderr)
    print(f"Finished results are kept. The full log is {plan.folder.log}", file=sys.stderr)
    return 2 if failures and all(failure["bad_input"] for _, failure in failures) else 1


def _show_reports(plan: Plan) -> None:
    for job in plan.reports:
        assert job.study is not None
        if receipt := read_receipt(plan.folder.receipt(job.rule, job.name)):
            show_warnings(job.study.name, receipt["warnings"])
            print(f"Report: {plan.folder.root / job.study.name / 'report.html'}")


def show_warnings(study: str, warnings: list[str]) -> None:
    for warning in warnings[:_MOST_WARNINGS]:
        print(f"Warning: {study}: {warning}", file=sys.stderr)
    if len(warnings) > _MOST_WARNINGS:
        print(f"Warning: {study}: the report lists {len(warnings) - _MOST_WARNINGS} more.", file=sys.stderr)
