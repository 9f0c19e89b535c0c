"""A text, CSV or xlsx table as numbered rows of cells."""

import csv
import io
import re
import warnings
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from ssi_models._errors import InputError
from ssi_models._study.text import decode
from ssi_models._study.yaml_reader import NUMBER

_MOST_ROWS, _MOST_COLUMNS = 20_000, 200
# A word, with the bracketed unit that may follow it.
_WORD = re.compile(r'"[^"]*"|[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?|[(\[][^)\]]*[)\]]')
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str | float]
    spaced: bool = False

    def cell(self, column: int) -> str | float:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def numbers(self) -> int:
        return sum(isinstance(cell, float) for cell in self.cells)


def read_rows(content: bytes, path: Path, sheet: str | None = None) -> list[Row]:
    """The rows that are not empty. A cell that spells a number is a float."""
    if content.startswith(b"PK"):
        rows, spaced = _workbook_rows(content, path, sheet), False
    elif content.startswith(b"\xd0\xcf"):
        raise InputError(f"{path}: this is an old Excel file. Save it as xlsx or CSV.")
    else:
        rows, spaced = _text_rows(decode(content, path), path)
    points = any("." in cell and NUMBER.fullmatch(cell.strip()) for cells in rows for cell in cells)
    typed = [Row(line, [_typed(cell, points) for cell in cells], spaced) for line, cells in enumerate(rows, 1)]
    return [row for row in typed if any(cell != "" for cell in row.cells)]


def _typed(cell: str, has_decimal_points: bool) -> str | float:
    text = " ".join(cell.replace("−", "-").split())
    if has_decimal_points and _THOUSANDS.fullmatch(text):
        return text  # 1,800 beside 0.3 may be either kind of comma
    return float(number) if NUMBER.fullmatch(number := text.replace(",", ".")) else text


def _text_rows(text: str, path: Path) -> tuple[list[list[str]], bool]:
    """The cells, split in the way that finds the most numbers, and whether that is at spaces."""
    lines = [_uncommented(line) for line in text.split("\n")]
    if len(lines) > _MOST_ROWS:
        raise InputError(f"{path}: more than {_MOST_ROWS} lines. Keep only the table.")

    def score(rows: list[list[str]]) -> int:
        return sum(isinstance(_typed(cell, False), float) for row in rows if len(row) > 1 for cell in row)

    try:
        *marked, commas = (list(csv.reader(lines, delimiter=mark, skipinitialspace=True)) for mark in ";\t|,")
    except csv.Error as error:
        raise InputError(f"{path}: this is not a table ({error}). Save it as CSV or xlsx.") from None
    spaces = [[word.strip('"') for word in _WORD.findall(line)] for line in lines]
    # Beside any of the other marks a comma is a decimal one, though "1,5;2,5" would split at it too.
    rows = max([*marked, spaces] if any(map(score, marked)) else [commas, spaces], key=score)
    return rows, rows is spaces


def _uncommented(line: str) -> str:
    """A comment may be the header, so its words stay; a row that was commented out goes."""
    if not line.lstrip().startswith("#") or line.lstrip()[1:2] in (",", ";", "\t"):
        return line
    words = line.lstrip("# ")
    return "" if NUMBER.match(words) else words


def _workbook_rows(content: bytes, path: Path, sheet: str | None) -> list[list[str]]:
    import openpyxl

    def text(cell: Any) -> str:
        if cell.value is None:
            return ""
        is_percent = isinstance(cell.value, int | float) and "%" in cell.number_format
        return f"{100 * cell.value:.12g}%" if is_percent else str(cell.value)

    sheets = {}
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            for page in book.worksheets:
                page.reset_dimensions()  # some programs write a wrong size
                rows = islice(page.iter_rows(), _MOST_ROWS)
                sheets[page.title] = [[text(cell) for cell in row[:_MOST_COLUMNS]] for row in rows]
    except Exception:  # openpyxl lets every kind of error through from a damaged file
        raise InputError(f"{path}: this is not a workbook that we can read. Save it as xlsx or CSV.") from None
    filled = {name: rows for name, rows in sheets.items() if any(map(any, rows))}
    if sheet is None and len(filled) <= 1:
        return next(iter(filled.values()), [])
    if sheet is None or sheet not in filled:
        raise InputError(f"{path}: say which sheet to read with `sheet:`. It has {', '.join(filled)}.")
    return filled[sheet]
