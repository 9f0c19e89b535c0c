"""Results that an earlier release stored. These files never change; a new format version adds a folder."""

import json

import numpy as np
import pytest
from sites import ROOT

import ssi_models
from ssi_models._models import MODELS
from ssi_models._study.in_memory import compute

FILES = sorted((ROOT / "tests" / "stored").glob("format_*/*.nc"))


def test_every_model_has_one():
    assert {path.name.split(".")[0] for path in FILES} == set(MODELS)


@pytest.mark.filterwarnings("ignore::ssi_models.StudyWarning")
@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_it_opens_whole_and_its_study_still_gives_it(path):
    stored = ssi_models.open_result(path)
    keys = json.loads(stored.attrs["inputs"])
    fresh = compute(keys.pop("model"), keys, [path.suffixes[0][1:]])
    for name, variable in stored.variables.items():
        assert variable.dims == fresh[name].dims
        assert variable.attrs["units"] == fresh[name].attrs["units"]
        if variable.dtype.kind not in "fc":
            assert (variable.values == fresh[name].values).all()
        elif name not in ("error", "energy_imbalance", "step_s"):
            size = float(np.nan_to_num(np.abs(variable.values)).max())
            assert variable.values == pytest.approx(fresh[name].values, abs=0.01 * size, nan_ok=True)
