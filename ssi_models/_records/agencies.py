"""The text formats of the strong-motion networks. Each reader returns None for a file that is not its own."""

import math
import re
from itertools import pairwise

from ssi_models._records.numbers import REAL, counted, fixed_block, free_block, numbers_in
from ssi_models._records.record import Channel, Unreadable, refuse_unless_acceleration, unit_factor

Channels = list[Channel] | None


def _find(pattern: str, text: str, what: str) -> re.Match[str]:
    if found := re.search(pattern, text, re.IGNORECASE | re.MULTILINE):
        return found
    raise Unreadable(f"the header does not give {what}. Download the file again.")


def _starts(pattern: str, lines: list[str]) -> list[int]:
    return [index for index, line in enumerate(lines) if re.match(pattern, line, re.IGNORECASE)]


def peer(lines: list[str]) -> Channels:
    for index, line in enumerate(lines[:20]):
        named = re.match(rf"(?=.*NPTS\s*=\s*(\d+))(?=.*DT\s*=\s*({REAL}))", line, re.IGNORECASE)
        if found := named or re.match(rf"\s*(\d+)[\s,]+({REAL})\s+NPTS\s*,\s*DT", line, re.IGNORECASE):
            if any(len(numbers_in(row) or ()) == 2 for row in lines[index + 1 : index + 2]):
                return None  # a column of times
            header = "\n".join(lines[:index])
            refuse_unless_acceleration(" ".join(re.findall(r"(\w+) TIME (?:HISTORY|SERIES)", header, re.IGNORECASE)))
            refuse_unless_acceleration(" ".join(re.findall(r"^\s*(VELOCITY|DISPLACEMENT)\b", header, re.I | re.M)))
            unit = re.search(r"units\s+(?:of|are)\s+\(?([\w/^*²]+)", header, re.IGNORECASE)
            if unit and not unit_factor(unit[1]) and re.fullmatch(r"(c?m|mm|in)(/s(ec)?)?", unit[1], re.IGNORECASE):
                refuse_unless_acceleration("velocity" if "/" in unit[1] else "displacement")
            title = lines[1].rsplit(",", 1) if index > 1 else []
            name = title[1].split("(")[0].strip() if len(title) == 2 else ""
            values = counted(free_block(lines, index + 1), int(found[1]))
            return [Channel(name or "1", values, float(found[2]), unit_factor(unit[1]) if unit else None)]
    return None


def knet(lines: list[str]) -> Channels:
    """K-NET and KiK-net: counts, with a scale and an offset."""
    header = "\n".join(lines[:17])
    if not header.startswith("Origin Time"):
        return None
    rate = float(_find(rf"^Sampling Freq\(Hz\)\s*({REAL})", header, "the sampling frequency")[1])
    duration = float(_find(rf"^Duration Time\(s\)\s*({REAL})", header, "the duration")[1])
    scale = _find(rf"^Scale Factor\s*({REAL})\s*\(gal\)\s*/\s*({REAL})", header, "the scale factor")
    direction = _find(r"^Dir\.\s*(\S+)", header, "the direction")[1]
    name = dict(zip("123456", ("NS1", "EW1", "UD1", "NS2", "EW2", "UD2"), strict=True)).get(direction, direction)
    counts = counted(free_block(lines, 17), round(rate * duration))
    return [Channel(name, (counts - counts.mean()) * float(scale[1]) / float(scale[2]), 1 / rate, 0.01)]


def esm(lines: list[str]) -> Channels:
    """ESM and ITACA."""
    if not any(line.startswith("SAMPLING_INTERVAL_S") for line in lines[:80]):
        return None
    start = next((index for index, line in enumerate(lines) if numbers_in(line)), len(lines))
    fields = {name.strip(): value.strip() for name, _, value in (line.partition(":") for line in lines[:start])}
    refuse_unless_acceleration(fields.get("DATA_TYPE", ""))
    header = "\n".join(lines[:start])
    count = int(_find(r"^NDATA: *(\d+)", header, "NDATA")[1])
    dt = float(_find(rf"^SAMPLING_INTERVAL_S: *({REAL})", header, "the step")[1])
    name = fields.get("STREAM") or fields.get("COMPONENT") or "1"
    return [Channel(name, counted(free_block(lines, start), count), dt, unit_factor(fields.get("UNITS", "")))]


def csmip(lines: list[str]) -> Channels:
    """Volume 2, in its old and new wording. Velocity and displacement follow each acceleration."""
    starts = _starts(r"\s*\d+\s+points of accel\w* data", lines)
    if not starts:
        if re.match(r"uncorrected accelerogram|response and fourier", lines[0], re.IGNORECASE):
            raise Unreadable("this is an uncorrected record or a spectrum. Download the corrected one, V2 or V2A.")
        return None
    channels: list[Channel] = []
    for before, start in pairwise([0, *starts]):
        line = lines[start]
        names = re.findall(r"^Chan\s+\d+:\s*(\w+)", "\n".join(lines[before:start]), re.IGNORECASE | re.MULTILINE)
        unit = re.search(r"(?:units:|\bin)\s*([\w/^*]+)", line, re.IGNORECASE)
        width = re.search(r"\(\d+[fe](\d+)\.", line, re.IGNORECASE)
        values = counted(fixed_block(lines, start + 1, int(width[1]) if width else 10), int(line.split()[0]))
        dt = float(_find(rf"spaced at\s*({REAL})", line, "the step")[1])
        name = names[-1] if names else str(len(channels) + 1)
        channels.append(Channel(name, values, dt, unit_factor(unit[1]) if unit else None))
    return channels


def geonet(lines: list[str]) -> Channels:
    starts = _starts(r"Corrected accelerogram", lines)
    if not starts or not any(line.startswith("Number of points") for line in lines[:16]):
        return None
    channels = []
    for start in starts:
        header = "\n".join(lines[start : start + 16])
        count = int(_find(r"^Number of points\s*(\d+)", header, "the number of points")[1])
        dt = float(_find(rf"data at\s*({REAL})\s*sec", header, "the step")[1])
        unit = _find(rf"^Acceleration:\s*peak\s*{REAL}\s*(\S+)", header, "the unit")[1]
        values = fixed_block(lines, start + 26, 8, start + 26 + math.ceil(count / 10))
        name = _find(r"^Component\s+(\S+)", header, "the component")[1]
        channels.append(Channel(name, counted(values, count), dt, unit_factor(unit)))
    return channels


def smc(lines: list[str]) -> Channels:
    if not re.match(r"\d (CORRECTED|UNCORRECTED|VELOC|DISPL|RESPONSE SPEC|FOURIER)", lines[0], re.IGNORECASE):
        return None
    refuse_unless_acceleration(lines[0])
    integers, reals = fixed_block(lines, 11, 10, 17), fixed_block(lines, 17, 15, 27)
    if len(integers) != 48 or len(reals) != 50 or not 0 < reals[1] < 1e30:
        raise Unreadable("the header is damaged or the samples are uneven. Download the corrected accelerogram.")
    values = counted(fixed_block(lines, 27 + max(0, int(integers[15])), 10), int(integers[16]))
    named = re.search(r"component=\s*(\S+)", lines[5], re.IGNORECASE)
    tilt = integers[12]  # from straight up
    name = "up" if tilt in (0, 180) else named[1] if named else "1"
    return [Channel(name, -values if tilt == 180 else values, 1 / reals[1], 0.01)]


READERS = {"K-NET": knet, "ESM": esm, "USGS SMC": smc, "GeoNet V2A": geonet, "CSMIP V2": csmip, "PEER AT2": peer}
