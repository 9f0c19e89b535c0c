"""The models, each by the schema of its study file."""

from ssi_models._study.case import Case
from ssi_models._study.task import load_function

MODELS = {
    "green": "ssi_models._green.study.schema:GreenCase",
    "foundation": "ssi_models._foundation.study.schema:FoundationCase",
    "macro_element": "ssi_models._macro_element.study.schema:MacroCase",
}


def schema_of(model: str) -> type[Case]:
    return load_function(MODELS[model])
