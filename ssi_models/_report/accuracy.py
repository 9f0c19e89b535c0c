"""The accuracy that each case reached."""

import numpy as np

from ssi_models._report.sections import Section, Table
from ssi_models._report.style import drawn_cases
from ssi_models._study.case import Case
from ssi_models._study.results import TablesOf, percent
from ssi_models._study.study import Study

_PLACES = {"frequency_hz": "Hz", "time_s": "s"}


def accuracy_section(study: Study[Case], tables_of: TablesOf, tables: list[str], meaning: str) -> Section:
    rows = []
    for case, table in ((case, table) for case in drawn_cases(study) for table in tables):
        error, asked = tables_of(case)[table]["error"], study.cases[case].accuracy
        if error.isnull().all():
            continue
        worst = error[np.unravel_index(np.nanargmax(error.to_numpy()), error.shape)]
        is_fixed = error.attrs.get("fixed_mesh")
        verdict = "set by the mesh" if is_fixed else "reached" if worst <= asked else "MISSED"
        places = [f"{float(worst[name]):.4g} {unit}" for name, unit in _PLACES.items() if name in worst.coords]
        numbers = ["–" if is_fixed else percent(asked), percent(float(worst)), "".join(places) or "–"]
        rows.append([study.label(case) or "the study", table, *numbers, verdict])
    header = ["Case", "Table", "Asked for", "Largest error", "At", "Accuracy"]
    caveat = "It is the error of the calculation alone: the soil's properties are seldom known as well."
    return Section("Accuracy", [f"{meaning} {caveat}"], [], [Table("Estimated errors", header, rows)])
