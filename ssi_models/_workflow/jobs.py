"""What a Snakemake job does: load its frozen work, do it, and write its receipt."""

import json
import pickle
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ssi_models._errors import InputError
from ssi_models._study.storage import open_result, write_result
from ssi_models._workflow.folder import Folder
from ssi_models._workflow.plan import Job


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
    for task in job.tasks:
        path = task.path(folder.root)
        if job.done or not _is_readable(path):
            result = task.run({name: open_result(need.path(folder.root)) for name, need in task.needs.items()})
            inputs = task.inputs | {name: f"{need.stage}/{need.key}.nc" for name, need in task.needs.items()}
            write_result(result.assign_attrs(inputs=json.dumps(inputs, default=lambda large: large.checksum)), path)
    folder.write_receipt(folder.receipt(job.rule, job.name), [task.path(folder.root) for task in job.tasks])


def _is_readable(path: Path) -> bool:
    try:
        open_result(path)
    except (InputError, FileNotFoundError):
        return False
    return True
