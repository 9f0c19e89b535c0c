"""Uncertain sites through `ssi run` on two cores: python benchmarks/workflow.py [--light] [SITES ...]"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from timing import table

SSI = Path(sys.executable).with_name("ssi")


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float


def cost(*arguments: str, folder: Path) -> Cost:
    start = time.monotonic()
    process = subprocess.Popen([SSI, *arguments], cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"ssi {' '.join(arguments)} failed in {folder}")
    return Cost(time.monotonic() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1e3)


def row(sites: int, folder: Path, is_light: bool) -> str:
    cost("new", "uncertain", folder=folder)
    study, results = folder / "uncertain.yaml", folder / "results"
    text = study.read_text()
    if is_light:
        text = text.replace("stop: 20, count: 100", "stop: 2, count: 2").replace(
            "rectangle, length: 12, width: 6", "circle, radius: 4"
        )
    study.write_text(text.replace("count: 40", f"count: {sites}"))
    check = cost("check", study.name, folder=folder)
    first, again = (cost("run", study.name, "--cores", "2", folder=folder) for _ in range(2))
    receipts = [json.loads(path.read_text()) for path in results.glob(".ssi/*/*.json")]
    solving = sum(receipt.get("solving_s", 0) for receipt in receipts)
    disk = sum(path.stat().st_size for path in results.rglob("*") if path.is_file())
    page = (results / "uncertain" / "report.html").stat().st_size
    study.write_text(text.replace("count: 40", f"count: {sites + 10}"))
    added = subprocess.run(
        [SSI, "run", study.name, "--dry-run"], cwd=folder, capture_output=True, text=True, check=True
    )
    cells = [
        f"{first.wall:.0f}",
        f"{1 - solving / first.cpu:.0%}",
        f"{first.megabytes:.0f}",
        f"{disk / 1e6:.0f}",
        f"{page / 1e6:.1f}",
    ]
    cells += [f"{again.wall:.1f}", f"{check.wall:.1f}", added.stderr.split("flexibility ")[1].split(",")[0]]
    return f"| {sites} | {' | '.join(cells)} |"


def main() -> None:
    table(
        "sites",
        "seconds",
        "CPU outside the numerics",
        "largest process, MB",
        "disk, MB",
        "report, MB",
        "rerun, s",
        "`ssi check`, s",
        "solved for ten more",
    )
    for sites in [int(word) for word in sys.argv[1:] if word.isdecimal()] or [10, 1000]:
        with tempfile.TemporaryDirectory() as folder:
            print(row(sites, Path(folder), "--light" in sys.argv), flush=True)
    if "--light" not in sys.argv:
        print(f"\n`ssi --help` takes {cost('--help', folder=Path()).wall:.2f} s.")


if __name__ == "__main__":
    main()
