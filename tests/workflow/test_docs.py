import re
import shutil

import pytest
from sites import ROOT

from ssi_models._study.reference import keys_page
from ssi_models._study.study import read_study

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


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
@pytest.mark.parametrize("text", snippets("python"))
def test_python_in_the_docs_runs(text, capsys):
    exec(text, {})
    assert capsys.readouterr().out


def test_links_lead_somewhere():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\(([^)#]+)", page.read_text())]
    assert [link for page, link in links if not (page.parent / link).exists()] == []
