"""One entry of `loads`."""

import hashlib
import math
from typing import Literal

from pydantic import PrivateAttr, ValidationInfo, model_validator

from ssi_models._errors import InputError
from ssi_models._numerics.arrays import Reals
from ssi_models._strip.loads import Load
from ssi_models._strip.study.load_file import load_table
from ssi_models._study.fields import Block, Label, NonNegative, Number, Positive, Problem, Reading, key
from ssi_models._study.text import read_bytes

# The keys that each shape needs, and those that it may have.
_KEYS = {
    "impulse": (("amplitude",), ()),
    "rectangle": (("amplitude",), ("duration",)),
    "sin2": (("amplitude", "duration"), ()),
    "harmonic": (("amplitude", "frequency_hz"), ("duration",)),
    "file": (("file",), ("amplitude", "dt")),
}


class LoadBlock(Block):
    """A force (N/m) or a moment (N·m/m) at the centre of the base. Each load is a run of its own."""

    dof: Literal["ux", "uz", "ry"] = key("Where it acts; z is down.")
    name: Label | None = key("A label; by default the `dof`.", None)
    shape: Literal["impulse", "rectangle", "sin2", "harmonic", "file"] = key(
        "`impulse` is a rectangle of one output step, and `harmonic` a sine that starts from rest.", "file"
    )
    amplitude: Number | None = key("The peak; for a file, a factor on its values.", None)
    duration: Positive | None = key("Of a pulse. Without it, a rectangle or a sine lasts to the end.", None, "s")
    start: NonNegative = key("When it begins.", 0.0, "s")
    frequency_hz: Positive | None = key("Of a harmonic load.", None, "Hz")
    file: Label | None = key("A table of times and loads, linear between its rows and zero outside them.", None)
    dt: Positive | None = key("The step of a file that has no times.", None, "s")

    synonyms = {"type": "shape", "force": "amplitude", "direction": "dof", "frequency": "frequency_hz"}

    _table: Reals | None = PrivateAttr(None)

    @property
    def label(self) -> str:
        return self.name or self.dof

    @property
    def factor(self) -> float:
        return 1.0 if self.amplitude is None else self.amplitude

    def load(self, step: float) -> Load:
        if self.shape == "impulse":
            return Load("rectangle", self.start, step)
        return Load(self.shape, self.start, self.duration or math.inf, self.frequency_hz or 0.0, self._table)

    @model_validator(mode="after")
    def _complete(self, info: ValidationInfo) -> "LoadBlock":
        if "shape" not in self.model_fields_set and self.file is None:
            raise Problem("this key is missing. Give impulse, rectangle, sin2 or harmonic, or a `file`.", "shape")
        needed, allowed = _KEYS[self.shape]
        for name in ("amplitude", "duration", "frequency_hz", "file", "dt"):
            if name in needed and getattr(self, name) is None:
                raise Problem(f"this key is missing. The shape {self.shape} needs it.", name)
            if name not in needed + allowed and getattr(self, name) is not None:
                raise Problem(f"the shape {self.shape} has no use for this key. Remove it.", name)
        if self.file is not None:
            reading, identity = info.context, ("load", self.file, self.dt, self.dof == "ry")
            assert isinstance(reading, Reading)
            if identity not in reading.files:
                try:
                    content = read_bytes(reading.folder / self.file)
                    reading.files[identity] = load_table(content, reading.folder / self.file, *identity[2:])
                except InputError as error:
                    raise Problem(str(error), "file") from None
                reading.checksums[self.file] = hashlib.sha256(content).hexdigest()
            self._table = reading.files[identity]
        return self
