"""Recognise a record by its content, and never guess what it leaves open."""

import math
import re
from pathlib import Path

import numpy as np

from ssi_models._records.agencies import READERS
from ssi_models._records.columns import columns
from ssi_models._records.record import GRAVITY, UNITS, Channel, Record, Unreadable, unit_factor

# The largest acceleration on record is a little over 4 g.
HIGHEST_PEAK = 5 * GRAVITY
_STEPS = (1e-5, 0.25)


def text_channels(text: str) -> tuple[str, list[Channel]]:
    lines = text.replace("\x1a", "").split("\n")
    try:
        for name, reader in READERS.items():
            if channels := reader(lines):
                return name, channels
        return "columns", columns(lines)
    except (ZeroDivisionError, OverflowError):
        raise Unreadable("a number in the header is impossible. Download the file again.") from None


def as_record(kind: str, channel: Channel, dt: float | None, units: str | None, insist: bool = True) -> Record:
    """`dt` and `units` fill what the file leaves open. With `insist`, they may not contradict it."""
    unit = unit_factor(units) if units else None
    if units and unit is None:
        raise Unreadable(f"the unit “{units}” is unknown. For {{units}} give one of {', '.join(UNITS)}.")
    if insist and dt and channel.dt and not math.isclose(dt, channel.dt, rel_tol=1e-3):
        raise Unreadable(f"the file's step is {channel.dt:g} s, not {dt:g}. Remove {{dt}}.")
    if insist and unit and channel.unit and unit != channel.unit:
        raise Unreadable(f"the file states another unit than {units}. Remove {{units}}.")
    step, unit = dt if channel.dt is None else channel.dt, channel.unit or unit
    if step is None or unit is None:
        asked = ["its step in seconds with {dt}"] * (step is None)
        asked += [f"its unit with {{units}} ({', '.join(UNITS)})"] * (unit is None)
        raise Unreadable(f"the file does not say enough. Give {' and '.join(asked)}.")
    if not _STEPS[0] <= step <= _STEPS[1]:
        raise Unreadable(
            f"a step of {step:g} s suits no earthquake record. Is it a rate, or in ms? Check it, or {{dt}}."
        )
    if len(channel.values) < 2 or not np.isfinite(channel.values).all():
        raise Unreadable("the record needs at least two samples, all finite. Download it again.")
    is_down = re.fullmatch(r"(.*[-_ ])?(dwn|down|dn)", channel.name, re.IGNORECASE)
    record = Record(kind, channel.name, step, channel.values * unit * (-1 if is_down else 1))
    if record.pga > HIGHEST_PEAK:
        cure = "Check the file's header." if channel.unit else "Is it in cm/s2? Check {units}."
        raise Unreadable(f"its peak would be {record.pga / GRAVITY:.3g} g, which no earthquake reaches. {cure}")
    return record


def chosen(channels: list[Channel], name: str) -> Channel:
    """By its name or, failing that, its number from 1."""
    matches = [each for each in channels if each.name.lower().lstrip("0") == name.lower().lstrip("0")]
    if not matches and name.isdecimal():
        matches = channels[int(name) - 1 : int(name)] if int(name) else []
    if len(matches) != 1:
        names = ", ".join(each.name for each in channels)
        raise Unreadable(f"“{name}” is not one channel. For {{channel}} give one of {names}, or its place from 1.")
    return matches[0]


def explained(error: Unreadable, path: Path | str, option: str) -> str:
    """`option` spells an option's name, as in "--{}"."""
    message = str(error)
    for name in ("dt", "units", "channel"):
        message = message.replace(f"{{{name}}}", option.format(name))
    return f"{path}: {message}"
