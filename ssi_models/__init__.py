"""Dynamic soil-structure interaction. The names in `__all__` are the whole public interface.

A model's functions take the keys of its study file, return an `xarray.Dataset` and write nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ssi_models._errors import InputError, StudyWarning
from ssi_models._models import MODELS
from ssi_models._study.storage import open_result
from ssi_models._version import __version__

if TYPE_CHECKING:
    from ssi_models._models import *  # noqa: F403
    from ssi_models._study.record_api import read_record as read_record
    from ssi_models._study.record_api import response_spectrum as response_spectrum

_MODULE_OF = {name: f"{model.package}.api" for model in MODELS.values() for name in model.functions}
_MODULE_OF |= dict.fromkeys(("read_record", "response_spectrum"), "ssi_models._study.record_api")
del MODELS

__all__ = ["InputError", "StudyWarning", "__version__", "open_result"]
__all__ += _MODULE_OF


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULE_OF[name]), name)


def __dir__() -> list[str]:
    return __all__
