"""The tutorial, command by command, and its report in a real browser."""

import os
import re
import shutil
import subprocess
import sys

import pandas as pd
import pytest
from running import BIN
from sites import ROOT

import ssi_models

pytestmark = pytest.mark.xdist_group("tutorial")

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")


@pytest.fixture(scope="module")
def followed(tmp_path_factory):
    folder, said = tmp_path_factory.mktemp("tutorial"), []
    environment = os.environ | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}", "MPLBACKEND": "agg"}
    for language, text in re.findall(r"```(sh|python)\n(.*?)```", (ROOT / "docs" / "tutorial.md").read_text(), re.S):
        command = ["sh", "-ec", text] if language == "sh" else [sys.executable, "-c", text]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        said.append(done.stdout + done.stderr)
    return folder, said


def test_the_tutorial_does_what_it_says(followed):
    folder, said = followed
    assert "Warning" not in said[0]
    assert "To run: response 3, tables 1" in said[1]
    system = pd.read_csv(folder / "results" / "building" / "tables" / "system.csv")
    assert system["period_ratio"].is_monotonic_decreasing
    assert (system["period_ratio"] > 1).all()
    for path in (folder / "results").rglob("*.nc"):
        assert all(variable.attrs["units"] for variable in ssi_models.open_result(path).variables.values()), path


@pytest.mark.skipif(not BROWSER, reason="there is no Chromium on the PATH")
def test_the_report_fits_a_desktop_a_phone_and_paper(followed):
    from playwright.sync_api import sync_playwright

    results, requests = followed[0] / "results", []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=BROWSER).new_page()
        page.on("request", lambda request: requests.append(request.url))
        page.goto((results / "index.html").as_uri())
        page.get_by_role("link").first.click()
        page.wait_for_load_state()
        assert page.locator("h2").first.inner_text() == "What the soil does to the structure"
        assert all(
            words in page.inner_text("body") for words in (ssi_models.__version__, "borehole.csv: SHA-256", "storeys:")
        )
        assert page.evaluate("document.images.length > 5 && [...document.images].every(each => each.naturalWidth)")
        for link in page.eval_on_selector_all("p a", "links => links.map(each => each.getAttribute('href'))"):
            assert (results / "building" / link).exists()
        for width, media in ((1280, "screen"), (375, "screen"), (700, "print")):
            page.set_viewport_size({"width": width, "height": 800})
            page.emulate_media(media=media)
            assert page.evaluate("document.documentElement.scrollWidth") <= width
        # Paper cannot scroll.
        assert page.evaluate(
            "[...document.querySelectorAll('.wide')].every(each => each.scrollWidth <= each.clientWidth)"
        )
        assert page.pdf().startswith(b"%PDF")
    assert all(url.startswith(("file:", "data:")) for url in requests)
