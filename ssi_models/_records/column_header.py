"""What the text above plain columns says: titles, unit, step, count and quantity."""

import re
from dataclasses import dataclass

from ssi_models._records.numbers import REAL
from ssi_models._records.record import unit_factor

_UNIT = r"(g's|gals?|g|(?:mm|cm|m|in|ft)[/_ ]s(?:ec)?(?:/s(?:ec)?|\^?2|\*\*2|²))"
_STATEMENTS = (
    rf"\bunits?\b\s*(?:of|are|in|[:=])?\s*[(\[]?{_UNIT}[)\]]?\s*(?:[,;.]|$)",
    rf"\bacc[a-z ]*(?:\bin\s+{_UNIT}\s*(?:[,;.]|$)|[(\[]{_UNIT}[)\]](?!\s*[:=]?\s*[-.\d]))",
)
_STEP = rf"\b(?:dt|time step|time increment|sampling interval)\s*(?:\(s(?:ec)?\))?\s*[=:]\s*({REAL})\s*(ms)?"
_COUNT = r"\b(?:npts|number of (?:data|points|samples))\s*[=:]\s*(\d+)"
_OTHER_QUANTITIES = {
    "spectrum": r"spectr|^(period|freq|p?s[avd]\b|p?s[avd]_)",
    "velocity": r"\bvel|[(\[](mm|cm|m|in)/s(ec)?[)\]]",
    "displacement": r"\bdis(p|\b|_)|[(\[](mm|cm|m|in)[)\]]",
}
# "Peak velocity 30 cm/s" describes a record, and does not say what its columns hold.
_ASIDE = r"\b(peak|max\w*|initial|shear[- ]wave|pg[avd])\b[^,;]*"
_TITLE = re.compile(r"[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?")


@dataclass(frozen=True)
class Header:
    lines: list[str]

    @property
    def step(self) -> float | None:
        found = re.search(_STEP, "\n".join(self.lines), re.IGNORECASE)
        return float(found[1]) / (1000 if found[2] else 1) if found else None

    @property
    def count(self) -> int | None:
        found = re.search(_COUNT, "\n".join(self.lines), re.IGNORECASE)
        return int(found[1]) if found else None

    def titles(self, width: int) -> list[str]:
        """From the last one or two lines that have a cell for each column: names, and perhaps units."""
        found = []
        for line in self.lines[-2:]:
            cells = [cell.strip() for cell in re.split(r"[;,\t]", line.strip().rstrip(",;"))]
            cells = cells if len(cells) == width else _TITLE.findall(line)
            found += [cells] * (len(cells) == width and not re.search(r"[=:]|\bin\b|\s\d", line))
        if len(found) == 2 and unit_factor(found[1][-1].strip("()[]")):
            return [f"{name} ({unit.strip('()[]')})" for name, unit in zip(*found, strict=True)]
        return found[-1] if found else [""] * width

    def unit(self, title: str) -> float | None:
        """A column's own unit or, failing that, the one unit that the text states. None means: ask."""
        if bracket := re.search(r"[(\[]([^)\]]*)[)\]]", title):
            return unit_factor(bracket[1])
        suffix = re.search(rf"_{_UNIT}$", title, re.IGNORECASE)
        if suffix and title.lower() != "a_g":  # which is a symbol
            return _factor(suffix[1])
        remarks = [re.sub(_ASIDE, "", line, flags=re.IGNORECASE) for line in self.lines]
        found = [each for line in remarks for text in _STATEMENTS for each in re.finditer(text, line, re.IGNORECASE)]
        factors = {_factor(next(filter(None, each.groups()))) for each in found}
        return factors.pop() if len(factors) == 1 else None

    def other_quantity(self, title: str) -> str:
        """What a column holds, if that is not acceleration."""
        remarks = re.sub(_ASIDE, "", " , ".join(self.lines), flags=re.IGNORECASE)
        named = next((name for name, text in _OTHER_QUANTITIES.items() if re.search(text, title, re.IGNORECASE)), "")
        if named or re.match("acc", title, re.IGNORECASE) or (title and self.unit(title)):
            return named or "spectrum" * ("spectr" in remarks.lower())
        hinted = re.search("spectr" if "accel" in remarks.lower() else "spectr|veloc|displ", remarks, re.IGNORECASE)
        return hinted[0] if hinted else ""


def _factor(unit: str) -> float | None:
    return unit_factor(re.sub("[_ ]", "/", unit))
