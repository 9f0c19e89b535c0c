"""Which study a folder of results belongs to, so that nothing of anyone else's is overwritten."""

import hashlib
import re
from pathlib import Path

from ssi_models._errors import InputError
from ssi_models._study.case import Case
from ssi_models._study.study import Study
from ssi_models._workflow.folder import Folder, read_receipt

GENERATOR = '<meta name="generator" content="ssi-models">'

_RESERVED = ("cache", "logs", "index.html")


def slug(study: Study[Case]) -> str:
    """The study's name in letters that are safe in wildcards and commands."""
    readable = re.sub(r"[^A-Za-z0-9]+", "_", study.name)[:40]
    return f"{readable}-{hashlib.sha256(study.name.encode(errors='replace')).hexdigest()[:8]}"


def check_names(studies: list[Study[Case]], folder: Folder) -> None:
    seen: dict[str, Study[Case]] = {}
    for study in studies:
        if study.name.casefold() in _RESERVED or study.name.startswith("."):
            raise InputError(f"{study.path}: the results folder uses the name “{study.name}” itself. Rename the file.")
        if (other := seen.setdefault(study.name.casefold(), study)) is not study:
            raise InputError(f"{study.path}: its results would overwrite those of {other.path}. Rename one of them.")
        for page in (folder.root / "index.html", folder.root / study.name / "report.html"):
            _check_ours(page)
        for path in folder.receipts("tables", slug(study)):
            owner = Path(read_receipt(path).get("source", ""))
            is_another = study.path and owner.is_file() and owner.read_bytes() != study.path.read_bytes()
            if is_another and (folder.root / study.name).exists():
                raise InputError(
                    f"{study.path}: {folder.root / study.name} holds the results of another study of that "
                    f"name, {owner}. Rename one of them, or choose another folder with --out."
                )


def _check_ours(page: Path) -> None:
    for parent in page.parents:
        if parent.exists() and not parent.is_dir():
            raise InputError(f"{parent}: this is a file, where results need a folder. Choose another with --out.")
    if page.exists() and not (page.is_file() and GENERATOR.encode() in page.read_bytes()[:2000]):
        raise InputError(f"{page}: we did not write this, and would overwrite it. Move it, or use another --out.")
