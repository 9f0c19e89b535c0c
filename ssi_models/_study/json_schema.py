"""A JSON Schema of study files, for editors. It knows keys and kinds of value; `ssi check` knows the rest."""

from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from ssi_models._models import MODELS, schema_of
from ssi_models._study.fields import Block, Range

_PLAIN: dict[Any, Any] = {float: "number", int: "integer", bool: "boolean", str: ["string", "number"]}


def json_schema() -> dict[str, Any]:
    """Nothing but `model` is required, because a sweep may supply any other key."""
    blocks: dict[str, Any] = {}
    cases = []
    for model in MODELS:
        case = _object(schema_of(model), blocks)
        case["properties"]["sweep"] = {
            "type": ["object", "null"],
            "description": case["properties"]["sweep"]["description"],
        }
        cases.append({"if": {"properties": {"model": {"const": model}}, "required": ["model"]}, "then": case})
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "An ssi-models study",
        "type": "object",
        "required": ["model"],
        "properties": {"model": {"enum": list(MODELS)}},
        "allOf": cases,
        "definitions": blocks,
    }


def _object(block: type[Block], blocks: dict[str, Any]) -> dict[str, Any]:
    properties = {name: _field(name, field, blocks) for name, field in block.model_fields.items()}
    return {
        "type": "object",
        "description": block.__doc__ or "",
        "properties": properties,
        "additionalProperties": False,
    }


def _field(name: str, field: FieldInfo, blocks: dict[str, Any]) -> dict[str, Any]:
    unit = f" In {field.json_schema_extra['unit']}." if isinstance(field.json_schema_extra, dict) else ""
    forms = _forms(field.annotation, blocks) + [{"type": "string"}] * (name in ("flow_rule", "curves"))
    return {"description": f"{field.description}{unit}", "anyOf": forms}


def _forms(kind: Any, blocks: dict[str, Any]) -> list[dict[str, Any]]:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is Annotated:
        return _forms(arguments[0], blocks)
    if origin in (Union, UnionType):
        return [form for each in arguments for form in _forms(each, blocks)]
    if origin is Literal:
        return [{"enum": list(arguments)}]
    if origin is list:
        items = _forms(arguments[0], blocks)
        shorter = [*items, *_forms(Range, blocks)] if items == [{"type": "number"}] else []
        return [{"type": "array", "items": {"anyOf": items}}, *shorter]
    if kind in (None, NoneType):
        return [{"type": "null"}]
    if issubclass(kind, Block):
        if (name := f"{kind.__module__}.{kind.__name__}") not in blocks:
            blocks[name] = _object(kind, blocks)
        return [{"$ref": f"#/definitions/{name}"}]
    return [{"type": _PLAIN[kind]}]
