"""One channel of ground acceleration."""

import hashlib
import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ssi_models._numerics.arrays import Reals

GRAVITY = 9.80665
UNITS = {"g": GRAVITY, "m/s2": 1.0, "cm/s2": 0.01, "gal": 0.01, "mm/s2": 1e-3, "in/s2": 0.0254, "ft/s2": 0.3048}

_VERTICAL = re.compile(r"(.*[-_ ])?(up|u-?d\d?|dwn|down|dn|v|ver|vert|vertical|vrt|z|[a-z]{2}z)", re.IGNORECASE)
_HORIZONTAL = re.compile(r"\d{2,3}|0|[ns]\d+[ew]|[ne]-?[sw]\d?|[a-z]{2}[en12]|h[12]|[enlt]", re.IGNORECASE)


class Unreadable(ValueError):
    """A record's fault and its cure. {dt}, {units} and {channel} stand for the options, as the caller spells them."""


@dataclass(frozen=True, eq=False)
class Record:
    """In m/s², linear between its samples, and positive up if it is vertical."""

    format: str
    channel: str
    dt: float
    acceleration: Reals

    @property
    def pga(self) -> float:
        return float(np.abs(self.acceleration).max())

    @property
    def is_vertical(self) -> bool:
        return bool(_VERTICAL.fullmatch(self.channel))

    @property
    def is_horizontal(self) -> bool:
        """A channel's name may show neither."""
        return bool(_HORIZONTAL.fullmatch(self.channel)) and not self.is_vertical

    @cached_property
    def checksum(self) -> str:
        """Of the motion alone, whatever its file and name."""
        return hashlib.sha256(np.append(self.acceleration, self.dt).astype(np.float32).tobytes()).hexdigest()[:20]


@dataclass(frozen=True)
class Channel:
    """What a file says. None stands for what it leaves open."""

    name: str
    values: Reals
    dt: float | None
    unit: float | None


def unit_factor(text: str) -> float | None:
    """To m/s², from any spelling such as CM/SEC/SEC, cm/s^2 or g's."""
    unit = re.sub(r"[\s^*]|'?s$(?<=g's)|s$(?<=gals)", "", text.lower().replace("²", "2").replace("sec", "s"))
    return UNITS.get(re.sub(r"(/s/s|/ss|\.?s-2)$", "/s2", unit.rstrip(".,")))


def refuse_unless_acceleration(quantity: str) -> None:
    if found := re.search(r"veloc|displ|spectr", quantity, re.IGNORECASE):
        name = {"veloc": "velocity", "displ": "displacement", "spectr": "a spectrum"}[found[0].lower()]
        raise Unreadable(f"this file holds {name}, not acceleration in time. Use the record's acceleration file.")
