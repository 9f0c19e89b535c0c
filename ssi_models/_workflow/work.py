"""What jobs will cost, from their tasks' own estimates."""

import math
from collections.abc import Iterable

from ssi_models._study.task import Task, Work

_STARTING_SECONDS = 60  # on a cluster: a cold file system, and compiling the solvers
_MARGIN = 4


def total(tasks: Iterable[Task]) -> Work:
    works = [task.work for task in tasks]
    memory = max((work.megabytes for work in works), default=0)
    return Work(sum(work.seconds for work in works), memory, sum(work.stored for work in works))


def resources(work: Work) -> dict[str, int]:
    """To ask of a scheduler: minutes, and MB."""
    return {
        "runtime": math.ceil(_MARGIN * (work.seconds + _STARTING_SECONDS) / 60),
        "mem_mb": math.ceil(500 + 1.5 * work.megabytes),
    }


def whole_study(tasks: dict[str, dict[str, Task]], cases: int, share: float) -> tuple[float, float, float]:
    """Seconds, and bytes of memory and of disk, from the tasks of one in `share` of the cases."""
    # A stage with a single task in the sample has it in common to all cases.
    works = [(total(own.values()), share if len(own) > 1 else 1) for own in tasks.values() if own]
    seconds = sum(3 + work.seconds * times for work, times in works) + 20 + 0.03 * cases
    disk = sum(work.stored * times for work, times in works) + 3e6 + 2e5 * cases
    return seconds, 1e6 * (250 + max(work.megabytes for work, _ in works)), disk


def size_in_words(size: float) -> str:
    return f"{size / 1e9:.1f} GB" if size >= 1e9 else f"{size / 1e6:.0f} MB" if size >= 1e7 else f"{size / 1e6:.1f} MB"


def time_in_words(seconds: float) -> str:
    for unit, length in (("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:.0f} {unit}"
    return f"{5 * math.ceil(seconds / 5)} s"
