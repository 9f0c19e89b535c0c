"""Dynamic soil-structure interaction. The names in `__all__` are the whole public interface."""

from typing import TYPE_CHECKING, Any

from ssi_models._errors import InputError, StudyWarning
from ssi_models._study.storage import open_result
from ssi_models._version import __version__

if TYPE_CHECKING:
    from ssi_models._api import (
        green,
        impedance,
        input_motion,
        interaction,
        macro_element,
        read_record,
        response_spectrum,
    )

__all__ = [
    "InputError",
    "StudyWarning",
    "__version__",
    "green",
    "impedance",
    "input_motion",
    "interaction",
    "macro_element",
    "open_result",
    "read_record",
    "response_spectrum",
]


def __getattr__(name: str) -> Any:
    # The solvers load on first use, so that the command line starts at once.
    if name in __all__:
        from ssi_models import _api

        return getattr(_api, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
