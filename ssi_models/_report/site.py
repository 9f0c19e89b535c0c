"""The soil on a page: its drawing, and the profile as it was read."""

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes

from ssi_models._report.sections import Table
from ssi_models._report.style import line
from ssi_models._soil.profile import Profile
from ssi_models._study.fields import significant
from ssi_models._study.soil_block import SoilBlock


def drawn_depth(profiles: Sequence[Profile], size: float) -> float:
    return 1.25 * max(profile.depth for profile in profiles) or size


def draw_section(axes: Axes, profile: Profile, left: float, right: float, depth: float) -> None:
    """The layers, darker where stiffer, and labelled where there is room."""
    speeds = np.log([layer.vs for layer in profile.layers])
    shades = 0.12 + 0.4 * (speeds - speeds.min()) / (np.ptp(speeds) or 1)
    top = 0.0
    for layer, shade in zip(profile.layers, shades, strict=True):
        bottom = min(top + (layer.thickness or depth), depth)
        is_thick = bottom - top > 0.015 * depth
        axes.axhspan(top, bottom, facecolor=colormaps["YlOrBr"](shade), edgecolor="0.4", linewidth=0.4 * is_thick)
        if bottom - top > 0.055 * depth:
            text = f"vs {layer.vs:.4g} m/s" + ("" if layer.thickness else ", half-space")
            axes.text(left + 0.03 * (right - left), (top + bottom) / 2, text, va="center", fontsize=8)
        top = bottom
    if profile.rigid_base and top < 0.95 * depth:
        axes.axhspan(top, depth, facecolor="0.85", edgecolor="0.55", hatch="//", linewidth=0.4)
        box = {"facecolor": "0.85", "edgecolor": "none"}
        axes.text((left + right) / 2, (top + depth) / 2, "rigid rock", ha="center", va="center", bbox=box)
    axes.set(xlim=(left, right), ylim=(depth, -0.16 * depth), xlabel="x (m)", ylabel="Depth (m)")
    axes.set_yticks([tick for tick in axes.get_yticks() if 0 <= tick <= depth])
    axes.grid(False)


def draw_speeds(axes: Axes, profiles: Sequence[Profile], labels: Sequence[str], depth: float) -> None:
    for index, (profile, label) in enumerate(zip(profiles, labels, strict=True)):
        edges = np.minimum(np.cumsum([0] + [layer.thickness or depth for layer in profile.layers]), depth)
        speeds = [layer.vs for layer in profile.layers]
        axes.plot(np.repeat(speeds, 2), np.repeat(edges, 2)[1:-1], label=label, **line(index))
    axes.set(
        xlim=(0, 1.1 * axes.get_xlim()[1]),
        ylim=(depth, -0.16 * depth),
        xlabel="vs (m/s)",
        title="Shear-wave speed",
    )
    axes.set_yticks([tick for tick in axes.get_yticks() if 0 <= tick <= depth])


def site_tables(soils: Sequence[SoilBlock], labels: Sequence[str]) -> list[Table]:
    """A table for each distinct profile."""
    distinct: dict[Profile, list[str]] = {}
    for soil, label in zip(soils, labels, strict=True):
        distinct.setdefault(soil.profile, []).append(label)
    return [_layers(profile, named[0] if len(distinct) > 1 else "") for profile, named in distinct.items()]


def site_paragraphs(soils: Sequence[SoilBlock]) -> list[str]:
    definitions = (
        "Vs30 is 30 m over the travel time of a shear wave through the top 30 m, in which rigid rock takes no "
        "time. The site's period is estimated as 4·Σ(h/vs), down to the half-space or the rock."
    )
    return [*dict.fromkeys(soil.account for soil in soils if soil.account), definitions]


def _layers(profile: Profile, label: str) -> Table:
    rows, top = [], 0.0
    for index, layer in enumerate(profile.layers):
        values = (
            layer.vs,
            layer.vp,
            layer.poisson,
            layer.density,
            100 * layer.damping,
            layer.shear_modulus / 1e6,
        )
        thickness = f"{layer.thickness:.4g}" if layer.thickness else "half-space"
        rows.append([str(index), f"{top:.4g}", thickness, *(f"{significant(value, 4):g}" for value in values)])
        top += layer.thickness or 0
    if profile.rigid_base:
        rows.append(["", f"{top:.4g}", "rigid rock", *[""] * 6])
    period = f"period {profile.period:.3g} s" if profile.period else "no period: a uniform half-space"
    header = [
        "Layer",
        "Top (m)",
        "Thickness (m)",
        "vs (m/s)",
        "vp (m/s)",
        "Poisson's ratio",
        "Density (kg/m³)",
    ]
    caption = f"{label or 'The profile as read'}: Vs30 {profile.vs30:.1f} m/s, {period}"
    return Table(caption, [*header, "Damping (%)", "G (MPa)"], rows)
