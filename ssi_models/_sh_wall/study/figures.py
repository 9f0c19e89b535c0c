"""The figures of `model: sh_wall`."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import xarray as xr
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle, Wedge

from ssi_models._report.style import COLOURS, Drawing, Group, drawn_cases, legend, line, panels, spread
from ssi_models._sh_wall.history import HISTORIES
from ssi_models._sh_wall.solution import Wall, ground
from ssi_models._sh_wall.study.schema import WallCase
from ssi_models._study.results import TablesOf
from ssi_models._study.study import Study

_MOST_FIGURES = 3
_MAP_A0 = 3.0
_BY_WALL = ("wall.epsilon", "wall.mass_ratio", "ring.radius_ratio")
_BY_RING = ("ring.radius_ratio", "ring.impedance_ratio", "wall.epsilon")
# The axis label, the caption, and the keys that should give curves, columns and rows.
_QUANTITIES = {
    "foundation": ("|Δ|", "The foundation's motion. Curves of one ring share an envelope and a backbone.", _BY_WALL),
    "relative": ("|top − Δ|", "The motion of the wall's top relative to its base.", _BY_WALL),
    "base_shear_force": ("|f|/G", "The base shear for each metre of wall, over the soil's G.", _BY_RING),
    "base_shear": ("|f|/(ω²·MB)", "The base shear's dimensionless coefficient.", _BY_RING),
}

Choice = dict[str, int]  # a place along each swept key


class Sweep:
    """The cases' keys and the grid's, as one set."""

    def __init__(self, study: Study[WallCase], tables_of: TablesOf) -> None:
        self._study, self._tables_of = study, tables_of
        self.values = {axis.path: axis.labels for axis in study.axes} | study.cases[0].grid

    def table(self, name: str, choice: Choice) -> xr.DataArray:
        places = [choice.get(axis.path, 0) for axis in self._study.axes]
        case = int(np.ravel_multi_index(places, self._study.shape)) if places else 0
        return self._tables_of(case)[name][name].isel({path: choice.get(path, 0) for path in self._study.cases[0].grid})

    def label(self, choice: Choice) -> str:
        values = {path: self.values[path][place] for path, place in choice.items()}
        return ", ".join(f"{path} = {v if isinstance(v, str) else format(v, '.4g')}" for path, v in values.items())

    def choices(self, paths: list[str], most: int) -> list[Choice]:
        places = list(product(*(spread(range(len(self.values[path])), most) for path in paths)))
        return [dict(zip(paths, each, strict=True)) for each in spread(places, most)]


def figures(study: Study[WallCase], tables_of: TablesOf) -> Iterator[Drawing]:
    sweep, case = Sweep(study, tables_of), study.cases[-1]
    which = " The swept keys are at their last values." * bool(sweep.values)
    yield Drawing(
        "field", f"The wall, its foundation, and the wave field for unit incident amplitude.{which}", _field(case)
    )
    # Neither the wall's response nor its envelope depends on the angle or the record.
    paths = [path for path in sweep.values if path != "angle" and not path.startswith(("records", "surface"))]
    for quantity, (label, caption, preferred) in _QUANTITIES.items():
        order = [path for path in dict.fromkeys([*preferred, *reversed(paths)]) if path in paths]
        for number, common in enumerate(sweep.choices(order[3:], _MOST_FIGURES), 1):
            figure = _small_multiples(sweep, quantity, label, order[:3], common)
            yield Group(f"_{number}" * bool(common), sweep.label(common), {}).drawing(quantity, caption, figure)
    if case.surface:
        yield Drawing(
            "surface", f"The amplitude of the ground's surface; the free field's is 2.{which}", _surface(sweep)
        )
    if case.motions:
        yield Drawing("history", "Histories. The record is the free surface's motion.", _histories(study, tables_of))


def _small_multiples(sweep: Sweep, quantity: str, label: str, paths: list[str], common: Choice) -> Figure:
    curves, columns, rows = (sweep.choices(paths[i : i + 1], most) for i, most in enumerate((len(COLOURS), 3, 3)))
    figure, axes = panels(len(rows), len(columns), 2.3 if len(rows) > 1 else 3.2, sharex=True)
    for panel, (row, column) in zip(axes, product(rows, columns), strict=True):
        for index, curve in enumerate(curves):
            table = abs(sweep.table("wall", common | row | column | curve))
            x = table[table.dims[0]].to_numpy()
            panel.plot(x, table.sel(quantity=quantity), label=sweep.label(curve), **line(index, len(x), linewidth=1.2))
        panel.set(title="\n".join(filter(None, map(sweep.label, (row, column)))), ylim=(0, 1.05 * panel.get_ylim()[1]))
        if quantity == "foundation" and not any(path.startswith(("ring", "soil")) for path in paths[:1]):
            for name, dashes in (("envelope", "-"), ("backbone", ":")):
                panel.plot(x, table.sel(quantity=name), dashes, color="0.35", linewidth=0.8, label=name)
    for panel in axes[:: len(columns)]:
        panel.set_ylabel(label)
    for panel in axes[-len(columns) :]:
        panel.set_xlabel("a0 = ωa/vs" if "a0" in table.dims else "Frequency (Hz)")
    legend(figure, axes[0])
    return figure


def _surface(sweep: Sweep) -> Figure:
    last = {path: len(values) - 1 for path, values in sweep.values.items()}
    curves = sweep.choices(["angle"] if "angle" in last else [], len(COLOURS))
    count = len(sweep.table("surface", last))
    shown = sorted({count // 4, count // 2, count - 1})
    figure, axes = panels(1, len(shown), 2.8, sharey=True)
    for panel, frequency in zip(axes, shown, strict=True):
        for index, curve in enumerate(curves):
            values = sweep.table("surface", last | curve)[frequency]
            panel.plot(values["x_over_a"], abs(values), label=sweep.label(curve), **line(index, values.size))
        panel.set(title=f"a0 = {float(values['a0']):.3g}", xlabel="x/a")
    axes[0].set(ylabel="|w|", ylim=(0, None))
    legend(figure, axes[0])
    return figure


def _field(case: WallCase) -> Figure:
    ratios = {name: np.array(values.ravel()[-1]) for name, values in case.ratios().items()}
    angle, a0 = ratios.pop("angle"), min(case.scale.a0 or [0.0], key=lambda value: abs(value - _MAP_A0))
    radius = float(ratios["radius_ratio"])
    x, depth = 3.5 * radius * np.linspace(-1, 1, 280), 3.5 * radius * np.linspace(0, 1, 140)[:, None]
    field = ground(Wall(np.array(a0), **ratios), angle, x, depth)
    figure, axes = panels(1, 2, 3.3)
    size, extent = np.abs(field).max(), (x[0], x[-1], depth[-1, 0], 0)
    for panel, values, title, colours, low in (
        (axes[0], np.abs(field), "Amplitude", "viridis", 0),
        (axes[1], field.real, "Displacement at t = 0", "RdBu_r", -size),
    ):
        image = panel.imshow(values, colours, extent=extent, vmin=low, vmax=size)
        figure.colorbar(image, ax=panel, shrink=0.7)
        panel.add_patch(Rectangle((-1, -1.3 * radius), 2, 1.3 * radius, facecolor="0.75", edgecolor="k"))
        for size_over_a in {1.0, radius}:
            panel.add_patch(Wedge((0, 0), size_over_a, 0, 180, fill=False, edgecolor="k"))
        tip, rise = np.array([-2, 2]) * radius, np.radians(float(angle))
        tail = tip + radius * np.array([-np.cos(rise), np.sin(rise)])
        panel.annotate(
            "", tuple(tip), tuple(tail), arrowprops={"arrowstyle": "-|>", "facecolor": "w", "linewidth": 1.5}
        )
        panel.set(title=f"{title}, a0 = {a0:.3g}, {float(angle):g}°", xlabel="x/a", ylabel="Depth/a")
        panel.set_ylim(depth[-1, 0], -1.5 * radius)
        panel.grid(False)
    return figure


def _histories(study: Study[WallCase], tables_of: TablesOf) -> Figure:
    runs = [(case, motion.name) for case in drawn_cases(study) for motion in study.cases[case].motions]
    figure, axes = panels(len(HISTORIES), 1, 1.7, sharex=True)
    for index, (case, record) in enumerate(spread(runs, len(COLOURS))):
        history = tables_of(case)["history"].sel(record=record)
        label = ", ".join(filter(None, [record, study.label(case)]))
        for panel, (name, unit) in zip(axes, HISTORIES.items(), strict=True):
            panel.plot(history["time_s"], history[name], label=label, **line(index, linestyle="-", linewidth=0.8))
            panel.set_title(f"{name.replace('_', ' ').capitalize()} ({unit.replace('2', '²')})", loc="right")
    axes[-1].set_xlabel("Time (s)")
    legend(figure, axes[0])
    return figure
