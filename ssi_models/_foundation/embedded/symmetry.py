"""The mirror planes, along x and y, that split a layout's equations into smaller ones."""

from dataclasses import dataclass
from itertools import product

import numpy as np
import shapely

from ssi_models._foundation.layout import Footing, Layout
from ssi_models._numerics.arrays import Indices, Reals


@dataclass(frozen=True)
class Symmetry:
    """Each image is a pair of signs on (x, y) about `centre`, and says which footing each one turns into."""

    centre: Reals
    images: Reals
    partners: Indices  # [image, footing]

    @property
    def part(self) -> shapely.Polygon:
        """The side that is meshed, about the centre."""
        x, y = np.where((self.images < 0).any(axis=0), 0, -1e9)
        return shapely.box(x, y, 1e9, 1e9)

    @property
    def classes(self) -> Reals:
        """[class, image]: a motion of one class is this times its own mirror image."""
        return np.array([np.where(self.images < 0, parity, 1).prod(axis=1) for parity in self.images])


def symmetry(layout: Layout) -> Symmetry:
    corners = np.concatenate([footing.outline for footing in layout.footings])
    centre = (corners.min(axis=0) + corners.max(axis=0)) / 2

    def partner(footing: Footing, signs: Reals) -> int:
        image = shapely.Polygon((footing.outline - centre) * signs)
        for index, other in enumerate(layout.footings):
            is_alike = (other.embedment, other.free_depth) == (footing.embedment, footing.free_depth)
            if is_alike and image.hausdorff_distance(shapely.Polygon(other.outline - centre)) < 1e-6 * image.length:
                return index
        return -1

    sides = [
        [1, -1] if all(partner(each, np.array(signs)) >= 0 for each in layout.footings) else [1]
        for signs in ([-1, 1], [1, -1])
    ]
    images = np.array(list(product(*sides)), float)
    return Symmetry(centre, images, np.array([[partner(each, signs) for each in layout.footings] for signs in images]))
