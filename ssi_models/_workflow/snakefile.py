"""All that the Snakefile knows about a run: which jobs there are, and what each needs."""

import json
import sys
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any

from filelock import Timeout

from ssi_models._errors import InputError
from ssi_models._study.task import STAGES
from ssi_models._workflow.folder import Folder, read_receipt

if TYPE_CHECKING:
    from ssi_models._workflow.plan import Plan


def inside_results() -> bool:
    """`ssi run` freezes a plan and starts Snakemake in the results folder."""
    return Folder(Path()).graph.exists() and not Path("Snakefile").exists()


class Run:
    stages = STAGES

    def __init__(self, config: dict[str, Any], is_main_process: bool, cores: int | None) -> None:
        self._folder = Folder(Path() if inside_results() else Path(str(config.get("out", "results"))))
        self._locks = ExitStack()
        self._plan: Plan | None = None
        if inside_results() or not is_main_process:
            self._graph = json.loads(self._folder.graph.read_text(encoding="utf-8"))
        else:
            self._plan = _plan(config.get("studies", []), self._folder, cores or 1)
            self._graph = self._plan.graph()

    @property
    def root(self) -> str:
        return str(self._folder.root)

    def receipt(self, rule: str, suffix: str = ".json") -> str:
        return self._folder.receipt(rule, "{job}").with_suffix(suffix).as_posix()

    def log(self, rule: str) -> str:
        return (self._folder.log.parent / rule / "{job}.log").as_posix()

    def needs(self, rule: str) -> Callable[[Any], list[str]]:
        return lambda wildcards: [
            self._folder.receipt(*need).as_posix() for need in self._graph["needs"][rule][wildcards.job]
        ]

    def resource(self, name: str) -> Callable[[Any, int], int]:
        return lambda wildcards, attempt: self._graph["resources"][wildcards.job][name] * 2 ** (attempt - 1)

    def is_light(self, rule: str) -> bool:
        return rule in self._graph["light"]

    def reports(self) -> list[str]:
        return [self._folder.receipt("report", job).as_posix() for job in self._graph["needs"]["report"]]

    def start(self) -> None:
        """Hold the folder until Snakemake ends. Dry runs never get here, and so change nothing."""
        if self._plan is None:
            self._locks.enter_context(self._folder.lock("workflow"))
            return
        try:
            for name in ("run", "workflow"):
                self._locks.enter_context(self._folder.lock(name).acquire(timeout=0))
        except Timeout:
            sys.exit(f"Another run is using {self.root}. Wait for it to end, or use --config out=FOLDER.")
        self._plan.freeze()

    def finish(self) -> None:
        for job in self._plan.reports if self._plan else ():
            assert job.study is not None
            for warning in read_receipt(self._folder.receipt("report", job.name)).get("warnings", ()):
                print(f"Warning: {job.study.name}: {warning}", file=sys.stderr)
            print(f"Report: {self._folder.root / job.study.name / 'report.html'}", file=sys.stderr)


def _plan(studies: Any, folder: Folder, cores: int) -> "Plan":
    from ssi_models._study.study import read_studies
    from ssi_models._workflow.plan import make_plan

    paths = [Path(str(path)) for path in (studies if isinstance(studies, list) else [studies])]
    try:
        return make_plan(read_studies(paths), folder.root, cores)
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
