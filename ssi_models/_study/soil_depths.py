"""Thicknesses from a soil table's depths, or checked against them."""

import math
from itertools import pairwise
from pathlib import Path

from ssi_models._errors import InputError

Values = dict[str, float]

_DEPTHS = ("top", "bottom", "depth")


def with_thicknesses(layers: dict[int, Values], path: Path) -> dict[int, Values]:
    """By line number."""
    first = next(iter(layers.values()))
    if not first.keys() & _DEPTHS:
        return layers
    if "thickness" in first:
        _check_thicknesses(layers, path)
        return layers
    if "bottom" in first:
        edges = [first.get("top", 0.0)] + [layer.get("bottom") for layer in layers.values()]
    else:
        edges = [layer.get("top", layer.get("depth")) for layer in layers.values()] + [None]
    if edges[0] != 0:
        raise InputError(
            f"{path}, line {next(iter(layers))}: the first depth is not zero. Start at the ground's surface or, "
            "if these are the depths of the layers' bottoms, call the column “bottom”."
        )
    result: dict[int, Values] = {}
    above: Values = {}
    for (line, layer), (top, bottom) in zip(layers.items(), pairwise(edges), strict=True):
        if top is not None and not math.isclose(layer.get("top", top), top, abs_tol=1e-6):
            raise InputError(f"{path}, line {line}: the layer does not start where the last ended. Close the gap.")
        soil = {name: value for name, value in layer.items() if name not in _DEPTHS}
        if not (top == bottom and soil == above):  # a staircase lists each layer at its bottom again
            result[line] = soil if top is None or bottom is None else soil | {"thickness": bottom - top}
        above = soil
    return result


def _check_thicknesses(layers: dict[int, Values], path: Path) -> None:
    top = 0.0
    for line, layer in layers.items():
        thickness = layer.get("thickness", 0) if line != max(layers) else math.inf
        slack = 0.02 * top + 0.051  # for rounded values
        agrees = (
            abs(layer.get("top", top) - top) <= slack
            and top - slack <= layer.get("depth", top) <= top + thickness + 2 * slack
            and (thickness == math.inf or abs(layer.get("bottom", top + thickness) - top - thickness) <= 2 * slack)
        )
        if not agrees:
            raise InputError(
                f"{path}, line {line}: the depth disagrees with the thicknesses, which put this layer's top at "
                f"{top:g} m. List the layers from the surface down without gaps, or `ignore` a column with `columns:`."
            )
        top += thickness
