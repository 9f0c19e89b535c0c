"""How far up the soil is solved for a structure, unless the user says."""

from ssi_models._foundation.layout import Layout
from ssi_models._foundation.shapes import Polygon
from ssi_models._soil.profile import Profile

USUAL_TOP_HZ, _HIGHEST_TOP_HZ = 25.0, 100.0


def usual_top(profile: Profile, layout: Layout) -> float:
    """In Hz: where earthquakes end, if the footing is not too many wavelengths across by then."""
    one_wave = profile.slowest_speed / max(max(each.shape.diameter, each.embedment) for each in layout.footings)
    is_plain = len(layout.footings) == 1 and not isinstance(layout.footings[0].shape, Polygon)
    most = 2.5 if layout.is_embedded else 6 if is_plain else 4
    return min(max(USUAL_TOP_HZ, 1.5 * one_wave), most * one_wave, _HIGHEST_TOP_HZ)
