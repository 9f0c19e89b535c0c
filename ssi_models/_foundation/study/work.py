"""Rough costs of the foundation's tasks, fitted to the benchmarks. They size batches and a cluster's requests."""

import math

from ssi_models._foundation.layout import Layout
from ssi_models._foundation.shapes import Circle
from ssi_models._soil.profile import Profile
from ssi_models._study.task import Work

BAND_SAMPLES = 50


def solving(profile: Profile, layout: Layout, frequencies: int, top_hz: float, accuracy: float) -> Work:
    count, first = len(layout.footings), layout.footings[0]
    waves = top_hz * max(each.shape.diameter for each in layout.footings) / profile.slowest_speed
    effort = max(1.0, 0.005 / accuracy)
    if layout.is_embedded:
        awkward = count**2.5 * (4 if layout.part((0,)).needs_cells else 1) * (4 if first.free_depth else 1) * effort
        seconds = awkward * (1 + frequencies * 0.12 * (1 + (waves / 2.7) ** 3))
        return Work(seconds, min(4000, 300 * awkward * (1 + waves**2 / 8)), 2e5 * frequencies * count**2)
    if any(layout.part(members).needs_cells for members in layout.bodies):
        each, fixed, memory = 0.005 * (1 + (waves / 2.5) ** 3), 1.5 * count * effort, 400 * effort * (1 + waves / 2)
    else:
        power = 2 if isinstance(first.shape, Circle) else 3
        each, fixed, memory = 4e-4 * (1 + (waves / 2.5) ** power), 0.06 * (1 + (waves / 3) ** power), 100 + 60 * waves
    joint = (count > 1) * (0.01 * count + 4e-5 * count**3) * (1 + waves**2) * math.sqrt(effort)
    return Work(fixed + frequencies * (each + joint), min(4000, memory + 50 * count), 3e3 * frequencies * count**2)
