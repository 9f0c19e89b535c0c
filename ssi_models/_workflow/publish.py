"""The jobs that write a study's own folder: tables, figures and report."""

import json
import sys
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import cache, lru_cache, partial
from itertools import chain
from multiprocessing import get_context
from pathlib import Path
from typing import TYPE_CHECKING, Any

import xarray as xr

from ssi_models._report.csv_tables import csv_text
from ssi_models._study.case import Case
from ssi_models._study.results import Tables, TablesOf, case_tables, one_case, provenance, result_warnings
from ssi_models._study.spread import Spread, is_summarised
from ssi_models._study.storage import open_result, replacing, write_result, write_text
from ssi_models._study.study import Study
from ssi_models._workflow.folder import Folder, read_receipt
from ssi_models._workflow.jobs import fetch
from ssi_models._workflow.ownership import slug
from ssi_models._workflow.plan import Job
from ssi_models._workflow.table_files import TableFiles

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_EXPORTS = 100
_CASES_KEPT = 50


def publish_tables(folder: Folder, job: Job) -> None:
    with _publishing(folder, job) as (study, home, files, facts), ExitStack() as stack:
        model, spread = study.part("tables"), Spread(study) if is_summarised(study) else None
        writers: dict[str, TableFiles] = {}
        warnings: list[str] = []
        for number, tables in enumerate(case_tables(study, partial(fetch, folder))):
            case = study.cases[number]
            warnings += result_warnings(study, number, tables)
            for name, table in tables.items():
                if name not in writers:
                    csv = None if name in model.WITHOUT_CSV else home / "tables" / f"{name}.csv"
                    writers[name] = TableFiles(study, home / f"{name}.nc", csv, stack)
                writers[name].add(number, case, table)
            if spread:
                spread.add(number, model.measures(case, tables))
            if number < _MOST_EXPORTS and hasattr(model, "exports"):
                for name, text in model.exports(case, study.label(number), tables).items():
                    files.append(home / name.format(number + 1))
                    write_text(files[-1], text)
        for writer in writers.values():
            writer.finish()
            files += writer.paths
        for name, table in spread.tables().items() if spread else ():
            files += [home / f"{name}.nc", home / "tables" / f"{name}.csv"]
            write_result(table.assign_attrs(provenance(study)), files[-2])
            write_text(files[-1], csv_text(table, {}, [], True))
        facts |= {"warnings": warnings, "source": str(study.source)}


def publish_figures(folder: Folder, job: Job, cores: int = 1) -> None:
    from ssi_models._report.spread import spread_figures
    from ssi_models._report.style import house_style

    with _publishing(folder, job) as (study, home, files, facts), house_style(), ExitStack() as stack:
        # Rendering takes most of the time. Forked workers have the style and the modules already.
        can_fork = cores > 1 and sys.platform == "linux"
        pool = stack.enter_context(ProcessPoolExecutor(cores, get_context("fork"))) if can_fork else None
        facts["captions"], rendering = {}, []
        overall = spread_figures(_overall(home)) if is_summarised(study) else ()
        for name, caption, figure in chain(overall, study.part("figures").figures(study, _published(folder, study))):
            facts["captions"][name] = caption
            files += [home / "figures" / f"{name}.{kind}" for kind in ("png", "pdf")]
            if pool:
                rendering.append(pool.submit(_render, figure, files[-2:]))
            else:
                _render(figure, files[-2:])
        for each in rendering:
            each.result()


def _render(figure: "Figure", paths: list[Path]) -> None:
    from ssi_models._report.style import save

    for path in paths:
        with replacing(path) as temporary:
            save(figure, temporary, path.suffix[1:])


def publish_report(folder: Folder, job: Job, copy: Path) -> None:
    """Write the study's page, a copy for Snakemake's own report, and the index of all studies."""
    from ssi_models._report.pages import index_page, report_page
    from ssi_models._report.spread import spread_section

    with _publishing(folder, job) as (study, home, files, facts):
        tables, figures = (read_receipt(folder.receipts(rule, slug(study))[0]) for rule in ("tables", "figures"))
        facts["warnings"] = study.warnings + tables["warnings"]
        overall = [spread_section(_overall(home))] if is_summarised(study) else []
        page = report_page(
            study,
            overall + study.part("page").sections(study, _published(folder, study)),
            {name: (caption, home / "figures" / f"{name}.png") for name, caption in figures["captions"].items()},
            facts["warnings"],
            [name.split("/", 1)[1] for name in tables["files"] if name.endswith((".nc", ".csv"))],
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
    return lru_cache(_CASES_KEPT)(lambda case: _OnDemand(list(files), lambda name: one_case(study, files[name], case)))


def _overall(home: Path) -> Tables:
    return {name: open_result(home / f"{name}.nc") for name in ("percentiles", "sensitivity")}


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
