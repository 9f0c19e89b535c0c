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
_COMMENT = re.compile(r"^\s*#+(?![#,;\t|]|[A-Z/0]+[!?]|N/A) *")  # not a column's title, nor a spreadsheet's error
_PLAIN_CHARACTERS = {ord("−"): "-"} | {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # full-width
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str | float]
    spaced: str = ""  # the line itself, if only spaces part its cells
    commented: bool = False

    def cell(self, column: int) -> str | float:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def numbers(self) -> int:
        return sum(isinstance(cell, float) for cell in self.cells)


def read_rows(content: bytes, path: Path, sheet: str | None = None, most: int = _MOST_ROWS) -> list[Row]:
    """The rows that are not empty. A cell that spells a number is a float."""
    lines: list[str] = []
    if content.startswith(b"PK"):
        rows, mark = _workbook_rows(content, path, sheet, most), ""
    elif content.startswith(b"\xd0\xcf"):
        raise InputError(f"{path}: this is an old Excel file. Save it as xlsx or CSV.")
    else:
        lines = decode(content, path).split("\n")
        rows, mark = _text_rows([_COMMENT.sub("", line) for line in lines[: most + 1]], path)
    if any(map(any, rows[most:])) or any(lines[most:]):
        raise InputError(f"{path}: more than {most} lines. Keep only the table.")
    numbers = [cell.strip() for cells in rows for cell in cells if NUMBER.fullmatch(cell.strip().replace(",", "."))]
    # 1,800 is 1.8 only where the file shows that its commas are decimal ones.
    shown = mark == ";" or any("," in number and not _THOUSANDS.fullmatch(number) for number in numbers)
    has_decimal_commas = shown and not any("." in number for number in numbers)
    found = []
    for index, cells in enumerate(rows):
        line = lines[index] if lines else ""
        typed = [_typed(cell, has_decimal_commas) for cell in cells]
        found.append(Row(index + 1, typed, _COMMENT.sub("", line) if mark == " " else "", bool(_COMMENT.match(line))))
    return [row for row in found if any(cell != "" for cell in row.cells)]


def words(line: str) -> list[str]:
    return [word.strip('"') for word in _WORD.findall(line)]


def _typed(cell: str, has_decimal_commas: bool) -> str | float:
    text = " ".join(cell.translate(_PLAIN_CHARACTERS).split())
    if _THOUSANDS.fullmatch(text) and not has_decimal_commas:
        return text
    return float(number) if NUMBER.fullmatch(number := text.replace(",", ".")) else text


def _text_rows(lines: list[str], path: Path) -> tuple[list[list[str]], str]:
    """The cells, and the mark between them: the one that finds the most numbers."""
    try:
        splits = {
            mark: [next(csv.reader([line], delimiter=mark, skipinitialspace=True)) for line in lines]
            for mark in ";\t|,"
        }
    except csv.Error as error:
        raise InputError(f"{path}: this is not a table ({error}). Save it as CSV or xlsx.") from None
    splits[" "] = [words(line) for line in lines]

    def score(mark: str) -> int:
        return sum(isinstance(_typed(cell, True), float) for row in splits[mark] if len(row) > 1 for cell in row)

    # Beside any of the other marks a comma is a decimal one, though "1,5;2,5" would split at it too.
    best = max(";\t|" if any(map(score, ";\t|")) else ",", key=score)
    best = best if score(best) >= score(" ") / 2 and (best != "," or score(best) >= score(" ")) else " "
    return splits[best], best


def _workbook_rows(content: bytes, path: Path, sheet: str | None, most: int) -> list[list[str]]:
    import openpyxl

    def text(cell: Any) -> str:
        if cell.value is None:
            return ""
        is_percent = isinstance(cell.value, int | float) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format)
        return f"{100 * cell.value:.12g}%" if is_percent else str(cell.value)

    sheets = {}
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            for page in book.worksheets:
                page.reset_dimensions()  # some programs write a wrong size
                rows = islice(page.iter_rows(), most + 1)
                sheets[page.title] = [[text(cell) for cell in row[:_MOST_COLUMNS]] for row in rows]
    except Exception:  # openpyxl lets every kind of error through from a damaged file
        raise InputError(f"{path}: this is not a workbook that we can read. Save it as xlsx or CSV.") from None
    filled = {name: rows for name, rows in sheets.items() if any(map(any, rows))}
    if sheet is None and len(filled) <= 1:
        return next(iter(filled.values()), [])
    if sheet is None or sheet not in filled:
        raise InputError(f"{path}: say which sheet to read with `sheet:`. It has {', '.join(filled)}.")
    return filled[sheet]
