"""One table's CSV and netCDF files, written a case at a time."""

import pickle
import tempfile
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import xarray as xr

from ssi_models._report.csv_tables import csv_text
from ssi_models._study.case import Case
from ssi_models._study.results import Joining, swept_columns
from ssi_models._study.storage import replacing, result_file
from ssi_models._study.study import Study


class TableFiles:
    """The netCDF file's shape is known only after the last case, so the cases wait in a temporary file."""

    def __init__(self, study: Study[Case], path: Path, csv_path: Path | None, stack: ExitStack) -> None:
        self._study, self._path, self._joining = study, path, Joining(study)
        path.parent.mkdir(parents=True, exist_ok=True)
        self._waiting = stack.enter_context(tempfile.TemporaryFile(dir=path.parent))  # noqa: SIM115
        self._csv = csv_path and stack.enter_context(
            stack.enter_context(replacing(csv_path)).open("w", encoding="utf-8", newline="")
        )
        self.paths = [path, csv_path] if csv_path else [path]

    def add(self, number: int, case: Case, table: xr.Dataset) -> None:
        self._joining.add(table)
        pickle.dump(table, self._waiting)
        if self._csv:
            self._csv.write(csv_text(table, swept_columns(self._study, number, table), list(case.grid), number == 0))

    def finish(self) -> None:
        layout, names = self._joining.layout(), self._joining.own_variables
        self._waiting.seek(0)
        with result_file(self._path, layout, self._joining.dimensions) as file:
            for name in layout.variables.keys() - names:
                file.put(name, layout.variables[name].values)
            for place in np.ndindex(self._study.shape):
                table = self._joining.aligned(pickle.load(self._waiting))
                for name in names:
                    file.put(name, table.variables[name].values, (*place, ...))
        self._waiting.close()
