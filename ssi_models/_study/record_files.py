"""Records from files, for the command line, for Python and for studies."""

from pathlib import Path

from ssi_models._errors import InputError
from ssi_models._records.reader import as_record, chosen, explained, text_channels
from ssi_models._records.record import Channel, Record, Unreadable
from ssi_models._records.seismic import binary_format, seismic
from ssi_models._study.text import decode, read_bytes


def file_channels(content: bytes, path: Path) -> tuple[str, list[Channel]]:
    if kind := binary_format(content):
        return kind, seismic(content, kind, path.parent)
    if content.startswith((b"PK", b"\x1f\x8b")):
        raise Unreadable("this is an archive or a workbook. Unpack it, or save it as CSV.")
    return text_channels(decode(content, path))


def read_records(path: Path, dt: float | None, units: str | None, channel: str | None, option: str) -> list[Record]:
    """All channels, or the one named. `option` spells an option in messages, as in "--{}"."""
    try:
        kind, channels = file_channels(read_bytes(path), path)
        wanted = channels if channel is None else [chosen(channels, channel)]
        return [as_record(kind, each, dt, units) for each in wanted]
    except Unreadable as error:
        raise InputError(explained(error, path, option)) from None
