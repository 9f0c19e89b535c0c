"""A task is one cached result. Its key covers all that the result depends on, and nothing else."""

import hashlib
import json
from array import array
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ssi_models._study.fields import significant

if TYPE_CHECKING:
    import xarray as xr

# In the order in which they run. A task needs only tasks of earlier stages.
STAGES = ("site", "green", "flexibility", "impedance", "motion", "interaction", "response")

_PACKAGE = Path(__file__).parent.parent
_SHARED_CODE = ("_numerics/*.py", "_soil/*.py", "_study/storage.py")


class Work(NamedTuple):
    """A rough guess at a task's CPU time, its memory beyond the interpreter's, and the bytes that it stores."""

    seconds: float = 0.02
    megabytes: float = 100
    stored: float = 1e5


@dataclass(frozen=True, eq=False)
class Task:
    """`function`, as "module:name", takes the plain `inputs` and the results of `needs` as keywords.

    A large input is an object with a `checksum`, which stands for it in the key.

    `code` has glob patterns, within the package, for what it runs beyond its own module.
    """

    stage: str
    function: str
    inputs: dict[str, Any]
    code: tuple[str, ...]
    needs: dict[str, "Task"] = field(default_factory=dict)
    work: Work = field(default_factory=Work)

    @classmethod
    def calling(cls, stage: str, function: str, code: tuple[str, ...], arguments: dict[str, Any]) -> "Task":
        """The arguments that are tasks become needs."""
        needs = {name: value for name, value in arguments.items() if isinstance(value, Task)}
        return cls(
            stage, function, {name: value for name, value in arguments.items() if name not in needs}, code, needs
        )

    def costing(self, work: Work) -> "Task":
        return replace(self, work=work)

    @cached_property
    def key(self) -> str:
        module = self.function.split(":")[0].removeprefix("ssi_models.").replace(".", "/") + ".py"
        needs = {name: task.key for name, task in self.needs.items()}
        return digest([self.function, self.inputs, needs, code_digest(module, *self.code, *_SHARED_CODE)])

    def path(self, root: Path) -> Path:
        return root / "cache" / self.stage / f"{self.key}.nc"

    def run(self, needs: dict[str, Any]) -> "xr.Dataset":
        return load_function(self.function)(**self.inputs, **needs)


def load_function(reference: str) -> Any:
    module, name = reference.split(":")
    return getattr(import_module(module), name)


def digest(value: Any) -> str:
    """A name for plain data, in which 2 is 2.0 and rounding errors do not count."""
    return hashlib.sha256(json.dumps(_normalised(value), sort_keys=True).encode()).hexdigest()[:20]


@cache
def code_digest(*patterns: str) -> str:
    files = sorted({path for pattern in patterns for path in _PACKAGE.glob(pattern)})
    return digest([path.read_text(encoding="utf-8") for path in files])


def _normalised(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _normalised(item) for name, item in value.items()}
    if isinstance(value, list) and len(value) > 1000 and isinstance(value[0], float):
        return hashlib.sha256(array("d", value)).hexdigest()  # rounding each would cost more than the task
    if isinstance(value, list) and len(value) > 20 and all(isinstance(item, int | float) for item in value):
        return "%.12g " * len(value) % tuple(value)
    if isinstance(value, list | tuple):
        return [_normalised(item) for item in value]
    if hasattr(value, "checksum"):
        return value.checksum
    return significant(value) + 0.0 if isinstance(value, int | float) else value
