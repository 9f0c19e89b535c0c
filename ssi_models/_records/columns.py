"""Plain columns of numbers: accelerations alone, or after a column of times."""

import re

import numpy as np

from ssi_models._numerics.arrays import Reals
from ssi_models._records.numbers import REAL, counted, numbers_in
from ssi_models._records.record import Channel, Unreadable, refuse_unless_acceleration, unit_factor

_UNIT = r"(g's|gals?|g|(?:mm|cm|m|in|ft)[/_ ]s(?:ec)?(?:/s(?:ec)?|\^?2|\*\*2|²))(?![\w/])"
_UNIT_IN_TEXT = re.compile(rf"(?:[(\[_]|\b(?:in|of|units?|acc\w*)\b[\s:=]*)\s*{_UNIT}", re.IGNORECASE)
_NOT_ACCELERATION = re.compile(r"\b(vel|dis(p|\b|_)|period|freq)|[(\[](mm|cm|m|in)(/s(ec)?)?[)\]]", re.IGNORECASE)
_STEP = re.compile(
    rf"\b(?:dt|time step|sampling interval)\s*(?:\(s(?:ec)?\))?\s*[=:]\s*({REAL})\s*(ms)?", re.IGNORECASE
)
_TITLE = re.compile(r"[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?")


def columns(lines: list[str]) -> list[Channel]:
    header, rows = _rows(lines)
    announced = re.search(r"\bnpts\s*[=:]\s*(\d+)", " ".join(header), re.IGNORECASE)
    count = int(announced[1]) if announced else None
    stated = _STEP.search(" ".join(header))
    dt = float(stated[1]) / (1000 if stated[2] else 1) if stated else None
    if _is_count_and_step(rows):
        count, dt = int(rows[0][1][0]), rows[0][1][1]
        rows = rows[1:]
    width = len(rows[0][1])
    for line, row in rows:
        if len(row) != width:
            raise Unreadable(f"line {line} has {len(row)} numbers, and the first has {width}. Write one sample a line.")
    table = np.array([row for _, row in rows])
    if count is not None:
        counted(np.ones(len(table)), count)
    titles = _titles(header, width)
    if width > 1:
        dt = _step(table[:, 0], titles[0], dt, [line for line, _ in rows])
    channels = []
    for index in range(width > 1, width):
        text = titles[index] if _UNIT_IN_TEXT.search(titles[index]) or width > 2 else " ".join(header)
        unit = _UNIT_IN_TEXT.search(text) or _UNIT_IN_TEXT.search(" ".join(header) if not titles[index] else "")
        if not _NOT_ACCELERATION.search(titles[index]) and (unit or not re.search("veloc|displ", text, re.I)):
            name = re.sub(r"\s*[(\[].*", "", titles[index]) or str(max(index, 1))
            channels.append(
                Channel(name, table[:, index], dt, unit_factor(re.sub("[_ ]", "/", unit[1])) if unit else None)
            )
    if not channels:
        text = titles[-1] or " ".join(header)
        refuse_unless_acceleration("velocity" if re.search(r"vel|/s", text, re.IGNORECASE) else "displacement")
    return channels


def _rows(lines: list[str]) -> tuple[list[str], list[tuple[int, list[float]]]]:
    """The lines above the numbers, and the rows with their line numbers."""
    data = [line.replace('"', "").strip() for line in lines if re.match(r'\s*"?[-+]?[.,]?\d', line)][1:2000]
    # A comma between digits is a decimal one if no number has a point and something else parts the columns.
    has_commas = any(re.search(r"\d,\d", line) for line in data) and not any("." in line for line in data)
    is_one_column = all(re.fullmatch(r"[-+]?\d+(,\d+)?([eE][-+]?\d+)?", line) for line in data)
    is_counter = len({line.split(",")[0] for line in data}) == len(data)
    decimal = has_commas and (any(re.search(r"[;\s]", line) for line in data) or (is_one_column and not is_counter))
    header: list[str] = []
    rows: list[tuple[int, list[float]]] = []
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


def _is_count_and_step(rows: list[tuple[int, list[float]]]) -> bool:
    """A first line of two numbers may be the count and the step, though it looks like a sample."""
    first, second = rows[0][1], rows[1][1]
    return len(first) == 2 and first[0] % 1 == 0 and first[1] > 0 and first[0] > max(2, second[0] * (len(second) > 1))


def _titles(header: list[str], width: int) -> list[str]:
    """From the last one or two lines that have a cell for each column: names, and perhaps units."""
    found = []
    for line in header[-2:]:
        cells = [cell.strip() for cell in re.split(r"[;,\t]", line.strip().rstrip(",;"))]
        cells = cells if len(cells) == width else _TITLE.findall(line)
        found += [cells] * (len(cells) == width)
    if len(found) == 2 and unit_factor(found[1][-1].strip("()[]")):
        return [f"{name} ({unit.strip('()[]')})" for name, unit in zip(*found, strict=True)]
    return found[-1] if found else [""] * width


def _step(times: Reals, title: str, stated: float | None, lines: list[int]) -> float | None:
    """None if the column only counts the samples."""
    if re.search(r"period|freq", title, re.IGNORECASE):
        refuse_unless_acceleration("spectrum")
    step = (times[-1] - times[0]) / (len(times) - 1)
    uneven = np.abs(np.diff(times) - np.median(np.diff(times))) > 0.2 * step
    drift = np.abs(times - times[0] - step * np.arange(len(times))) > 0.2 * step
    if step <= 0 or uneven.any() or drift.any():
        line = lines[1 + int(uneven.argmax())] if uneven.any() else lines[int(drift.argmax())]
        raise Unreadable(
            f"the first column is not evenly rising times: see line {line}. "
            "Write one sample a line, after its time or alone, and resample an uneven record."
        )
    if re.search(r"[(\[_ ](ms|msec)\b", title, re.IGNORECASE):
        return float(f"{step / 1000:.9g}")
    if step == 1 and not (times % 1).any():
        return stated
    if stated and abs(stated / step - 1) > 0.01:
        raise Unreadable(f"the header gives a step of {stated:g} s, but the times rise by {step:g} s. Correct one.")
    return float(f"{step:.9g}")
