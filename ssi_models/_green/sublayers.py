"""The thin layers that stand for a site at one frequency."""

import math
from dataclasses import dataclass

from ssi_models._soil.profile import Layer, Profile

# Along this direction of complex depth, travelling waves decay as well as evanescent ones.
_ABSORBING = complex(math.cos(0.7), -math.sin(0.7))
_GROWTH = 2.0  # a sublayer is at most this many times as thick as it is deep
_FADED = 9.0  # e-foldings of damping, below which the waves need no more following


@dataclass(frozen=True)
class Sublayer:
    """Displacement varies through it as a polynomial of this degree. An absorbing one has a complex thickness."""

    soil: Layer
    thickness: complex
    degree: int


def sublayers(profile: Profile, omega: float, finest: float, bottom: float, level: int) -> list[Sublayer]:
    """Thicker with depth, up to half a wavelength. A half-space ends in absorbing layers, fixed at `bottom`."""
    found: list[Sublayer] = []
    depth = fading = 0.0
    for soil in profile.layers:
        half_wave = math.pi * soil.vs / omega if omega else math.inf
        end = depth + (soil.thickness or (0 if found else finest))
        while depth < end:
            # Waves that damping has worn out need less and less resolution.
            allowed = min(_GROWTH * depth + finest, half_wave * math.exp(min(max(fading - _FADED / 2, 0), 30)))
            pieces = math.ceil((end - depth) / allowed - 1e-9)
            thickness = (end - depth) / max(pieces, 1)
            share = thickness / allowed
            found.append(Sublayer(soil, thickness, level + 1 + (share > 0.1) + (share > 0.35)))
            depth = end if pieces <= 1 else depth + thickness
            fading += soil.damping * omega / soil.vp * thickness
        if soil.thickness is None:
            first, stretched = min(_GROWTH * depth, half_wave / 2), 0.0
            while stretched < bottom:
                thickness = first + _GROWTH * stretched
                found.append(Sublayer(soil, thickness * (_ABSORBING if omega else 1), level + 3))
                stretched += thickness
    return found
