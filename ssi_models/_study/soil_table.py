"""Layers from a borehole table."""

import math
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from ssi_models._errors import InputError
from ssi_models._study.fields import Problem, suggestion
from ssi_models._study.soil_headers import QUANTITIES, Header, parse_header, stated_unit
from ssi_models._study.table_rows import Row
from ssi_models._study.yaml_reader import NUMBER

# The ways to give each property. Where a row has several, the first counts.
_WAYS = (
    ("thickness", "bottom", "top", "depth"),
    ("vs", "shear_modulus", "youngs_modulus"),
    ("poisson", "vp"),
    ("density", "unit_weight"),
    ("damping", "qs"),
)
_BLANKS = {"", "-", "–", "—", "na", "n/a", "nan", "none", "null", "inf", "infinity", "∞", "halfspace"}


@dataclass(frozen=True)
class SoilTable:
    """Each layer's line and SI values, and a sentence on how the columns were read."""

    lines: list[int]
    layers: list[dict[str, float]]
    account: str


def soil_table(rows: list[Row], path: Path, columns: list[str] | None) -> SoilTable:
    titles, body = _split(rows, path, columns)
    headers = _headers(titles, columns, path)
    width = len(columns or titles)
    if columns and max(len(row.cells) for row in body) < width:
        raise Problem(f"{width} names are more than the columns of {path}. Give one for each column.", "columns")
    layers = []
    for row in body:
        if any(isinstance(cell, float) for cell in row.cells[width:]) or _has_slipped(row, width):
            raise InputError(
                f"{path}, line {row.line}: the row has {len(row.cells)} cells for {width} columns. "
                "Give every row one cell for each column, with - for an empty one."
            )
        values = {header.quantity: _value(row, index, header, path) for index, header in headers.items()}
        layers.append({name: value for name, value in values.items() if value is not None})
    lines = [row.line for row in body]
    _thicknesses_from_depths(layers, lines, path)
    names = columns or titles
    read = [f"“{names[index]}” as {header.quantity}" for index, header in headers.items()]
    unread = [f"“{name}”" for index, name in enumerate(names) if name and index not in headers]
    account = f"{path.name}: read {', '.join(read)}" + (f"; did not use {', '.join(unread)}." if unread else ".")
    return SoilTable(lines, [_first_ways(layer) for layer in layers], account)


def _split(rows: list[Row], path: Path, columns: list[str] | None) -> tuple[list[str], list[Row]]:
    """The titles of the columns, with any row of units joined on, and the rows of numbers."""

    def known(row: Row) -> int:
        return sum(parse_header(cell) is not None for cell in row.cells if isinstance(cell, str))

    def is_data(row: Row) -> bool:
        return row.numbers >= 2 or (row.numbers == 1 and row.line > first_full)

    header = max(rows[:50], key=known, default=None)
    if header is None or known(header) < 2:
        if not any(row.numbers for row in rows):
            raise InputError(f"{path}: found no rows of numbers. Give one row for each layer.")
        if columns is None:
            raise InputError(
                f"{path}: found no header that names the columns. Add one, or name them in the study, as in "
                f"`columns: [thickness, vs, density, ignore]`. The names are {', '.join(QUANTITIES)}."
            )
        first_full = next((row.line for row in rows if row.numbers >= 2), 0)
        above = [row for row in rows if row.line < first_full and len(row.cells) == len(columns)]
        titles = [" ".join(str(row.cell(i)) for row in above[-2:]) for i in range(len(columns))] if above else []
    else:
        first_full = header.line
        titles = [str(cell) for cell in header.cells]
        for row in rows:
            if row.line > header.line and row.numbers:
                break
            if row.line > header.line and len(row.cells) > 1:
                units = [str(row.cell(index)).strip("()[]") for index in range(len(titles))]
                titles = [f"{title} ({unit})" if unit else title for title, unit in zip(titles, units, strict=True)]
    body = [row for row in rows if row.line >= first_full and is_data(row)]
    if not body:
        raise InputError(f"{path}: found no rows of numbers under the header. Give one row for each layer.")
    for row in rows:
        if row.line > body[0].line and not row.numbers and any(str(c)[:1].isdigit() for c in row.cells):
            raise InputError(f"{path}, line {row.line}: cannot read this row. Write it like the others.")
    return titles, body


def _headers(titles: list[str], columns: list[str] | None, path: Path) -> dict[int, Header]:
    headers: dict[int, Header] = {}
    for index, name in enumerate(columns or titles):
        header = parse_header(name)
        if header is None:
            if columns and name.lower() != "ignore":
                raise Problem(f"{name!r} is unknown. {suggestion(name, [*QUANTITIES, 'ignore'])}", "columns", index)
            continue
        if columns and not header.unit and index < len(titles):
            own = parse_header(titles[index])
            header = Header(header.quantity, own.unit if own else stated_unit(titles[index]))
        if header.factor is None:
            raise InputError(
                f"{path}: column {index + 1}, “{name}”, has the unknown unit “{header.unit}”. "
                f"Use one of {', '.join(header.units)}."
            )
        if any(other.quantity == header.quantity for other in headers.values()):
            raise InputError(
                f"{path}: two columns give {header.quantity}. Remove one, or name them all with `columns:`, "
                "using `ignore` for one."
            )
        headers[index] = header
    return headers


def _has_slipped(row: Row, width: int) -> bool:
    """Between spaces an empty cell leaves no trace, and the later ones would slip to the left."""
    return row.spaced and len(row.cells) < width


def _value(row: Row, column: int, header: Header, path: Path) -> float | None:
    cell = row.cell(column)
    if isinstance(cell, float) and math.isfinite(cell):
        return cell * (header.factor or 1)
    text = str(cell).lower().replace(" ", "")
    if text in _BLANKS or text.replace("-", "") in _BLANKS:
        return None
    if header.quantity == "damping" and text.endswith("%") and NUMBER.fullmatch(text[:-1].replace(",", ".")):
        return float(text[:-1].replace(",", ".")) / 100
    raise InputError(
        f"{path}, line {row.line}: {header.quantity} is “{cell}”, which is not a plain number. "
        "Write it without a thousands separator, and put its unit in the header."
    )


def _thicknesses_from_depths(layers: list[dict[str, float]], lines: list[int], path: Path) -> None:
    if "thickness" in layers[0] or not layers[0].keys() & {"top", "bottom", "depth"}:
        return
    if "bottom" in layers[0]:
        edges = [layers[0].get("top", 0.0)] + [layer.get("bottom") for layer in layers]
    else:
        edges = [layer.get("top", layer.get("depth")) for layer in layers] + [None]
    if edges[0] != 0:
        raise InputError(
            f"{path}, line {lines[0]}: the first depth is not zero. Start at the ground's surface or, "
            "if these are the depths of the layers' bottoms, call the column “bottom”."
        )
    for layer, line, (top, bottom) in zip(layers, lines, pairwise(edges), strict=True):
        if top is not None and not math.isclose(layer.get("top", top), top, abs_tol=1e-6):
            raise InputError(f"{path}, line {line}: the layer does not start where the last ended. Close the gap.")
        if top is not None and bottom is not None:
            layer["thickness"] = bottom - top


def _first_ways(values: dict[str, float]) -> dict[str, float]:
    chosen = (next((name for name in ways if name in values), None) for ways in _WAYS)
    layer = {name: values[name] for name in chosen if name and name not in _WAYS[0][1:]}
    if "unit_weight" in layer:
        layer["density"] = layer.pop("unit_weight")
    if "qs" in layer:
        layer["damping"] = 0.5 / quality if (quality := layer.pop("qs")) else math.inf
    return layer
