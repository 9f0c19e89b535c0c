"""The figures of the ground: its strain-compatible profile, and its vibration around the footings."""

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from ssi_models._foundation.study.schema import FoundationCase
from ssi_models._report.style import COLOURS, Group, legend, line, panels, plain_logarithms, spread
from ssi_models._study.results import Tables, TablesOf


def softening_figure(group: Group, tables_of: TablesOf) -> Figure:
    figure, axes = panels(1, 3, 3.2, sharey=True)
    for index, (number, label) in enumerate(group.labels.items()):
        soil = tables_of(number)["soil"].dropna("layer", subset=["thickness_m"])
        depths = np.column_stack([soil["top_m"], soil["top_m"] + soil["thickness_m"]]).ravel()
        for panel, name, factor in zip(axes, ("vs_m_s", "damping", "effective_strain"), (1, 100, 100), strict=True):
            panel.plot(
                factor * np.repeat(soil[name].to_numpy(), 2),
                depths,
                label=label or "softened",
                **line(index, linestyle="-"),
            )
            if f"small_strain_{name}" in soil:
                before = factor * np.repeat(soil[f"small_strain_{name}"].to_numpy(), 2)
                panel.plot(before, depths, **line(index, linestyle=":", linewidth=1))
    for panel, title in zip(axes, ("vs (m/s)", "Damping (%)", "Effective strain (%)"), strict=True):
        panel.set(xlabel=title, xlim=(0, 1.05 * panel.get_xlim()[1]))
    axes[0].set(ylabel="Depth (m)", ylim=(axes[0].get_ylim()[1], 0))
    legend(figure, axes[0])
    return figure


def map_figure(case: FoundationCase, tables: Tables) -> Figure:
    table = tables["ground_map"]
    figure, axes = panels(1, 3, 2.6)
    for panel, load, unit in zip(axes, table["load"].to_numpy(), ("nm/kN", "nm/kN", "nm/(kN·m)"), strict=True):
        size = 1e12 * np.linalg.norm(table["ground"].sel(load=load).to_numpy(), axis=-1)
        scale = LogNorm(max(np.nanmin(size), np.nanmax(size) / 100), np.nanmax(size))
        image = panel.pcolormesh(table["map_x_m"], table["map_y_m"], size.T, norm=scale, rasterized=True)
        plain_logarithms(figure.colorbar(image, ax=panel, shrink=0.75, label=unit).ax.yaxis)
        limits = {"xlim": panel.get_xlim(), "ylim": panel.get_ylim()[::-1]}
        for footing in case.site_plan.footings:
            panel.fill(*footing.outline.T, facecolor="0.7", edgecolor="k")
        panel.set(title=f"Load on {load}, {float(table['at_hz']):.3g} Hz", xlabel="x (m)", aspect="equal")
        panel.plot(*np.array(case.receivers).T, "^", color="w", markeredgecolor="k")
        panel.set(**limits)
        panel.grid(False)
    axes[0].set_ylabel("y (m)")
    return figure


def receivers_figure(case: FoundationCase, tables: Tables) -> Figure:
    """Under the machine, or else under a unit vertical force."""
    moved = tables["vibration"]["vibration"] if case.machine else tables["ground"]["ground"].isel(load=2)
    hz = moved["frequency_hz"].to_numpy()
    values = np.abs(moved.to_numpy()) * (2e3 * np.pi * hz[:, None, None] if case.machine else 1e12)
    figure, axes = panels(1, 3, 2.7, sharey=True)
    for index, point in enumerate(spread(range(len(case.receivers)), len(COLOURS))):
        for panel, each in zip(axes, values[:, point].T, strict=True):
            panel.plot(hz, each, label="at ({:.6g}, {:.6g})".format(*case.receivers[point]), **line(index, len(hz)))
    for panel, axis in zip(axes, "xyz", strict=True):
        panel.set(title=f"Along {axis}", xlabel="Frequency (Hz)")
    axes[0].set(ylabel="Velocity (mm/s)" if case.machine else "Displacement (nm/kN)", ylim=(0, None))
    legend(figure, axes[0])
    return figure
