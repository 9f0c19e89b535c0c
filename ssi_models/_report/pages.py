"""HTML pages. A report holds its own figures, so that it can be mailed."""

import base64
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from ssi_models._report.sections import Section
from ssi_models._report.style import drawn_cases
from ssi_models._study.case import Case
from ssi_models._study.study import Study
from ssi_models._version import __version__

_TEMPLATES = Environment(
    loader=PackageLoader("ssi_models._report"), autoescape=True, undefined=StrictUndefined, trim_blocks=True
)


def report_page(
    study: Study[Case],
    sections: list[Section],
    figures: dict[str, tuple[str, Path]],
    warnings: list[str],
    files: list[str],
) -> str:
    def figures_of(section: Section) -> list[dict[str, str]]:
        return [
            {"caption": caption, "name": name, "png": base64.b64encode(path.read_bytes()).decode()}
            for wanted in section.figures
            for name, (caption, path) in figures.items()
            if name.rstrip("0123456789").rstrip("_") == wanted
        ]

    return _TEMPLATES.get_template("report.html").render(
        study=study,
        shown=len(drawn_cases(study)),
        sections=[(section, figures_of(section)) for section in sections],
        warnings=warnings,
        files=files,
        version=__version__,
    )


def index_page(studies: list[dict[str, str]]) -> str:
    return _TEMPLATES.get_template("index.html").render(studies=studies, version=__version__)
