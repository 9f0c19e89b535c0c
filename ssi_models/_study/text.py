"""Users' files as text, however they were saved."""

import codecs
from difflib import get_close_matches
from pathlib import Path

from ssi_models._errors import InputError

_LARGEST_FILE = 100_000_000


def read_bytes(path: Path) -> bytes:
    try:
        if not path.exists():
            neighbours = [other.name for other in path.parent.glob("*")]
            close = get_close_matches(path.name, neighbours, 1, 0.75)
            cure = f"Did you mean {close[0]}?" if close else "Check its name and folder."
            raise InputError(f"{path}: there is no such file. {cure}")
        if not path.is_file():
            raise InputError(f"{path}: this is not a file. Give the path of a file.")
        if path.stat().st_size > _LARGEST_FILE:
            raise InputError(f"{path}: the file is larger than 100 MB. Check that it is the right one.")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot read it ({error.strerror}). Check its permissions.") from None


def decode(content: bytes, path: Path) -> str:
    """UTF-8, UTF-16 or Western Windows text, with its line ends made \\n."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in content[:2]:
        encodings = ["utf-16-be" if content[0] == 0 else "utf-16-le"]
    else:
        encodings = ["utf-8-sig", "cp1252"]
    for encoding in encodings:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")
    raise InputError(f"{path}: this is not text that we can read. Save it as UTF-8 text.")
