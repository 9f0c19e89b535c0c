"""One entry of `waves`."""

from typing import Literal

from pydantic import model_validator

from ssi_models._study.fields import Block, Number, Problem, key


class WaveBlock(Block):
    """A plane wave of unit amplitude."""

    type: Literal["P", "SV", "SH", "Rayleigh", "Love"] = key("A body wave, or a fundamental surface wave.")
    angle: Number | None = key(
        "A body wave's rise from the horizontal, in the half-space; 90 is vertical.", None, "degree"
    )
    azimuth: Number = key("The direction of travel, from +x toward +y.", 0.0, "degree")

    synonyms = {"incidence": "angle", "direction": "azimuth", "kind": "type"}

    @property
    def is_surface_wave(self) -> bool:
        return self.type in ("Rayleigh", "Love")

    @property
    def label(self) -> str:
        angle = "" if self.angle is None else f" at {self.angle:g}°"
        return self.type + angle + (f", azimuth {self.azimuth:g}°" if self.azimuth else "")

    @model_validator(mode="after")
    def _angle_suits_type(self) -> "WaveBlock":
        if self.is_surface_wave and self.angle is not None:
            raise Problem(f"a {self.type} wave runs along the surface. Remove this key.", "angle")
        if not self.is_surface_wave and self.angle is None:
            raise Problem("this key is missing. Give degrees from the horizontal: 90 is vertical.", "angle")
        if self.angle is not None and not 0 < self.angle <= 90:
            raise Problem(
                f"{self.angle:g} is impossible. Give degrees from the horizontal, above 0 and up to 90, "
                "which is vertical; `azimuth` turns the wave.",
                "angle",
            )
        return self
