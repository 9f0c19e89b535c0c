"""The Green's table: r·G on panels of distance, from which any footing's flexibility is integrated."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ssi_models._green.components import COUPLING, tensor
from ssi_models._green.methods import Method, radial_functions
from ssi_models._numerics.arrays import Complexes, Reals
from ssi_models._numerics.panels import Panels
from ssi_models._soil.profile import Profile

ORDER = 12
_PHASE_PER_PANEL = 5.0  # of the slowest shear wave
_USUAL_PHASE = 19.9  # just under four panels

Spans = list[tuple[float, float]]  # of distance, rising from zero


@dataclass(frozen=True)
class Kernel:
    """Some rows of r·G, [row, component, node]. A row is a frequency or a mixture of frequencies."""

    panels: Panels
    rows: Complexes

    @property
    def shortest_length(self) -> float:
        """The scale on which the rows change near r = 0: the top layer's thickness, or part of a wavelength."""
        return float(self.panels.edges[3])

    def times_distance(self, r: Reals) -> Complexes:
        """r·G as [component, row, *r.shape]."""
        return self.panels.interpolate(self.rows.transpose(1, 0, 2), r)

    def displacement(self, x: Reals, y: Reals) -> Complexes:
        """G as [response, load, row, ...], at (x, y) from the force."""
        r = np.hypot(x, y)
        return tensor(self.times_distance(r) / r, x, y)


@dataclass(frozen=True)
class GreenTable:
    """r·G as [frequency, component, node]. The first frequency is zero."""

    panels: Panels
    omega: Reals
    values: Complexes
    deviation: Complexes
    slowest_speed: float

    @property
    def static(self) -> Kernel:
        return Kernel(self.panels, self.values[:1])

    def within(self, reach: float) -> "GreenTable":
        """Without the panels beyond a distance."""
        edges = self.panels.edges[: max(4, np.searchsorted(self.panels.edges, reach) + 1)]
        nodes = slice(ORDER * (len(edges) - 1))
        return replace(
            self, panels=Panels(edges, ORDER), values=self.values[..., nodes], deviation=self.deviation[..., nodes]
        )

    def relaxed(self) -> "GreenTable":
        """The table without the coupling of normal and shear tractions."""
        keep = (np.arange(4) != COUPLING)[:, None]
        return replace(self, values=self.values * keep, deviation=self.deviation * keep)


def _rounded_down(length: float, steps_an_octave: int) -> float:
    """Similar sites then have the same distances, and share the transforms to them."""
    return 2 ** (math.floor(steps_an_octave * math.log2(length)) / steps_an_octave)


def shared_spans(profile: Profile, omega: float, needed: Spans, method: Method) -> Spans:
    """Which distances to tabulate: more than are needed, so that similar footings on a site share one table.

    Only where footings stand very many wavelengths apart is the ground between them left out.
    """
    usual = 1024 * (profile.depth or 1.0)
    if omega:
        usual = min(
            usual, _USUAL_PHASE / _PHASE_PER_PANEL * _rounded_down(_PHASE_PER_PANEL * profile.slowest_speed / omega, 3)
        )
    farthest = max(end for _, end in needed)
    if method == "thin_layer" and farthest < usual / 16:  # its sublayers grow with the range of distances
        usual /= 16 ** math.floor(math.log(usual / farthest, 16))
    if not omega or farthest <= 4 * usual:
        return [(0.0, usual * 2 ** max(0, math.ceil(math.log2(farthest / usual))))]
    spans: Spans = []
    for first, last in sorted((math.floor(start / usual), math.ceil(end / usual)) for start, end in needed):
        joins = bool(spans) and first * usual <= spans[-1][1]
        start, end = spans.pop() if joins else (first * usual, 0.0)
        spans.append((start, max(end, last * usual)))
    return spans


def green_table(
    profile: Profile, omega: Reals, spans: Spans, method: Method = "wavenumber", accuracy: float = 0.005
) -> GreenTable:
    """Tabulate zero and the given frequencies, in rising order. Between two spans lies one panel of no use."""
    omega = np.union1d([0.0], omega)
    widest = _rounded_down(_PHASE_PER_PANEL * profile.slowest_speed / omega[-1], 3) if omega[-1] else spans[-1][1]
    shortest = min(_rounded_down(profile.top.thickness or widest, 1), widest / 2, spans[0][1])
    edges = [0.0, shortest / 16, shortest / 4, shortest]  # the coupling has a term in r²·ln r
    for start, end in spans:
        if start > edges[-1]:
            edges.append(start)
        while edges[-1] < end:
            edges.append(edges[-1] + min(edges[-1], widest))
    panels = Panels(np.array(edges), ORDER)
    values, deviation = radial_functions(method, profile, omega, panels.nodes, accuracy)
    return GreenTable(panels, omega, values, deviation + panels.last_term(values), profile.slowest_speed)
