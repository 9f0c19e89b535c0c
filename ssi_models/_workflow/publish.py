"""The jobs that write a study's own folder: tables, figures and report."""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import xarray as xr

from ssi_models._study.case import Case
from ssi_models._study.results import TablesOf, case_tables, joined, one_case, result_warnings
from ssi_models._study.storage import open_result, replacing, write_result, write_text
from ssi_models._study.study import Study
from ssi_models._workflow.folder import Folder, read_receipt
from ssi_models._workflow.ownership import slug
from ssi_models._workflow.plan import Job

_MOST_EXPORTS = 100


def publish_tables(folder: Folder, job: Job) -> None:
    from ssi_models._report.csv_tables import write_csv

    with _publishing(folder, job) as (study, home, files, facts):
        cases = list(case_tables(study, lambda task: open_result(task.path(folder.root))))
        facts["warnings"] = [text for index, case in enumerate(cases) for text in result_warnings(study, index, case)]
        facts["source"] = str(study.source)
        for name in cases[0]:
            tables = [case[name] for case in cases]
            files.append(home / f"{name}.nc")
            write_result(joined(study, tables), files[-1])
            if name not in study.part("tables").WITHOUT_CSV:
                files.append(home / "tables" / f"{name}.csv")
                with replacing(files[-1]) as temporary:
                    write_csv(study, tables, temporary)
        for index in range(min(len(cases), _MOST_EXPORTS) if hasattr(study.part("tables"), "exports") else 0):
            for name, text in (
                study.part("tables").exports(study.cases[index], study.label(index), cases[index]).items()
            ):
                files.append(home / name.format(index + 1))
                write_text(files[-1], text)


def publish_figures(folder: Folder, job: Job) -> None:
    from ssi_models._report.style import house_style, save

    with _publishing(folder, job) as (study, home, files, facts), house_style():
        facts["captions"] = {}
        for name, caption, figure in study.part("figures").figures(study, _published(folder, study)):
            facts["captions"][name] = caption
            for kind in ("png", "pdf"):
                files.append(home / "figures" / f"{name}.{kind}")
                with replacing(files[-1]) as temporary:
                    save(figure, temporary, kind)


def publish_report(folder: Folder, job: Job, copy: Path) -> None:
    """Write the study's page, a copy for Snakemake's own report, and the index of all studies."""
    from ssi_models._report.pages import index_page, report_page

    with _publishing(folder, job) as (study, home, files, facts):
        tables, figures = (read_receipt(folder.receipts(rule, slug(study))[0]) for rule in ("tables", "figures"))
        facts["warnings"] = study.warnings + tables["warnings"]
        page = report_page(
            study,
            study.part("page").sections(study, _published(folder, study)),
            {name: (caption, home / "figures" / f"{name}.png") for name, caption in figures["captions"].items()},
            facts["warnings"],
            [name.split("/", 1)[1] for name in tables["files"]],
        )
        files += [home / "report.html", folder.root / "index.html"]
        write_text(files[0], page)
        write_text(copy, page)
        entry = {"name": study.name, "title": study.title, "model": study.cases[0].model}
        entry |= {"cases": str(len(study.cases)), "warnings": str(len(facts["warnings"]))}
        with folder.lock("index"):
            write_text(folder.receipt("index", slug(study)), json.dumps(entry))
            entries = [read_receipt(path) for path in folder.receipts("index")]
            listed = [e for e in entries if e and (folder.root / e["name"] / "report.html").exists()]
            write_text(files[1], index_page(listed))


def _published(folder: Folder, study: Study[Case]) -> TablesOf:
    """Figures and pages are made from the published tables, so they show what the user gets."""
    paths = [folder.root / name for name in read_receipt(folder.receipts("tables", slug(study))[0])["files"]]
    files = {path.stem: path for path in paths if path.suffix == ".nc"}
    load = cache(lambda name: open_result(files[name]))
    return cache(lambda case: _OnDemand(list(files), lambda name: one_case(study, load(name), case)))


class _OnDemand(Mapping[str, xr.Dataset]):
    """Some tables are too large to read unless they are drawn."""

    def __init__(self, names: list[str], load: Callable[[str], xr.Dataset]) -> None:
        self._names, self._load = names, cache(load)

    def __getitem__(self, name: str) -> xr.Dataset:
        return self._load(name)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


@contextmanager
def _publishing(folder: Folder, job: Job) -> Iterator[tuple[Study[Case], Path, list[Path], dict[str, Any]]]:
    """Void the earlier receipts before any file changes. Afterwards remove the files that only they list."""
    assert job.study is not None
    for path in folder.receipts(job.rule, slug(job.study)):
        path.replace(path.with_suffix(".void"))
    files: list[Path] = []
    facts: dict[str, Any] = {"key": job.key}
    yield job.study, folder.root / job.study.name, files, facts
    for path in (folder.state / job.rule).glob(f"{slug(job.study)}*.void"):
        for outdated in {folder.root / name for name in read_receipt(path).get("files", ())} - set(files):
            outdated.unlink(missing_ok=True)
        path.unlink()
        if path.stem != job.name:
            path.with_suffix(".html").unlink(missing_ok=True)
    folder.write_receipt(folder.receipt(job.rule, job.name), files, **facts)
