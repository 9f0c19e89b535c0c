"""Where things lie in a results folder, and the receipts that say a job's files are whole."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filelock import FileLock

from ssi_models._study.storage import write_text


@dataclass(frozen=True)
class Folder:
    root: Path

    @property
    def state(self) -> Path:
        return self.root / ".ssi"

    @property
    def frozen(self) -> Path:
        """The plan of the current or last run."""
        return self.state / "plan"

    @property
    def graph(self) -> Path:
        return self.frozen / "graph.json"

    @property
    def log(self) -> Path:
        return self.root / "logs" / "snakemake.log"

    def work(self, job: str) -> Path:
        return self.frozen / f"{job}.pickle"

    def failure(self, job: str) -> Path:
        return self.frozen / f"{job}.failure"

    def receipt(self, rule: str, job: str) -> Path:
        return self.state / rule / f"{job}.json"

    def receipts(self, rule: str, prefix: str = "") -> list[Path]:
        return sorted((self.state / rule).glob(f"{prefix}*.json"))

    def lock(self, name: str) -> FileLock:
        """The system releases it when its holder dies, however that happens."""
        self.state.mkdir(parents=True, exist_ok=True)
        return FileLock(self.state / f"{name}.lock", thread_local=False)

    def write_receipt(self, path: Path, files: list[Path], **facts: Any) -> None:
        stamps = {file.relative_to(self.root).as_posix(): _stamp(file) for file in files}
        write_text(path, json.dumps({"files": stamps, **facts}))

    def is_whole(self, receipt: dict[str, Any]) -> bool:
        """Users may annotate a CSV or a figure, so only netCDF files must be as they were written."""
        try:
            stamps = {name: _stamp(self.root / name) for name in receipt["files"]}
        except (OSError, KeyError):
            return False
        return all(stamp == receipt["files"][name] for name, stamp in stamps.items() if name.endswith(".nc"))

    def keep_whole_files(self, path: Path) -> None:
        """Strike from a receipt the files that are gone, so that it still vouches for the rest."""
        files = {
            name: stamp for name, stamp in read_receipt(path).get("files", {}).items() if (self.root / name).exists()
        }
        if files:
            write_text(path, json.dumps({"files": files}))
        else:
            path.unlink()


def _stamp(path: Path) -> list[int]:
    status = path.stat()
    return [status.st_size, status.st_mtime_ns // 1000]


def read_receipt(path: Path) -> dict[str, Any]:
    """Empty if it cannot be read."""
    try:
        return dict(json.loads(path.read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}
