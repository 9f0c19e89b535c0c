"""The `soil` block: layers written out or read from a table."""

import hashlib
import math
from typing import Any, Literal

from pydantic import (
    PrivateAttr,
    StrictBool,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)

from ssi_models._soil.profile import Layer, Profile
from ssi_models._study.fields import (
    Block,
    Label,
    NonNegative,
    Number,
    Positive,
    Problem,
    Reading,
    explain,
    key,
)
from ssi_models._study.soil_table import SoilTable, soil_table
from ssi_models._study.table_rows import read_rows
from ssi_models._study.text import read_bytes

_PROPERTIES = (("vs", "shear_modulus", "youngs_modulus"), ("poisson", "vp"), ("density",), ("damping",))


class Material(Block):
    vs: Positive | None = key("Shear-wave speed, undamped.", None, "m/s")
    shear_modulus: Positive | None = key("In place of `vs`.", None, "Pa")
    youngs_modulus: Positive | None = key("In place of `vs`.", None, "Pa")
    poisson: Number | None = key("Poisson's ratio, above -1 and up to 0.4999.", None)
    vp: Positive | None = key("Compression-wave speed, in place of `poisson`.", None, "m/s")
    density: Positive | None = key("Mass density.", None, "kg/m3")
    damping: NonNegative | None = key("Hysteretic damping, as a fraction; may be 0.", None)

    synonyms = {"nu": "poisson", "rho": "density", "unit_weight": "density", "g": "shear_modulus"} | {
        "e": "youngs_modulus",
        "h": "thickness",
        "depth": "thickness",
    }

    def given(self) -> dict[str, float]:
        return {name: value for ways in _PROPERTIES for name in ways if (value := getattr(self, name)) is not None}

    @field_validator("poisson")
    @classmethod
    def _compressible(cls, value: float | None) -> float | None:
        if value is not None and not -1 < value <= 0.4999:
            raise Problem(f"{value:g} is impossible. Give a ratio up to 0.4999; 0.499 suits saturated soil.")
        return value

    @field_validator("damping")
    @classmethod
    def _a_fraction(cls, value: float | None) -> float | None:
        if value is not None and value >= 0.5:
            raise Problem(
                f"{value:g} would be {100 * value:g}%. Is it in percent? Write {value / 100:g}, "
                "or put (%) in a table's header."
            )
        return value


class LayerBlock(Material):
    """One layer. Give one of `vs`, `shear_modulus` and `youngs_modulus`, and one of `poisson` and `vp`."""

    thickness: Positive | None = key("Leave it out for the half-space.", None, "m")

    def resolved(self) -> Layer:
        for ways in _PROPERTIES:
            if len(ways) == 1 and getattr(self, ways[0]) is None:
                raise Problem(f"this key is missing. Give it here, or as `soil.{ways[0]}` for all layers.", *ways)
            self.one_of(*ways)
        given = self.given()
        density, poisson = given["density"], given.get("poisson")
        if self.youngs_modulus is None:
            vs = self.vs or math.sqrt(given["shear_modulus"] / density)
        elif poisson is not None:
            vs = math.sqrt(self.youngs_modulus / (2 * (1 + poisson) * density))
        else:
            ratio = min(self.youngs_modulus / (density * given["vp"] ** 2), 2)
            if ratio > 1:
                raise Problem("this is too slow for that Young's modulus. Check both, or give poisson.", "vp")
            vs = given["vp"] * math.sqrt((3 + ratio - math.sqrt((1 - ratio) * (9 - ratio))) / 8)
        if poisson is None:
            ratio = (vs / given["vp"]) ** 2
            if ratio >= 0.75:
                raise Problem(f"{self.vp:g} is impossible beside a vs of {vs:g}. It must exceed 1.155 vs.", "vp")
            poisson = (1 - 2 * ratio) / (2 - 2 * ratio)
            if poisson > 0.499999:
                raise Problem(f"{self.vp:g} is over 700 times vs, {vs:g}. Is vs in km/s? Write m/s.", "vp")
        return Layer(self.thickness, vs, poisson, density, given["damping"])


class SoilBlock(Material):
    """The site. The keys of a layer's material may stand here too, and fill what layers or columns lack."""

    layers: list[LayerBlock] | None = key("From the top down.", None, min_length=1)
    base: Literal["half_space", "rigid"] = key("On `rigid` rock every layer has a thickness.", "half_space")
    file: Label | None = key("A text, CSV or xlsx table in place of `layers`, relative to the study.", None)
    columns: list[Label] | None = key("Names for the table's columns; `ignore` skips one.", None)
    sheet: Label | None = key("Which sheet to read, if the workbook has several.", None)
    check_units: StrictBool = key("`false` accepts densities and speeds that no soil has in SI.", True)

    _profile: Profile = PrivateAttr()
    _account: str = PrivateAttr("")

    @property
    def profile(self) -> Profile:
        return self._profile

    @property
    def account(self) -> str:
        """How the table's columns were read."""
        return self._account

    @model_validator(mode="wrap")
    @classmethod
    def _read(cls, data: Any, build: Any, info: ValidationInfo) -> "SoilBlock":
        # A sweep of soil.layers.0.vs over a table arrives as changes to its rows.
        changes: dict[str, Any] = {}
        if isinstance(data, dict) and "file" in data and isinstance(data.get("layers"), dict):
            data, changes = data | {"layers": None}, data["layers"]
        assert isinstance(info.context, Reading)
        if isinstance(data, dict) and isinstance(layers := data.get("layers"), list):
            info.context.limits.check("layers", len(layers), f"there are {len(layers)} layers", "layers")
        soil: SoilBlock = build(data)
        soil.one_of("layers", "file")
        soil._resolve(info.context, changes)
        return soil

    def _resolve(self, reading: Reading, changes: dict[str, Any]) -> None:
        if self.file is None:
            for name in ("columns", "sheet"):
                if getattr(self, name) is not None:
                    raise Problem("this key describes a table. Remove it, or give `file`.", name)
            rows = [layer.model_dump(exclude_none=True) for layer in self.layers or ()]
            places = [f"soil.layers.{index}" for index in range(len(rows))]
        else:
            table = self._table(self.file, reading)
            rows = _changed([dict(layer) for layer in table.layers], changes, self.base)
            places, self._account = [f"{self.file}, line {line}" for line in table.lines], table.account
            for doubt in table.doubts + [text for name in self.given() for text in table.doubts_about_filling(name)]:
                reading.warn(f"{self.file}: {doubt}")
        for name in self.given():
            if all(_filled(row, {name: 0}) == row for row in rows):
                reading.warn(f"soil.{name} has no effect, because every layer has its own value.")
        layers = []
        dimensionless = any(_is_unit_soil(_filled(row, self.given())) for row in rows)
        for index, row in enumerate(rows):
            try:
                layers.append(self._layer(row, index == len(rows) - 1))
                if self.check_units and not dimensionless:
                    _check_units(layers[-1], next(name for name in _PROPERTIES[0] if name in self.given() | row))
            except Problem as problem:
                if self.file is None or set(problem.key) & changes.get(str(index), {}).keys():
                    raise Problem(str(problem), "layers", index, *problem.key) from None
                raise Problem(f"{places[index]}, {'.'.join(problem.key) or 'layer'}: {problem}", "file") from None
            for doubt in _doubts(layers[-1], self.check_units and not dimensionless):
                reading.warn(f"{places[index]}: {doubt}")
        self._profile = Profile(tuple(layers))

    def _table(self, name: str, reading: Reading) -> SoilTable:
        identity = (name, self.sheet, tuple(self.columns or ()))
        if identity not in reading.files:
            path = reading.folder / name
            try:
                content = read_bytes(path)
                table = soil_table(read_rows(content, path, self.sheet), path, self.columns)
            except Problem:
                raise
            except ValueError as error:
                raise Problem(str(error), "file") from None
            reading.limits.check("layers", len(table.layers), f"{path} has {len(table.layers)} layers", "file")
            reading.files[identity] = table
            reading.checksums[name] = hashlib.sha256(content).hexdigest()
        return reading.files[identity]

    def _layer(self, row: dict[str, float], is_last: bool) -> Layer:
        try:
            layer = LayerBlock.model_validate(_filled(row, self.given())).resolved()
        except ValidationError as error:
            place, message = explain(error.errors()[0])
            raise Problem(message, *place) from None
        if is_last and self.base == "half_space" and layer.thickness:
            raise Problem(
                "the last layer is the half-space. Remove its thickness, add a layer under it, "
                "or put `base: rigid` beside `layers`.",
                "thickness",
            )
        if not layer.thickness and (self.base == "rigid" or not is_last):
            raise Problem("this key is missing. Only a half-space, as the last layer, has none.", "thickness")
        return layer


def undamped_half_space(soil: Any, poisson: float | None = None) -> Any:
    """The block, written out. A model of one undamped soil needs neither `layers` nor `damping`."""
    if not isinstance(soil, dict) or "file" in soil:
        return soil
    outer = {name: soil[name] for name in soil if "layers" in soil or name in ("check_units", "base")}
    layers = soil.get("layers", [{name: soil[name] for name in soil if name not in outer}])
    if isinstance(layers, list) and all(isinstance(layer, dict) for layer in layers):
        given = {name for each in (soil, *layers) for name in each}
        outer |= {} if poisson is None or given & {"poisson", "vp", "youngs_modulus"} else {"poisson": poisson}
        outer |= {} if "damping" in given else {"damping": 0}
    return outer | {"layers": layers}


def _filled(row: dict[str, float], defaults: dict[str, float]) -> dict[str, float]:
    lacking = [name for ways in _PROPERTIES if not row.keys() & ways for name in ways]
    return row | {name: defaults[name] for name in lacking if name in defaults}


def _changed(rows: list[dict[str, float]], changes: dict[str, Any], base: str) -> list[dict[str, float]]:
    if base == "half_space":
        rows[-1].pop("thickness", None)
    for index, change in changes.items():
        if not (str(index).isdecimal() and int(index) < len(rows) and isinstance(change, dict)):
            raise Problem(f"name a key of one of the table's layers, 0 to {len(rows) - 1}.", "layers", index)
        try:
            LayerBlock.model_validate(change)
        except ValidationError as error:
            place, message = explain(error.errors()[0])
            raise Problem(message, "layers", index, *place) from None
        replaced = [name for ways in _PROPERTIES if change.keys() & ways for name in ways]
        rows[int(index)] = {name: v for name, v in rows[int(index)].items() if name not in replaced} | change
    return rows


def _is_unit_soil(row: dict[str, float]) -> bool:
    return row.get("density") == 1 and any(row.get(name) == 1 for name in _PROPERTIES[0])


def _check_units(layer: Layer, stiffness_key: str) -> None:
    cure = "or put the unit in a table's header. If the value is meant, set `soil.check_units: false`."
    if not 300 <= layer.density <= 6000:
        guess = "t/m³" if layer.density < 5 else "kN/m³" if layer.density < 40 else "another unit"
        raise Problem(f"{layer.density:g} kg/m³ is no soil. Is it in {guess}? Write kg/m³, {cure}", "density")
    if not 10 <= layer.vs <= 6000:
        guess = "Is it in km/s or cm/s? Write m/s" if stiffness_key == "vs" else "Is it in kPa or MPa? Write Pa"
        raise Problem(f"a vs of {layer.vs:.3g} m/s is no soil. {guess}, {cure}", stiffness_key)


def _doubts(layer: Layer, in_si: bool) -> list[str]:
    doubts = []
    if layer.poisson < 0:
        doubts.append(f"Poisson's ratio is negative, {layer.poisson:.2f}, which soil hardly has. Check vp and vs.")
    if layer.damping > 0.25:
        doubts.append(f"a damping of {layer.damping:g} means {layer.damping:.0%}. Check that it is not in percent.")
    if in_si and layer.vs < 30:
        doubts.append(f"a vs of {layer.vs:.3g} m/s is softer than peat. Check the units.")
    return doubts
