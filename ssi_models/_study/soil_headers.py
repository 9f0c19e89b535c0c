"""What the headers of a soil table mean: a quantity, and the factor that takes it to SI."""

import re
import unicodedata
from dataclasses import dataclass

_GRAVITY = 9.80665
_FOOT, _POUND = 0.3048, 0.45359237
_PSF = _POUND * _GRAVITY / _FOOT**2

_LENGTH = {"m": 1, "cm": 0.01, "mm": 0.001, "km": 1000, "ft": _FOOT, "feet": _FOOT}
_SPEED = {f"{unit}/{s}": size for unit, size in _LENGTH.items() for s in ("s", "sec")} | {
    "mps": 1,
    "ms-1": 1,
    "fps": _FOOT,
}
_STRESS = {
    "pa": 1,
    "kpa": 1e3,
    "mpa": 1e6,
    "gpa": 1e9,
    "n/m2": 1,
    "kn/m2": 1e3,
    "mn/m2": 1e6,
    "n/mm2": 1e6,
} | {
    "psf": _PSF,
    "ksf": 1e3 * _PSF,
    "psi": 144 * _PSF,
    "ksi": 144e3 * _PSF,
}
# A weight becomes a mass. Mg/m³ is the only likely reading of "mg/m3".
_DENSITY = {"kg/m3": 1, "t/m3": 1e3, "mg/m3": 1e3, "g/cm3": 1e3, "g/cc": 1e3, "tf/m3": 1e3} | {
    "n/m3": 1 / _GRAVITY,
    "kn/m3": 1e3 / _GRAVITY,
    "pcf": _POUND / _FOOT**3,
    "lb/ft3": _POUND / _FOOT**3,
    "kcf": 1e3 * _POUND / _FOOT**3,
}
_RATIO: dict[str, float] = {"-": 1, "1": 1, "fraction": 1, "decimal": 1}

# Each quantity's units, and its names without spaces or punctuation.
_QUANTITIES: dict[str, tuple[dict[str, float], str]] = {
    "thickness": (_LENGTH, "thickness thick thk h hl layerthickness dz"),
    "top": (_LENGTH, "top topdepth depthtop depthtotop from depthfrom ztop topoflayer"),
    "bottom": (_LENGTH, "bottom bottomdepth depthbottom depthtobottom to depthto zbottom basedepth"),
    "depth": (_LENGTH, "depth z"),
    "vs": (_SPEED, "vs cs shearwavevelocity shearvelocity swavevelocity shearwavespeed svelocity"),
    "vp": (_SPEED, "vp cp pwavevelocity compressionwavevelocity compressionalwavevelocity pvelocity"),
    "shear_modulus": (_STRESS, "shearmodulus g gmax g0"),
    "youngs_modulus": (_STRESS, "youngsmodulus youngmodulus elasticmodulus"),
    "poisson": (_RATIO | {"v": 1}, "poisson poissons poissonratio poissonsratio nu ν"),
    "density": (_DENSITY, "density massdensity bulkdensity wetdensity totaldensity rho ρ dn dens"),
    "unit_weight": (_DENSITY, "unitweight totalunitweight bulkunitweight unitwt gamma γ"),
    "damping": (
        _RATIO | {"%": 0.01, "percent": 0.01, "pct": 0.01},
        "damping dampingratio damp dmin minimumdamping smallstraindamping xi ξ zeta ζ",
    ),
    "qs": (_RATIO, "qs q qualityfactor"),
}
# Letters with several meanings count only beside a unit that settles it: e is also the void ratio.
_WITH_UNIT = {"e": "youngs_modulus", "d": "damping", "beta": "damping", "β": "damping"}
_NAMES = {name: quantity for quantity, (_, names) in _QUANTITIES.items() for name in names.split()}

QUANTITIES = tuple(_QUANTITIES)


@dataclass(frozen=True)
class Header:
    quantity: str
    unit: str

    @property
    def units(self) -> list[str]:
        return list(_QUANTITIES[self.quantity][0])

    @property
    def factor(self) -> float | None:
        """None for a unit that we do not know. Without a unit: SI, and kN/m³ for a unit weight."""
        if not self.unit:
            return _DENSITY["kn/m3"] if self.quantity == "unit_weight" else 1.0
        known = {_squeezed(unit): size for unit, size in _QUANTITIES[self.quantity][0].items()}
        return known.get(_squeezed(self.unit))


def parse_header(text: str) -> Header | None:
    """Read "Vs (m/s)", "vs_m_s", "Shear wave velocity, Vs [ft/s]" and their like."""
    text = unicodedata.normalize("NFKC", text).lower().replace("%", " %").strip()
    words = [word for word in re.split(r"[\s_,()\[\]]+", text) if word]
    for length in range(len(words), 0, -1):
        name, rest = _squeezed("".join(words[:length])), words[length:]
        if name in _NAMES:
            if rest and _NAMES.get(_squeezed(rest[0])) == _NAMES[name]:
                rest = rest[1:]  # the symbol, after the name
            rest = list(dict.fromkeys(rest[1:] if rest[:1] == ["in"] and rest[1:] else rest))
            header = Header(_NAMES[name], " ".join(rest))
            looks_like_unit = re.search(r"[(\[/]", text) and (len(rest) == 1 or "/" in header.unit)
            return header if header.factor is not None or looks_like_unit else None
        if name in _WITH_UNIT and rest:
            header = Header(_WITH_UNIT[name], " ".join(rest))
            return header if header.factor and header.unit not in _RATIO else None
    return None


def is_unit(text: str) -> bool:
    unit = _squeezed(unicodedata.normalize("NFKC", text).lower().strip("()[] "))
    return any(unit == _squeezed(known) for units, _ in _QUANTITIES.values() for known in units)


def stated_unit(text: str) -> str:
    """The unit in a cell above a column, whether or not we know the name before it."""
    if header := parse_header(text):
        return header.unit
    text = unicodedata.normalize("NFKC", text).lower()
    if match := re.search(r"[(\[]([^)\]]*)[)\]]", text):
        return match[1]
    words = re.split(r"[\s_,]+", text)
    endings = (" ".join(words[start:]) for start in range(len(words)))
    return next((ending for ending in endings if is_unit(ending) or ("/" in ending and " " not in ending)), "")


def _squeezed(text: str) -> str:
    return re.sub(r"[\s_/^*.'’·:-]|\bper\b", "", text)
