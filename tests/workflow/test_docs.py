import re
import shutil

import pytest
import yaml
from sites import ROOT

import ssi_models
from ssi_models._cli import _parser
from ssi_models._study.reference import keys_page
from ssi_models._study.study import read_study
from ssi_models._workflow.shipped import examples

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def snippets(language):
    found = [(page, text) for page in PAGES for text in re.findall(f"```{language}\n(.*?)```", page.read_text(), re.S)]
    return [pytest.param(text, id=page.stem) for page, text in found]


def test_the_page_of_keys_is_current():
    assert (ROOT / "docs" / "keys.md").read_text() == keys_page(), "run `make reference`"


@pytest.mark.parametrize("text", [snippet for snippet in snippets("yaml") if "model:" in snippet.values[0]])
def test_studies_in_the_docs_are_valid(text, tmp_path):
    (tmp_path / "study.yaml").write_text(text)
    shutil.copy(ROOT / "config" / "borehole.csv", tmp_path)
    assert read_study(tmp_path / "study.yaml").warnings == []


@pytest.mark.filterwarnings("error::ssi_models.StudyWarning")
@pytest.mark.parametrize("text", [snippet for snippet in snippets("python") if snippet.id != "tutorial"])
def test_python_in_the_docs_runs(text, capsys):
    exec(text, {})
    assert capsys.readouterr().out


def test_commands_in_the_docs_exist():
    text = "\n".join(page.read_text() for page in PAGES)
    for command in re.findall(r"`(?:\.venv/bin/)?ssi ([a-z][^`]*)`", text):
        words = re.sub(r"[\[\]]", "", command).split(" -- ")[0].split()
        arguments = _parser().parse_args(words + ["FILE"] * (words in (["run"], ["check"], ["record"])))
        assert getattr(arguments, "example", None) in (None, "EXAMPLE", *examples())
    for target in re.findall(r"[` ]make ([a-z-]+)`", text):
        assert f"\n{target}:" in (ROOT / "Makefile").read_text()


def test_the_citation_names_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == ssi_models.__version__


def test_links_lead_somewhere():
    for page in PAGES:
        for file, heading in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text()):
            assert (page.parent / file).exists(), (page, file)
            titles = re.findall(r"^#+ (.*)", (page.parent / file).read_text(), re.M) if heading else [""]
            assert heading in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles], (
                page,
                file,
            )
