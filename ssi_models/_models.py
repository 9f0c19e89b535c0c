"""The register of models. Each is loaded on first use, so that the command line starts at once."""

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:  # for editors and type checkers
    from ssi_models._foundation.study.api import building as building
    from ssi_models._foundation.study.api import ground_motion as ground_motion
    from ssi_models._foundation.study.api import impedance as impedance
    from ssi_models._foundation.study.api import input_motion as input_motion
    from ssi_models._foundation.study.api import interaction as interaction
    from ssi_models._foundation.study.api import springs as springs
    from ssi_models._green.study.api import green as green
    from ssi_models._macro_element.study.api import macro_element as macro_element
    from ssi_models._sh_wall.study.api import sh_wall as sh_wall
    from ssi_models._strip.study.api import strip as strip
    from ssi_models._study.case import Case


class Model(NamedTuple):
    """A package, the class in its `schema` module, and the public functions in its `api` module."""

    package: str
    schema: str
    functions: tuple[str, ...]


MODELS = {
    "green": Model("ssi_models._green.study", "GreenCase", ("green",)),
    "foundation": Model(
        "ssi_models._foundation.study",
        "FoundationCase",
        ("impedance", "input_motion", "interaction", "building", "springs", "ground_motion"),
    ),
    "macro_element": Model("ssi_models._macro_element.study", "MacroCase", ("macro_element",)),
    "strip": Model("ssi_models._strip.study", "StripCase", ("strip",)),
    "sh_wall": Model("ssi_models._sh_wall.study", "WallCase", ("sh_wall",)),
}


def schema_of(model: str) -> type["Case"]:
    return getattr(import_module(f"{MODELS[model].package}.schema"), MODELS[model].schema)
