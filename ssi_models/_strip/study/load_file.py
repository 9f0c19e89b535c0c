"""A load's history from a user's table: times and values, or values alone."""

import re
from pathlib import Path

import numpy as np

from ssi_models._errors import InputError
from ssi_models._numerics.arrays import Reals
from ssi_models._study.table_rows import Row, read_rows

_MOST_LINES = 200_000
_SECONDS = {"s": 1.0, "sec": 1.0, "seconds": 1.0, "ms": 1e-3, "msec": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6}
_NEWTONS = {"n": 1.0, "kn": 1e3, "mn": 1e6, "lb": 4.4482216152605, "lbf": 4.4482216152605, "kip": 4448.2216152605}
_FORCES = {
    f"{name}/{length}": size / metres
    for name, size in _NEWTONS.items()
    for length, metres in (("m", 1), ("ft", 0.3048))
}
_MOMENTS = {name + arm: size for name, size in _NEWTONS.items() for arm in ("m/m", "ft/ft")}
_BARE = {"": 1.0, "-": 1.0, "1": 1.0}


def load_table(content: bytes, path: Path, dt: float | None, is_moment: bool) -> Reals:
    """[time or value, point], in SI."""
    rows = read_rows(content, path, most=_MOST_LINES)
    first = next((index for index, row in enumerate(rows) if isinstance(_filled(row)[0], float)), len(rows))
    header, data = rows[:first], rows[first:]
    if len(data) < 2:
        raise InputError(f"{path}: it has fewer than two rows of numbers. Write a time and a load on each line.")
    width = len(_filled(data[0]))
    damaged = [row for row in header[-1:] if len(_filled(row)) == width and row.numbers and not row.commented]
    for row in damaged + data:
        if row.numbers != width or len(_filled(row)) != width or not np.isfinite(_filled(row)).all():
            raise InputError(
                f"{path}, line {row.line}: expected a time and a load, as plain numbers with no unit or "
                f"thousands separator. Mend or remove the line, and remove other columns."
            )
    if width > 2:
        raise InputError(f"{path}: it has {width} columns. Keep two: the time and the load.")
    if (width == 1) != (dt is not None):
        cure = "it has no times. Give their step as `dt`." if dt is None else "it has its own times. Remove `dt`."
        raise InputError(f"{path}: {cure}")
    columns = np.array([_filled(row) for row in data], float).T
    titles = [cells for row in header[-2:] if len(cells := list(map(str, _filled(row)))) == width]
    if width == 2 and any(re.match(r"(t|time|zeit)(\b|_)", cells[1], re.IGNORECASE) for cells in titles):
        columns, titles = columns[::-1], [cells[::-1] for cells in titles]
    values = columns[-1] * _factor([cells[-1] for cells in titles], _MOMENTS if is_moment else _FORCES, path)
    if dt is not None:
        return np.array([dt * np.arange(len(values)), values])
    times = columns[0] * _factor([cells[0] for cells in titles], _SECONDS, path)
    if (is_wrong := np.append(times[0] < 0, np.diff(times) < 0)).any() or times[0] == times[-1]:
        line = data[int(is_wrong.argmax())].line
        raise InputError(f"{path}, line {line}: the times must rise, from zero or later. Put them in the first column.")
    return np.array([times, values])


def _filled(row: Row) -> list[str | float]:
    return [cell for cell in row.cells if cell != ""]


def _factor(titles: list[str], units: dict[str, float], path: Path) -> float:
    """From a unit in brackets, at the end of a column's name, or in a row of its own. None means SI."""
    for title in reversed(titles):
        bracket = re.search(r"[(\[]([^)\]]*)[)\]]", title)
        text = (bracket[1] if bracket else title).lower().replace("_per_", "/").replace("kips", "kip")
        if not bracket:
            parts = re.split(r"[_ ,]+", text)
            start = next((i for i, part in enumerate(parts) if _is_unit(part, units)), None)
            if start is None:
                continue
            text = "/".join(parts[start:]) if "/" not in text else "".join(parts[start:])
        if (unit := re.sub(r"[\s·*.]|(?<=\w)-", "", text)) in units | _BARE:
            return (units | _BARE)[unit]
        example = "s or ms" if units is _SECONDS else "kN·m/m" if units is _MOMENTS else "kN/m"
        each = "" if units is _SECONDS else " A strip's load is for each metre of its length."
        raise InputError(f"{path}: the unit of `{title}` does not suit it.{each} Write one such as {example}.")
    return 1.0


def _is_unit(word: str, units: dict[str, float]) -> bool:
    return (
        word in units if units is _SECONDS else bool(re.fullmatch(rf"({'|'.join(_NEWTONS)})(m|ft)?([/·*.-].*)?", word))
    )
