"""The cases of a sweep. Each is built when it is asked for, so that memory does not grow with their number."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any, Generic, TypeVar

import numpy as np

from ssi_models._study.case import Case
from ssi_models._study.fields import Reading
from ssi_models._study.sweep import Axis, combination

_KEPT = 200

C = TypeVar("C", bound=Case, covariant=True)


@dataclass(eq=False)
class Cases(Sequence[C], Generic[C]):
    """The last axis changes fastest. `reading` holds every file as it was first read."""

    schema: type[C]
    data: dict[str, Any]
    axes: list[Axis]
    arrays: list[Axis]  # of keys that the model takes whole; only their extremes are checked
    reading: Reading
    _built: dict[int, C] = field(default_factory=dict)

    def __len__(self) -> int:
        return math.prod(map(len, self.axes))

    def __getitem__(self, index: Any) -> Any:
        number = range(len(self))[index]
        if number in self._built:
            return self._built[number]
        places = np.unravel_index(number, [len(axis) for axis in self.axes]) if self.axes else ()
        extremes = [{int(np.argmin(axis.labels)), int(np.argmax(axis.labels))} for axis in self.arrays]
        for corner in product(*extremes):
            values = combination(self.data, self.axes + self.arrays, [*map(int, places), *corner])
            case = self.schema.model_validate(values, context=self.reading)
        if len(self._built) >= _KEPT:
            self._built.popitem()
        self._built[number] = case.on_grid({axis.path: [float(v) for v in axis.labels] for axis in self.arrays})
        return case

    def some(self, most: int) -> list[int]:
        """All of a small sweep. Of a large one: the first, a seeded choice, and each numeric key's extremes."""
        if len(self) <= most:
            return list(range(len(self)))
        chosen, stride = {0, *np.random.default_rng(0).choice(len(self), most, replace=False).tolist()}, len(self)
        for axis in self.axes:
            stride //= len(axis)
            chosen |= {
                stride * int(pick(labels)) for labels in axis.columns.values() for pick in (np.argmin, np.argmax)
            }
        return sorted(chosen)
