"""miniSEED and SAC, through ObsPy."""

import io
import re
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from ssi_models._records.record import Channel, Unreadable, refuse_unless_acceleration, unit_factor

_SAC_QUANTITIES = {6: "displacement", 7: "velocity"}


def binary_format(content: bytes) -> str | None:
    if re.match(rb"[\d \0]{6}[DRQM][ \0]", content) and b"\0" in content[:64]:
        return "miniSEED"
    versions = (int.from_bytes(content[304:308], "little"), int.from_bytes(content[304:308], "big"))
    return "SAC" if len(content) > 632 and {6, 7} & set(versions) else None


def seismic(content: bytes, kind: str, folder: Path) -> list[Channel]:
    """Counts become acceleration by the sensitivity in a StationXML file of the same folder."""
    with warnings.catch_warnings(action="ignore"):
        try:
            import obspy
        except ImportError:
            raise Unreadable(f"{kind} needs ObsPy. Install it: pip install obspy") from None
        try:
            traces = obspy.read(io.BytesIO(content), format="MSEED" if kind == "miniSEED" else "SAC").merge()
        except Exception:  # ObsPy lets every kind of error through from a damaged file
            raise Unreadable(f"this {kind} file is damaged. Download it again.") from None
        return [_channel(trace, folder) for trace in traces]


def _channel(trace: Any, folder: Path) -> Channel:
    if np.ma.is_masked(trace.data):
        raise Unreadable(f"{trace.id} has gaps. Download a whole record, or fill them.")
    quantity = trace.stats.get("sac", {}).get("idep")
    refuse_unless_acceleration(_SAC_QUANTITIES.get(quantity, ""))
    values, name, dt = np.array(trace.data, float), trace.stats.channel or "1", float(f"{trace.stats.delta:.7g}")
    are_counts = not (values % 1).any() and quantity != 8
    response = _response(trace, folder) if are_counts else None
    if response is None:
        if are_counts and values.any():
            raise Unreadable(f"{trace.id} is in counts. Put the station's StationXML file in the same folder.")
        return Channel(name, values, dt, None)
    sensitivity, dip = response
    if (unit := unit_factor(sensitivity.input_units)) is None:
        refuse_unless_acceleration("velocity" if "/" in sensitivity.input_units else "displacement")
    return Channel(name, (values - values.mean()) / sensitivity.value * (-1 if dip == 90 else 1), dt, unit)


def _response(trace: Any, folder: Path) -> tuple[Any, float] | None:
    import obspy

    for path in sorted(folder.glob("*.[xX][mM][lL]")):
        try:
            with path.open("rb") as file:
                inventory = obspy.read_inventory(file, format="STATIONXML")
            sensitivity = inventory.get_response(trace.id, trace.stats.starttime).instrument_sensitivity
            if sensitivity.value:
                return sensitivity, inventory.get_orientation(trace.id, trace.stats.starttime)["dip"]
        except Exception:  # another station's file, or none at all
            continue
    return None
