"""A rectangle's bearing capacity under a central vertical load, by EN 1997-1:2004, D.3 and D.4. In SI and degrees."""

import math


def undrained_capacity(sides: tuple[float, float], strength: float, surcharge: float) -> float:
    width, length = sorted(sides)
    return width * length * ((math.pi + 2) * strength * (1 + 0.2 * width / length) + surcharge)


def drained_capacity(
    sides: tuple[float, float], friction: float, cohesion: float, unit_weight: float, surcharge: float
) -> float:
    (width, length), angle = sorted(sides), math.radians(friction)
    n_q = math.exp(math.pi * math.tan(angle)) * math.tan(math.pi / 4 + angle / 2) ** 2
    s_q, s_gamma = 1 + width / length * math.sin(angle), 1 - 0.3 * width / length
    by_cohesion = cohesion * (s_q * n_q - 1) / math.tan(angle)
    by_weight = unit_weight * width * (n_q - 1) * math.tan(angle) * s_gamma
    return width * length * (by_cohesion + surcharge * n_q * s_q + by_weight)
