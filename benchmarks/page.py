"""Fill a page with measurements: python benchmarks/page.py PAGE [SCRIPT ...]

Between `<!-- SCRIPT ARGUMENTS -->` and `<!-- end -->` stands what that script prints. Each has a process of its own,
so that its memory is its own too.
"""

import re
import subprocess
import sys
from pathlib import Path


def main() -> None:
    page, only = Path(sys.argv[1]), sys.argv[2:]
    for command in re.findall(r"<!-- (\w+\.py[^>]*) -->", page.read_text(encoding="utf-8")):
        script, *arguments = command.split()
        if only and script not in only:
            continue
        print(command, flush=True)
        done = subprocess.run(
            [sys.executable, Path(__file__).resolve().with_name(script), *arguments],
            cwd=page.parent,
            stdout=subprocess.PIPE,
            text=True,
            check=True,
        )
        if not done.stdout:  # it drew a figure, or lacks its data
            continue
        before, rest = page.read_text(encoding="utf-8").split(marker := f"<!-- {command} -->\n")
        page.write_text(f"{before}{marker}{done.stdout}{rest[rest.index('<!-- end -->') :]}", encoding="utf-8")


if __name__ == "__main__":
    main()
