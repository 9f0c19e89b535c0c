"""A strict reader of YAML: `5e7` is a number, `010` is ten, `no` is a word, and no key may repeat."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from ssi_models._errors import InputError

Key = tuple[str, ...]

_MOST_VALUES, _DEEPEST = 500_000, 20
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")


@dataclass
class Document:
    """A study's values, and where each was written."""

    data: Any
    path: Path | None = None
    lines: dict[Key, int] = field(default_factory=dict)

    def place(self, key: Key) -> str:
        """The file, line and dotted key, as the start of a message."""
        known = (key[:length] for length in range(len(key), 0, -1))
        line = next((f", line {self.lines[part]}" for part in known if part in self.lines), "")
        return (f"{self.path}{line}: " if self.path else "") + (".".join(key) + ": " if key else "")


def read_yaml(text: str, path: Path) -> Document:
    document = Document(None, path)
    try:
        root = yaml.compose(text, yaml.BaseLoader)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        opened = f" ({error.context}, line {error.context_mark.line + 1})" if error.context_mark else ""
        raise InputError(
            f"{path}, line {mark.line + 1 if mark else 1}: this is not valid YAML: {error.problem}{opened}. "
            "Indent with spaces, close every bracket, and put text with a colon in quotes."
        ) from None
    except (yaml.YAMLError, RecursionError):
        raise InputError(f"{path}: this is not a YAML study. See an example with `ssi new`.") from None
    document.data = _value(root, (), document) if root else None
    return document


def _value(node: yaml.Node, key: Key, document: Document) -> Any:
    document.lines.setdefault(key, node.start_mark.line + 1)
    if len(key) > _DEEPEST or len(document.lines) > _MOST_VALUES:
        raise InputError(
            f"{document.place(key[:1])}more than {_MOST_VALUES} values or {_DEEPEST} levels of nesting. "
            "Use {start, stop, count} for long lists, and no alias inside itself."
        )
    if isinstance(node, yaml.ScalarNode):
        return node.value if node.style else _scalar(node.value)
    if isinstance(node, yaml.SequenceNode):
        return [_value(item, (*key, str(index)), document) for index, item in enumerate(node.value)]
    mapping: dict[str, Any] = {}
    for name_node, item in node.value:
        if not isinstance(name_node, yaml.ScalarNode):
            raise InputError(f"{document.place(key)}a key must be a plain word. Write `key: value`.")
        inner = (*key, name_node.value)
        first, document.lines[inner] = document.lines.get(inner), name_node.start_mark.line + 1
        if name_node.value in mapping:
            raise InputError(f"{document.place(inner)}this key is also on line {first}. Keep one of them.")
        mapping[name_node.value] = _value(item, inner, document)
    if isinstance(mapping.get("<<"), dict):
        return mapping.pop("<<") | mapping
    return mapping


def _scalar(text: str) -> Any:
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if _INTEGER.fullmatch(text):
        return int(text)
    return float(text) if NUMBER.fullmatch(text) else text
