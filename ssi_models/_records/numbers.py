"""Blocks of numbers as Fortran programs wrote them."""

import re

import numpy as np

from ssi_models._numerics.arrays import Reals
from ssi_models._records.record import Unreadable

REAL = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?"
# A number ends at a gap, or at the sign of one that touches it.
_FIELD = re.compile(rf"(?>{REAL})(?=[\s,]|[-+]|$)")


def numbers_in(line: str) -> list[float] | None:
    """None if the line holds anything else."""
    if _FIELD.sub("", line).strip(" \t,"):
        return None
    return [float(text.lower().replace("d", "e")) for text in _FIELD.findall(line)]


def free_block(lines: list[str], start: int) -> Reals:
    """All numbers from a line on. Only a footer without further numbers under it may follow."""
    values: list[float] = []
    for index in range(start, len(lines)):
        found = numbers_in(lines[index])
        if found is None:
            if any(map(numbers_in, lines[index + 1 :])) or re.match(r"\s*[-+]?(\.?\d|nan|inf)", lines[index], re.I):
                raise Unreadable(f"line {index + 1} is not all numbers. Mend it, or download the file again.")
            break
        values += found
    return np.array(values)


def fixed_block(lines: list[str], start: int, width: int, stop: int | None = None) -> Reals:
    """Fields of one width, up to the first line of anything else."""
    values: list[float] = []
    for line in lines[start:stop]:
        fields = [line[at : at + width].strip() for at in range(0, len(line.rstrip()), width)]
        if not all(re.fullmatch(REAL, field) for field in fields):
            break
        values += [float(field.lower().replace("d", "e")) for field in fields]
    return np.array(values)


def counted(values: Reals, count: int) -> Reals:
    """Zeros that only fill up the last line are no samples."""
    if len(values) != count and not (count < len(values) < count + 8 and not values[count:].any()):
        raise Unreadable(
            f"the header announces {count} samples, but there are {len(values)}. "
            "Download the file again, or correct its header."
        )
    return values[:count]
