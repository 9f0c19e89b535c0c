"""The `records` block."""

import glob
import hashlib
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import numpy as np
from pydantic import Field, PrivateAttr, ValidationInfo, model_validator

from ssi_models._errors import InputError
from ssi_models._records.reader import HIGHEST_PEAK, as_record, chosen, explained
from ssi_models._records.record import GRAVITY, UNITS, Channel, Record, Unreadable
from ssi_models._records.synthetic import synthetic
from ssi_models._study.fields import Block, Count, Label, Number, Positive, Problem, Reading, Whole, key
from ssi_models._study.record_files import file_channels
from ssi_models._study.text import read_bytes

_MOST_HISTORY_BYTES = 1e9


@dataclass(frozen=True)
class Motion:
    """A record as a study uses it. `account` says where it came from."""

    name: str
    horizontal: Record
    vertical: Record | None
    scale: float
    account: str

    @property
    def pga(self) -> float:
        return abs(self.scale) * self.horizontal.pga


class SyntheticBlock(Block):
    """Filtered noise under an envelope, at a step of 0.01 s. It stands for no real site or event."""

    seed: Annotated[Whole, Field(ge=0)] = key("The same seed gives the same motion.")
    duration: Positive = key("From 1 to 600.", 20.0, "s", ge=1, le=600)
    count: Count = key("A suite of this many, with rising seeds.", 1, le=5000)


class RecordBlock(Block):
    """Give one of `file`, `synthetic` and `values`."""

    file: Label | None = key("A record, or a pattern such as `records/*.AT2`, relative to the study.", None)
    synthetic: SyntheticBlock | None = key("A made-up motion, which needs `pga`.", None)
    values: list[Number] | None = key("The samples themselves, with `dt` and `units`.", None)
    name: Label | None = key("A label; by default the file's name without its suffix.", None)
    pga: Positive | None = key("Scale the record to this peak.", None, "m/s2")
    scale: Number | None = key("Or multiply it by this; a negative factor reverses the horizontal motion.", None)
    dt: Positive | None = key("The step, if the file does not state it.", None, "s")
    units: Label | None = key(f"If the file does not state them: {', '.join(UNITS)}.", None)
    channel: Label | None = key("Which of a file's several channels, by name or by its place from 1.", None)
    vertical: Label | None = key("A file with the vertical component, positive up. It is scaled alike.", None)
    vertical_channel: Label | None = key("Its channel, if that is not clear.", None)

    synonyms = {"path": "file", "factor": "scale", "step": "dt"}

    _motions: list[Motion] = PrivateAttr()

    @model_validator(mode="after")
    def _read(self, info: ValidationInfo) -> "RecordBlock":
        self.one_of("file", "synthetic", "values")
        if self.pga is not None and self.scale is not None:
            self.one_of("pga", "scale")
        reading = info.context
        assert isinstance(reading, Reading)
        sources = self._sources(reading)
        if len(sources) > 1 and self.vertical:
            raise Problem("a vertical component belongs to one record. List the records one by one.", "vertical")
        vertical = self._from_file(self.vertical, "vertical", reading) if self.vertical else None
        self._motions = []
        for stem, record, account in sources:
            name = stem if not self.name else f"{self.name} {stem}" if len(sources) > 1 else self.name
            self._motions.append(
                Motion(name, record, vertical, 1.0, account + f"; vertical {self.vertical}" * bool(vertical))
            )
        return self

    def motions(self, pga: float | None) -> list[Motion]:
        """Scaled. `pga` serves if the block has no scaling of its own."""
        pga = self.pga or (pga if self.scale is None else None)
        if self.synthetic and pga is None:
            raise Problem("a synthetic motion has no size of its own. Give `pga`, in m/s2.", "pga")
        scaled = []
        for motion in self._motions:
            if pga and not motion.pga:
                raise Problem(f"{motion.name} is all zeros, and cannot be scaled to a peak. Remove `pga`.", "pga")
            factor = pga / motion.pga if pga else 1.0 if self.scale is None else self.scale
            scaled.append(replace(motion, scale=factor))
            if scaled[-1].pga > HIGHEST_PEAK:
                raise Problem(
                    f"{motion.name} would peak at {scaled[-1].pga / GRAVITY:.3g} g, which no earthquake reaches. "
                    "Give `pga` in m/s2, or a smaller `scale`.",
                    "pga" if pga else "scale",
                )
        return scaled

    def _sources(self, reading: Reading) -> list[tuple[str, Record, str]]:
        if self.synthetic:
            made = []
            for seed in range(self.synthetic.seed, self.synthetic.seed + self.synthetic.count):
                identity = ("synthetic", seed, self.synthetic.duration)
                if identity not in reading.files:
                    reading.files[identity] = synthetic(seed, self.synthetic.duration)
                made.append((f"synthetic {seed}", reading.files[identity], f"synthetic, seed {seed}"))
            return made
        if self.file is None:
            try:
                record = as_record("values", Channel("1", np.array(self.values), None, None), self.dt, self.units)
            except Unreadable as error:
                raise Problem(
                    explained(error, "these samples", "`{}`").replace("the file", "the list"), "values"
                ) from None
            return [("record", record, "given in the study")]
        if ("names", self.file) not in reading.files:
            reading.files["names", self.file] = _matching(self.file, reading.folder)
        names = reading.files["names", self.file]
        records = [self._from_file(name, "file", reading) for name in names]
        stems = [Path(name).stem for name in names]
        stems = stems if len(set(stems)) == len(stems) else names
        return [
            (stem, record, f"{name} ({record.format}, channel {record.channel})")
            for stem, name, record in zip(stems, names, records, strict=True)
        ]

    def _from_file(self, name: str, role: str, reading: Reading) -> Record:
        is_vertical = role == "vertical"
        wanted = self.vertical_channel if is_vertical else self.channel
        identity, path = (name, role, wanted, self.dt, self.units), reading.folder / name
        if identity not in reading.files:
            try:
                content = read_bytes(path)
                kind, channels = file_channels(content, path)
                channel = _one_channel(channels, wanted, is_vertical)
                reading.files[identity] = as_record(kind, channel, self.dt, self.units, insist=not is_vertical)
            except Unreadable as error:
                message = explained(error, path, "`{}`")
                raise Problem(
                    message.replace("`channel`", "`vertical_channel`") if is_vertical else message, role
                ) from None
            except InputError as error:
                raise Problem(str(error), role) from None
            reading.checksums[name] = hashlib.sha256(content).hexdigest()
        record: Record = reading.files[identity]
        if record.is_vertical and not is_vertical:
            reading.warn(f"{name}: channel {record.channel} is vertical, but is used as horizontal motion.")
        if record.is_horizontal and is_vertical:
            reading.warn(f"{name}: channel {record.channel} is horizontal, but is used as vertical motion.")
        return record


def _matching(pattern: str, folder: Path) -> list[str]:
    if (folder / pattern).exists() or not any(mark in pattern for mark in "*?["):
        return [pattern]
    matches = glob.glob(pattern, root_dir=folder, recursive=True)  # noqa: PTH207 (may be absolute)
    if not (names := sorted(name for name in matches if (folder / name).is_file())):
        raise Problem(f"no file matches {folder / pattern}. Check the folder and the case.", "file")
    return names


def _one_channel(channels: list[Channel], name: str | None, is_vertical: bool) -> Channel:
    if name is not None:
        return chosen(channels, name)
    upright = [each for each in channels if Record("", each.name, 0, each.values).is_vertical]
    candidates = upright if is_vertical and upright else channels
    if len(candidates) > 1:
        raise Unreadable(f"it has the channels {', '.join(each.name for each in channels)}. Choose with {{channel}}.")
    return candidates[0]


def all_motions(blocks: list[RecordBlock], pga: float | None) -> list[Motion]:
    found: dict[str, Motion] = {}
    for index, block in enumerate(blocks):
        try:
            for motion in block.motions(pga):
                if found.setdefault(motion.name, motion) is not motion:
                    raise Problem(f"two records are called {motion.name}. Give each its own `name`.", "name")
        except Problem as problem:
            raise Problem(str(problem), "records", index, *problem.key) from None
    return list(found.values())


def check_history_size(motions: list[Motion], each: int, cure: str, place: str) -> None:
    """`each` is the number of histories that the study stores for a record."""
    longest = max(len(motion.horizontal.acceleration) for motion in motions)
    if (size := 4 * each * len(motions) * longest) > _MOST_HISTORY_BYTES:
        limit = _MOST_HISTORY_BYTES / 1e9
        raise Problem(f"the histories would take {size / 1e9:.1f} GB, and the limit is {limit:g}. {cure}", place)
