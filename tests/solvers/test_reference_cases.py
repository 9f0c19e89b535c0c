"""The reference studies, computed in this process."""

import io
from functools import cache

import numpy as np
import pandas as pd
import pytest
from sites import SHARED, needs_shared

from ssi_models._report.csv_tables import csv_text
from ssi_models._study.results import case_tables, swept_columns
from ssi_models._study.study import read_study

GROUPS = (
    "green",
    "impedance",
    "input",
    "thin_layer",
    "waves",
    "group",
    "macro",
    "wall",
    "strip",
    "building",
    "embedded",
)
STUDIES = [path for group in GROUPS for path in sorted((SHARED / "cases" / group).glob("*.yaml"))]


@cache
def fetch(task):
    return task.run({name: fetch(need) for name, need in task.needs.items()})


@needs_shared
@pytest.mark.parametrize("path", STUDIES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_reference_case(path):
    study = read_study(path)
    cases = list(case_tables(study, fetch))
    fetch.cache_clear()
    files = list(path.parent.glob(f"{path.stem}.*.csv"))
    assert files
    for file in files:
        tables = [case[file.suffixes[-2][1:]] for case in cases]
        text = "".join(
            csv_text(each, swept_columns(study, i, each), list(study.cases[i].grid), i == 0)
            for i, each in enumerate(tables)
        )
        expected, actual = pd.read_csv(file), pd.read_csv(io.StringIO(text))
        keys = [name for name in expected if name not in ("re", "im", "value", "tolerance")]
        if "column" in keys:
            actual = actual.melt([name for name in keys if name != "column"], var_name="column", value_name="re")
            expected, actual = expected.rename(columns={"value": "re"}).assign(im=0), actual.assign(im=0)
        numeric = {name: float for name in keys if expected[name].dtype.kind in "if"}
        both = expected.astype(numeric).merge(actual.astype(numeric), on=keys, validate="one_to_one")
        assert len(both) == len(expected)
        assert (np.hypot(both.re_x - both.re_y.astype(float), both.im_x - both.im_y) <= both.tolerance).all()
