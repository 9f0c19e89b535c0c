"""Plain columns of numbers: accelerations alone, or after a column of times."""

import re

import numpy as np

from ssi_models._numerics.arrays import Reals
from ssi_models._records.column_header import Header
from ssi_models._records.numbers import counted, numbers_in
from ssi_models._records.record import Channel, Unreadable, refuse_unless_acceleration

Rows = list[tuple[int, list[float]]]  # with their line numbers

_LONGEST_STEP = 0.25
_ENOUGH_TO_JUDGE = 20


def columns(lines: list[str]) -> list[Channel]:
    text, rows = _rows(lines)
    header = Header(text)
    count, dt, rows = _leading_numbers(rows, header.count, header.step)
    table, numbers = _table(rows, header)
    if count is not None:
        counted(np.ones(len(table)), count)
    titles = header.titles(table.shape[1])
    clocks = [index for index, column in enumerate(table.T[:-1]) if _is_clock(column, titles[index], index)]
    if clocks:
        dt = _step(table[:, clocks[-1]], titles[clocks[-1]], dt, numbers)
    elif table.shape[1] > 1 and not any(titles):
        raise Unreadable(
            "the first column is not times, and the columns have no titles. "
            "Write one sample a line, after its time or alone, or give each channel a title."
        )
    channels = []
    for place, index in enumerate([index for index in range(len(titles)) if index not in clocks], 1):
        if not (quantity := header.other_quantity(titles[index])):
            name = re.sub(r"\s*[(\[].*", "", titles[index]) or str(place)
            channels.append(Channel(name, table[:, index], dt, header.unit(titles[index])))
    if not channels:
        refuse_unless_acceleration(quantity)
    return channels


def _table(rows: Rows, header: Header) -> tuple[Reals, list[int]]:
    """One sample a row, and each one's line. Values that run on from line to line are unwrapped."""
    width = len(rows[0][1])
    for line, row in rows:
        if len(row) != width and not (line == rows[-1][0] and len(row) < width > 2):
            raise Unreadable(f"line {line} has {len(row)} numbers, and the first has {width}. Mend or remove it.")
    flat = np.array([value for _, row in rows for value in row])
    lines = [line for line, row in rows for _ in row]
    whole = flat[: len(flat) // width * width].reshape(-1, width)
    if width > 2 and width % 2 == len(flat) % 2 == 0 and (np.diff(flat[::2]) > 0).all():
        return flat.reshape(-1, 2), lines[::2]
    # Neighbouring samples of a motion are alike, which tells whether it runs along the lines or down.
    runs_on = (
        len(whole) >= _ENOUGH_TO_JUDGE and np.abs(np.diff(flat)).mean() < 0.7 * np.abs(np.diff(whole, axis=0)).mean()
    )
    is_plain = width > 1 and not _is_clock(whole[:, 0], "", 0)
    if is_plain and (header.count == len(flat) or (not any(header.titles(width)) and (runs_on or len(flat) % width))):
        return flat[:, None], lines
    if len(flat) % width:
        raise Unreadable(f"line {rows[-1][0]} has too few numbers. Mend or remove it.")
    return whole, lines[::width]


def _is_clock(column: Reals, title: str, index: int) -> bool:
    """Times, or a count of the samples: no motion rises from first to last."""
    if re.match(r"(t|time|zeit|sec\w*|period|freq\w*)(\b|_)", title, re.IGNORECASE):
        return True
    rises = np.diff(column) > 0
    return bool(len(column) > 1 and rises.mean() > 0.95 and (index == 0 or len(column) >= _ENOUGH_TO_JUDGE))


def _rows(lines: list[str]) -> tuple[list[str], Rows]:
    """The lines above the numbers, and the rows with their line numbers."""
    lines = [line.replace('","', ";") for line in lines]
    data = [line.replace('"', "").strip() for line in lines if re.match(r'\s*"?[-+]?[.,]?\d', line)][1:2000]
    # A comma between digits is a decimal one if no number has a point and something else parts the columns.
    has_commas = any(re.search(r"\d,\d", line) for line in data) and not any("." in line for line in data)
    is_one_column = all(re.fullmatch(r"[-+]?\d+(,\d+)?([eE][-+]?\d+)?", line) for line in data)
    is_counter = len({line.split(",")[0] for line in data}) == len(data)
    decimal = has_commas and (any(re.search(r"[;\s]", line) for line in data) or (is_one_column and not is_counter))
    header: list[str] = []
    rows: Rows = []
    footer = 0
    for number, line in enumerate(lines, 1):
        text = line.replace('"', "").replace("−", "-")
        found = numbers_in((text.replace(",", ".") if decimal else text).replace(";", " "))
        if found and footer:
            raise Unreadable(f"line {footer} is not all numbers. Mend or remove it.")
        if found:
            rows.append((number, found))
        elif found is None and not rows:
            header.append(text.lstrip("#%! \t"))
        elif found is None and re.match(r"\s*[-+]?(\.?\d|nan|inf)", text, re.IGNORECASE):
            raise Unreadable(f"line {number} is not all numbers. Mend or remove it.")
        elif found is None:
            footer = footer or number
    if len(rows) < 2:
        raise Unreadable("this is no record that we know. Save it as a column of accelerations, after one of times.")
    return header, rows


def _leading_numbers(rows: Rows, count: int | None, dt: float | None) -> tuple[int | None, float | None, Rows]:
    """The first numbers may be the count and the step, though they look like samples."""
    first, second = rows[0][1], rows[1][1]
    if first[0] % 1 or first[0] <= 2 or len(first) > 2:
        return count, dt, rows
    if len(first) == 2:
        is_header = first[1] > 0 and first[0] > second[0] * (len(second) > 1)
        return (int(first[0]), first[1], rows[1:]) if is_header and len(rows) > 2 else (count, dt, rows)
    values = [value for _, row in rows[1:] for value in row]
    if len(second) == 1 and len(rows) > 3 and first[0] in (len(values) - 1, len(rows) - 2) and second[0] > 0:
        return int(first[0]), second[0], rows[2:]
    stands_out = len(values) >= _ENOUGH_TO_JUDGE and first[0] > 3 * max(map(abs, values))
    is_count = stands_out or first[0] in (len(values), len(rows) - 1)
    return (int(first[0]), dt, rows[1:]) if is_count else (count, dt, rows)


def _step(times: Reals, title: str, stated: float | None, lines: list[int]) -> float | None:
    """None if the column cannot be seconds: it may count samples or milliseconds."""
    if re.search(r"period|freq", title, re.IGNORECASE):
        refuse_unless_acceleration("spectrum")
    step = (times[-1] - times[0]) / (len(times) - 1)
    uneven = np.abs(np.diff(times) - np.median(np.diff(times))) > 0.6 * step
    drift = np.abs(times - times[0] - step * np.arange(len(times))) > 0.35 * step
    if step <= 0 or uneven.any() or drift.any():
        line = lines[1 + int(uneven.argmax())] if uneven.any() else lines[int(drift.argmax())]
        raise Unreadable(
            f"the first column is not evenly rising times: see line {line}. "
            "Write one sample a line, after its time or alone, and resample an uneven record."
        )
    if re.search(r"[(\[_ ](ms|msec)\b", title, re.IGNORECASE):
        return float(f"{step / 1000:.9g}")
    if step > _LONGEST_STEP:
        return stated
    if stated and abs(stated / step - 1) > 0.01:
        raise Unreadable(f"the header gives a step of {stated:g} s, but the times rise by {step:g} s. Correct one.")
    return float(f"{step:.9g}")
