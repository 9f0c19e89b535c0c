"""Layers from a borehole table."""

import math
import re
from dataclasses import dataclass
from pathlib import Path

from ssi_models._errors import InputError
from ssi_models._study.soil_depths import Values, with_thicknesses
from ssi_models._study.soil_headers import Header
from ssi_models._study.soil_layout import table_layout
from ssi_models._study.table_rows import Row
from ssi_models._study.yaml_reader import NUMBER

# The ways to give each property. Where a row has several, the first counts.
_WAYS = (
    ("thickness",),
    ("vs", "shear_modulus", "youngs_modulus"),
    ("poisson", "vp"),
    ("density", "unit_weight"),
    ("damping", "qs"),
)
# What the title of a column that we could not read may be about.
_HINTS = {"vs": r"vs|veloc|speed|modul", "poisson": r"poiss|\bnu\b|ν|vp", "density": r"dens|weight|γ|ρ|gamma|rho"} | {
    "damping": r"damp|ξ|ζ|\bh\b|\bd\b|%"
}
_BLANKS = {"", "-", "–", "—", "na", "n/a", "nan", "none", "null", "inf", "infinity", "∞", "halfspace"}
_INTERVAL = re.compile(r"(\d+\.?\d*)(?:[-–—~]|to)(\d+\.?\d*)?")


@dataclass(frozen=True)
class SoilTable:
    """Each layer's line and SI values, a sentence on how the columns were read, and what may be amiss."""

    lines: list[int]
    layers: list[Values]
    account: str
    doubts: list[str]
    unread: list[str]

    def doubts_about_filling(self, name: str) -> list[str]:
        """The study's own value of a property stands in where the table may have meant to give one."""
        ways = next(ways for ways in _WAYS if name in ways)
        lacking = [line for line, layer in zip(self.lines, self.layers, strict=True) if not layer.keys() & ways]
        if 0 < len(lacking) < len(self.lines):
            return [f"line {', '.join(map(str, lacking[:10]))} has no {ways[0]}, so soil.{name} is used."]
        similar = [title for title in self.unread if lacking and re.search(_HINTS[ways[0]], title.lower())]
        return [
            f"soil.{name} is used, not the column “{title}”. To use that, name it in `columns:`." for title in similar
        ]


def soil_table(rows: list[Row], path: Path, columns: list[str] | None) -> SoilTable:
    layout = table_layout(rows, path, columns)
    by_line = {
        row.line: {name: value for item in layout.headers.items() for name, value in _values(row, *item, path).items()}
        for row in layout.body
    }
    empty = [i for i in layout.headers if all(row.cell(i) == "" for row in layout.body)]
    by_line = with_thicknesses(by_line, path)
    layers = [_first_ways(layer) for layer in by_line.values()]
    read = [f"“{layout.names[i]}” as {header.quantity}" for i, header in layout.headers.items() if i not in empty]
    unread = [name for i, name in enumerate(layout.names) if name and i not in layout.headers and not columns]
    account = f"{path.name}: read {', '.join(read)}" + (f"; did not use “{'”, “'.join(unread)}”." if unread else ".")
    doubts = layout.doubts + [
        f"the column “{layout.names[i]}” is empty, or holds formulas without values." for i in empty
    ]
    if 0 < max(layer.get("damping", 0) for layer in layers) < 0.002:
        doubts.append("every damping is under 0.2%. Are they fractions under a header that says percent?")
    return SoilTable(list(by_line), layers, account, doubts, unread)


def _values(row: Row, column: int, header: Header, path: Path) -> Values:
    cell, factor = row.cell(column), header.factor or 1
    if isinstance(cell, float) and math.isfinite(cell):
        return {header.quantity: cell * factor}
    text = str(cell).lower().replace(" ", "").replace(",", ".")
    if text in _BLANKS or text.replace("-", "") in _BLANKS:
        return {}
    if header.quantity == "damping" and text.endswith("%") and NUMBER.fullmatch(text[:-1]):
        return {"damping": float(text[:-1]) / 100}
    if header.quantity == "depth" and (interval := _INTERVAL.fullmatch(text)):
        return {
            name: float(end) * factor for name, end in zip(("top", "bottom"), interval.groups(), strict=True) if end
        }
    raise InputError(
        f"{path}, line {row.line}: {header.quantity} is “{cell}”, which is not a plain number. "
        "Write one value, with no sign like ~ or >, no thousands separator, and its unit in the header."
    )


def _first_ways(values: Values) -> Values:
    chosen = (next((name for name in ways if name in values), None) for ways in _WAYS)
    layer = {name: values[name] for name in chosen if name}
    if "unit_weight" in layer:
        layer["density"] = layer.pop("unit_weight")
    if "qs" in layer:
        layer["damping"] = 0.5 / quality if (quality := layer.pop("qs")) else math.inf
    return layer
