"""From studies and the state of a results folder to jobs. Planning writes nothing.

Starting a job costs more than most tasks, so a job computes a batch of them. Its Snakemake output is a
receipt. A batch keeps its receipt for good, and tasks that no receipt covers form new batches.
"""

import json
import math
import pickle
import shutil
from dataclasses import dataclass, field
from itertools import count, groupby
from operator import itemgetter
from pathlib import Path
from typing import Any

import numpy as np

from ssi_models._study.case import Case
from ssi_models._study.storage import UNFINISHED, write_text
from ssi_models._study.study import Study
from ssi_models._study.task import STAGES, Task, code_digest, digest
from ssi_models._workflow.folder import Folder, read_receipt
from ssi_models._workflow.ownership import check_names, slug
from ssi_models._workflow.work import resources, total

PUBLISHING = ("tables", "figures", "report")

# Estimated seconds. A job takes about three to start, so a shorter one is not worth splitting off.
_SHORTEST_JOB, _LONGEST_JOB = 2, 120
_LIGHT_STAGES, _LIGHT_SECONDS = ("impedance", "motion", "interaction"), 30


@dataclass(eq=False)
class Job:
    rule: str
    name: str
    done: bool
    needs: list["Job"] = field(default_factory=list)
    tasks: list[Task] = field(default_factory=list)
    study: Study[Case] | None = None
    key: str = ""


@dataclass
class Plan:
    folder: Folder
    jobs: list[Job]

    @property
    def reports(self) -> list[Job]:
        return [job for job in self.jobs if job.rule == "report"]

    def pending(self) -> list[Job]:
        """What must run. A lost result is recomputed only if something that must run needs it."""
        wanted = {job for job in self.reports if not job.done}
        for job in reversed(self.jobs):
            if job in wanted:
                wanted.update(need for need in job.needs if not need.done)
        return [job for job in self.jobs if job in wanted]

    def graph(self) -> dict[str, Any]:
        """For each rule and job, the rules and jobs that it needs; each job's resources; and the rules not
        worth a queue.
        """
        needs: dict[str, dict[str, list[list[str]]]] = {rule: {} for rule in STAGES + PUBLISHING}
        for job in self.jobs:
            needs[job.rule][job.name] = [[need.rule, need.name] for need in job.needs]
        works = {job: total(job.tasks) for job in self.jobs}
        seconds = {
            rule: sum(works[job].seconds for job in self.pending() if job.rule == rule) for rule in _LIGHT_STAGES
        }
        light = [rule for rule in _LIGHT_STAGES if seconds[rule] < _LIGHT_SECONDS]
        return {"needs": needs, "resources": {job.name: resources(work) for job, work in works.items()}, "light": light}

    def freeze(self) -> None:
        """Store the jobs, so that editing a study cannot disturb this run. Call it under the folder's locks."""
        folder = self.folder
        shutil.rmtree(folder.frozen, ignore_errors=True)
        folder.frozen.mkdir(parents=True, exist_ok=True)
        places = [folder.root / job.study.name for job in self.reports if job.study] + [folder.root / "cache"]
        for leftover in [path for place in places for path in place.rglob(UNFINISHED)]:
            leftover.unlink(missing_ok=True)
        for study in [job.study for job in self.reports if job.study]:
            write_text(folder.receipt("studies", slug(study)), json.dumps({"source": str(study.source)}))
        for job in self.jobs:
            alone = Job(job.rule, job.name, job.done, [], job.tasks, job.study, job.key)
            folder.work(job.name).write_bytes(pickle.dumps(alone))
        write_text(folder.graph, json.dumps(self.graph()))


def all_tasks(studies: list[Study[Case]]) -> dict[str, dict[str, Task]]:
    """The distinct tasks, by stage and key."""
    return Wanted(studies).tasks


class Wanted:
    """The tasks of the studies' checked cases, and for each study the keys of those that its tables read."""

    def __init__(self, studies: list[Study[Case]]) -> None:
        self.studies = studies
        self.tasks: dict[str, dict[str, Task]] = {stage: {} for stage in STAGES}
        self.results = [
            [self._add(task).key for case in study.checked for task in study.cases[case].tasks().values()]
            for study in studies
        ]

    def _add(self, task: Task) -> Task:
        if task.key not in self.tasks[task.stage]:
            task.needs.update({name: self._add(need) for name, need in task.needs.items()})
        return self.tasks[task.stage].setdefault(task.key, task)


def make_plan(studies: list[Study[Case]] | Wanted, root: Path, cores: int) -> Plan:
    folder, wanted = Folder(root), studies if isinstance(studies, Wanted) else Wanted(studies)
    check_names(wanted.studies, folder)
    jobs: list[Job] = []
    job_of: dict[str, Job] = {}
    for stage, tasks in wanted.tasks.items():
        for job in _batches(folder, stage, tasks, cores):
            job.needs = list(dict.fromkeys(job_of[need.key] for task in job.tasks for need in task.needs.values()))
            job_of |= {task.key: job for task in job.tasks}
            jobs.append(job)
    for study, results in zip(wanted.studies, wanted.results, strict=True):
        jobs += _publishing(folder, study, results, job_of)
    return Plan(folder, jobs)


def _batches(folder: Folder, stage: str, tasks: dict[str, Task], cores: int) -> list[Job]:
    jobs, left = [], dict(tasks)
    for path in folder.receipts(stage) if tasks else ():
        receipt = read_receipt(path)
        keys = [key for name in receipt.get("files", ()) if (key := Path(name).stem) in left]
        if keys and folder.is_whole(receipt):
            jobs.append(Job(stage, path.stem, True, tasks=[left.pop(key) for key in keys]))
    # Tasks that need nothing would otherwise wait for what their batch's others need.
    for new in ([task for task in left.values() if bool(task.needs) == waits] for waits in (False, True)):
        for batch in _equal_shares(new, cores):
            jobs.append(
                Job(stage, _unused_name(folder, stage, digest([task.key for task in batch])), False, tasks=batch)
            )
    return jobs


def _equal_shares(tasks: list[Task], cores: int) -> list[list[Task]]:
    ends = np.cumsum([0, *(task.work.seconds for task in tasks)])
    batches = cores * math.ceil(ends[-1] / _LONGEST_JOB / cores) if ends[-1] > cores * _SHORTEST_JOB else 1
    batch_of = ((ends[1:] + ends[:-1]) / 2 * batches // max(ends[-1], 1e-9)).tolist()
    return [[task for _, task in members] for _, members in groupby(zip(batch_of, tasks, strict=True), itemgetter(0))]


def _publishing(folder: Folder, study: Study[Case], results: list[str], job_of: dict[str, Job]) -> list[Job]:
    """A study's files have fixed names, so only the receipt of their last writer stands."""
    numbers = digest([json.dumps(study.inputs), study.checksums, results, code_digest("**/*.py", "**/*.txt")])
    page = digest([numbers, study.text, code_digest("_report/templates/*")])
    needs = list(dict.fromkeys(job_of[key] for key in results))
    jobs: list[Job] = []
    for rule, key in zip(PUBLISHING, (numbers, numbers, page), strict=True):
        receipts = {path.stem: read_receipt(path) for path in folder.receipts(rule, slug(study))}
        current = [name for name, receipt in receipts.items() if receipt.get("key") == key and folder.is_whole(receipt)]
        done = bool(current) and all(job.done for job in jobs)
        name = current[0] if done else _unused_name(folder, rule, f"{slug(study)}-{rule}-{key[:8]}")
        jobs.append(Job(rule, name, done, jobs.copy() or needs, study=study, key=key))
    return jobs


def _unused_name(folder: Folder, rule: str, stem: str) -> str:
    """A stale receipt may bear the obvious name, and Snakemake would take it for done."""
    names = (f"{stem}-{attempt}" if attempt else stem for attempt in count())
    return next(name for name in names if not folder.receipt(rule, name).exists())
