"""Write the page of study-file keys from the schemas: python -m ssi_models._study.reference FOLDER"""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from ssi_models._models import MODELS, schema_of
from ssi_models._study.case import Case
from ssi_models._study.fields import Block, Limits, Range
from ssi_models._study.samples import Distribution, SamplesBlock

_INTRODUCTION = """# Keys of a study file
Made from the schemas by `make reference`. [Study files](study-files.md) explains how they go together.
A block that several models share stands under the first.
"""


def keys_page() -> str:
    parts = [_INTRODUCTION, _table("Every study", Case), _table("`limits`", Limits, heading="###")]
    parts += [
        _table("`sweep.samples`", SamplesBlock, heading="###"),
        _table("A distribution", Distribution, heading="###"),
    ]
    seen: set[type[Block]] = {Limits}
    for model in MODELS:
        parts.append(_table(f"`model: {model}`", schema_of(model), set(Case.model_fields)))
        for path, block in _blocks(schema_of(model)):
            if block not in seen:
                seen.add(block)
                parts.append(_table(f"`{path}`", block, heading="###"))
    return "\n".join([*parts, _table("A range", Range)])


def _table(title: str, block: type[Block], skipped: set[str] | None = None, heading: str = "##") -> str:
    rows = [_row(name, field) for name, field in block.model_fields.items() if name not in (skipped or ())]
    header = ["| key | unit | default | meaning |", "| --- | --- | --- | --- |"]
    return "\n".join([f"{heading} {title}", block.__doc__ or "", "", *header, *rows, ""])


def _row(name: str, field: FieldInfo) -> str:
    unit = field.json_schema_extra["unit"] if isinstance(field.json_schema_extra, dict) else ""
    default = (
        "required" if field.is_required() else f"`{field.default}`".lower() if field.default not in (None, []) else ""
    )
    choices = get_args(field.annotation) if get_origin(field.annotation) is Literal else ()
    listed = f" One of {', '.join(f'`{choice}`' for choice in choices)}." if choices else ""
    return f"| `{name}` | {unit} | {default} | {field.description}{listed} |"


def _blocks(block: type[Block], prefix: str = "") -> Iterator[tuple[str, type[Block]]]:
    for name, field in block.model_fields.items():
        for inner in _within(field.annotation):
            yield prefix + name, inner
            yield from _blocks(inner, f"{prefix}{name}.")


def _within(annotation: Any) -> Iterator[type[Block]]:
    if get_origin(annotation) is None and isinstance(annotation, type) and issubclass(annotation, Block):
        yield annotation
    for argument in get_args(annotation):
        yield from _within(argument)


if __name__ == "__main__":
    Path(sys.argv[1], "keys.md").write_text(keys_page(), encoding="utf-8")
