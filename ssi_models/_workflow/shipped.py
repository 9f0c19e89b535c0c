"""The Snakefile and the examples: inside the package once installed, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
_HOME = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parent

SNAKEFILE = _HOME / "Snakefile"
DEFAULT_PROFILE = _HOME / "workflow" / "profiles" / "default"
SLURM_PROFILE = DEFAULT_PROFILE.with_name("slurm")


def examples() -> dict[str, Path]:
    return {path.stem: path for path in sorted((_HOME / "config").glob("*.yaml")) if path.stem != "config"}
