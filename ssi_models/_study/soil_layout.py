"""Where a soil table's header, units and layers are. Nothing among the layers is passed over in silence."""

import re
from dataclasses import dataclass
from pathlib import Path

from ssi_models._errors import InputError
from ssi_models._study.fields import Problem, suggestion
from ssi_models._study.soil_headers import QUANTITIES, Header, is_unit, parse_header, stated_unit
from ssi_models._study.table_rows import Row, words

_NUMBER_LIKE = re.compile(r"[<>~≈≥≤=\s]*[-+]?\.?\d")
_SUMMARY = re.compile(r"(total|sum|average|avg|mean|median|min|max|minimum|maximum|vs[ _,(]?30)\b", re.IGNORECASE)
_SITE = re.compile(
    r"(borehole|boring|bh|hole|site|station|profile|location|cpt)[ _]?(id|no|name|number)?\.?", re.IGNORECASE
)
_NOT_SI = re.compile(r"(?<![a-z])(ft|feet|foot|fps|pcf|psf|ksf|psi|km/s|cm/s|cm|imperial)(?![a-z])", re.IGNORECASE)
_WITHOUT_DIMENSION = ("poisson", "damping", "qs")


@dataclass(frozen=True)
class TableLayout:
    names: list[str]
    headers: dict[int, Header]
    body: list[Row]
    doubts: list[str]


def table_layout(rows: list[Row], path: Path, columns: list[str] | None) -> TableLayout:
    header = next((row for row in rows[:50] if _known(row) >= 2), None)
    after = [row for row in rows if not row.commented and (header is None or row.line > header.line)]
    first = next((row for row in after if _numbers(row) >= (1 if header else 2) and row.numbers), None)
    if first is None:
        raise InputError(f"{path}: found no rows of numbers. Give one row for each layer.")
    if header is None and columns is None:
        raise InputError(
            f"{path}: found no header that names the columns. Add one, or name them in the study, as in "
            f"`columns: [thickness, vs, density, ignore]`. The names are {', '.join(QUANTITIES)}."
        )
    titles = _titles(header) if header else []
    names = columns or titles
    above = [row for row in rows if row.line < first.line and row is not header]
    captions = [row for row in above if _is_caption(row, header, len(names))]
    headers = _headers(names, columns is not None, [titles] + [list(map(str, row.cells)) for row in captions], path)
    body, notes = _body([row for row in rows if row.line >= first.line], headers, len(names), path)
    if columns and max(len(row.cells) for row in body) < len(columns):
        raise Problem(f"{len(columns)} names are more than the columns of {path}. Give one for each.", "columns")
    remarks = [row for row in above if row not in captions] + notes
    _check_remarks(remarks, headers, path)
    _check_one_site(body, titles, path)
    skipped = [row for row in remarks if row in notes or (row.commented and row.numbers >= 2)]
    return TableLayout(names, headers, body, [f"line {row.line} was not read as a layer." for row in skipped])


def _known(row: Row) -> int:
    return sum(parse_header(title) is not None for title in _titles(row)) if not row.numbers else 0


def _numbers(row: Row) -> int:
    return sum(bool(_NUMBER_LIKE.match(str(cell))) for cell in row.cells)


def _titles(row: Row) -> list[str]:
    """Between spaces, a title of several words is told apart by the wider gaps around it."""
    pieces = re.split(r"\s{2,}", row.spaced.strip())
    if len(pieces) == 1:
        return list(map(str, row.cells))
    is_one = [parse_header(piece) or not any(map(parse_header, words(piece))) for piece in pieces]
    return [
        title for piece, whole in zip(pieces, is_one, strict=True) for title in ([piece] if whole else words(piece))
    ]


def _is_caption(row: Row, header: Row | None, width: int) -> bool:
    """Whether the row's cells belong to the columns under them, as units do."""
    filled = [str(cell) for cell in row.cells if cell != ""]
    if row.numbers >= 2 or (row.spaced and len(row.cells) != width):
        return False
    if header is None:
        return len(row.cells) == width
    return all(map(is_unit, filled)) or (row.line > header.line and len(filled) > 1)


def _headers(names: list[str], from_study: bool, captions: list[list[str]], path: Path) -> dict[int, Header]:
    headers: dict[int, Header] = {}
    for index, name in enumerate(names):
        header = parse_header(name)
        if header is None:
            if from_study and name.lower() != "ignore":
                raise Problem(f"{name!r} is unknown. {suggestion(name, [*QUANTITIES, 'ignore'])}", "columns", index)
            continue
        units = (
            [header.unit]
            if from_study and header.unit
            else [stated_unit(row[index]) for row in captions if index < len(row)]
        )
        stated = [Header(header.quantity, unit) for unit in units if unit.strip("-–")]
        for each in stated:
            if each.factor is None or each.factor != stated[0].factor:
                fault = f"the unknown unit “{each.unit}”" if each.factor is None else "two different units"
                raise InputError(
                    f"{path}: column {index + 1}, “{name}”, has {fault}. Use one of {', '.join(each.units)}."
                )
        if any(other.quantity == header.quantity for other in headers.values()):
            raise InputError(
                f"{path}: two columns give {header.quantity}. Remove one, or name them all with `columns:`, "
                "using `ignore` for one."
            )
        headers[index] = stated[0] if stated else header
    return headers


def _body(rows: list[Row], headers: dict[int, Header], width: int, path: Path) -> tuple[list[Row], list[Row]]:
    """The layers' rows, and the notes among and under them."""
    body, notes = [], []
    for row in rows:
        where = f"{path}, line {row.line}"
        is_lone_text = row.spaced or sum(cell != "" for cell in row.cells) == 1
        if _known(row) >= 2 and not row.commented:
            raise InputError(f"{where}: a second table starts here. Keep one profile in a file.")
        if row.commented or (is_lone_text and not _numbers(row)):
            notes.append(row)
        elif any(_SUMMARY.match(cell) for cell in row.cells[:2] if isinstance(cell, str)):
            raise InputError(f"{where}: this looks like a summary, not a layer. Remove it, or rename the layer.")
        # Between spaces an empty cell leaves no trace, and the later ones would slip to the left.
        elif any(isinstance(cell, float) for cell in row.cells[width:]) or (row.spaced and len(row.cells) < width):
            raise InputError(
                f"{where}: the row has {len(row.cells)} cells for {width} columns. "
                "Give every row one cell for each column, with - for an empty one."
            )
        elif any(row.cell(index) != "" for index in headers):
            body.append(row)
        else:
            notes.append(row)
    if not body:
        raise InputError(f"{path}: the columns that we know are empty. Give one row for each layer.")
    return body, notes


def _check_remarks(remarks: list[Row], headers: dict[int, Header], path: Path) -> None:
    bare = [each.quantity for each in headers.values() if not each.unit and each.quantity not in _WITHOUT_DIMENSION]
    for row in remarks:
        if bare and (found := _NOT_SI.search(" ".join(map(str, row.cells)))):
            raise InputError(
                f"{path}, line {row.line}: this mentions “{found[0]}”, but no unit is stated for {', '.join(bare)}. "
                "Put each column's unit in its header or in `columns:`, as in “thickness (ft)”."
            )


def _check_one_site(body: list[Row], titles: list[str], path: Path) -> None:
    for index, title in enumerate(titles):
        if _SITE.fullmatch(title) and len({row.cell(index) for row in body} - {""}) > 1:
            raise InputError(f"{path}: the column “{title}” names several profiles. Keep one profile in a file.")
