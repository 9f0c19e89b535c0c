"""What a Snakemake job does: load its frozen work, do it, and write its receipt."""

import json
import pickle
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ssi_models._errors import InputError
from ssi_models._study.storage import open_result, write_result
from ssi_models._study.task import Task
from ssi_models._workflow.folder import Folder
from ssi_models._workflow.plan import Job

if TYPE_CHECKING:
    import xarray as xr


@contextmanager
def frozen_job(root: str, name: str, log: str) -> Iterator[tuple[Folder, Job]]:
    """Yield the job. If it fails, leave the traceback in its log and the cause where `ssi run` looks."""
    folder = Folder(Path(root))
    try:
        yield folder, pickle.loads(folder.work(name).read_bytes())
    except Exception as error:
        cause = str(error) if isinstance(error, InputError | OSError) else f"{type(error).__name__}: {error}"
        with suppress(OSError):
            Path(log).write_text(traceback.format_exc(), encoding="utf-8")
            failure = {"cause": cause, "bad_input": isinstance(error, InputError)}
            folder.failure(name).write_text(json.dumps(failure), encoding="utf-8")
        raise


def compute(folder: Folder, job: Job) -> None:
    """Store each task as it ends, so that a killed run loses little. A job that was done has been forced."""
    seconds = sum(_store(folder, task) for task in job.tasks if job.done or _stored(folder, task) is None)
    folder.write_receipt(
        folder.receipt(job.rule, job.name), [task.path(folder.root) for task in job.tasks], solving_s=seconds
    )


def fetch(folder: Folder, task: Task) -> "xr.Dataset":
    """A result whose file turns out to be damaged is computed again on the spot."""
    if (result := _stored(folder, task)) is None:
        _store(folder, task)
        return open_result(task.path(folder.root))
    return result


def _store(folder: Folder, task: Task) -> float:
    """Return the CPU time of the task itself."""
    needs, start = {name: fetch(folder, need) for name, need in task.needs.items()}, time.process_time()
    result, seconds = task.run(needs), time.process_time() - start
    inputs = task.inputs | {name: f"{need.stage}/{need.key}.nc" for name, need in task.needs.items()}
    result.attrs |= {"inputs": json.dumps(inputs, default=lambda large: large.checksum), "key": task.key}
    write_result(result, task.path(folder.root))
    return seconds


def _stored(folder: Folder, task: Task) -> "xr.Dataset | None":
    try:
        result = open_result(path) if (path := task.path(folder.root)).exists() else None
    except InputError:
        return None
    return result if result is not None and result.attrs.pop("key", None) == task.key else None
