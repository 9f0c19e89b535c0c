"""A line that says how far a run is, read off the files that its jobs have finished."""

import sys
import time
from pathlib import Path

from ssi_models._workflow.plan import Plan

_SECONDS_BETWEEN_LINES = (2.0, 20.0)  # in a log: the least, and the most


class Progress:
    def __init__(self, plan: Plan) -> None:
        # A job stores its results in order, so only the next one of each need be looked for.
        self._awaited: dict[str, list[list[Path]]] = {}
        for job in plan.pending():
            files = [task.path(plan.folder.root) for task in job.tasks] or [plan.folder.receipt(job.rule, job.name)]
            if missing := [file for file in reversed(files) if not file.exists()]:
                self._awaited.setdefault(job.rule, []).append(missing)
        self.totals = {rule: self._left(rule) for rule in self._awaited}
        self._start = self._printed = time.monotonic()
        self._line = ""

    def _left(self, rule: str) -> int:
        for files in self._awaited[rule]:
            while files and files[-1].exists():
                files.pop()
        return sum(map(len, self._awaited[rule]))

    def show(self, final: bool = False) -> None:
        line = "  ".join(f"{rule} {total - self._left(rule)}/{total}" for rule, total in self.totals.items())
        now = time.monotonic()
        stamped = f"[{now - self._start:4.0f} s] {line}"
        if not line:
            return
        if sys.stderr.isatty():
            print(f"\r{stamped}", end="\n" if final else "", file=sys.stderr, flush=True)
        elif now - self._printed >= _SECONDS_BETWEEN_LINES[line == self._line] or (final and line != self._line):
            print(stamped, file=sys.stderr, flush=True)
            self._line, self._printed = line, now
