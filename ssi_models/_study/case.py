"""What every model's schema provides. A case is one point of a study's sweep."""

from collections.abc import Hashable
from typing import Any, Self

from pydantic import PrivateAttr, field_validator

from ssi_models._study.fields import Block, Label, Limits, Positive, Problem, key
from ssi_models._study.task import Task

_USUAL_LIMITS = Limits.model_construct()


class Case(Block):
    """The keys of every study."""

    model: str = key("What to compute.")
    title: Label | None = key("The report's heading. Changing it recomputes nothing.", None)
    sweep: None = key(
        "Dotted keys, each with a list or a range. Every combination is computed. See also `together` and `samples`.",
        None,
    )
    limits: Limits | None = key("Raise the limits on a study's size.", None)
    accuracy: Positive = key("The relative error to reach, from 0.0001 to 0.1.", 0.005)

    _grid: dict[str, list[float]] = PrivateAttr(default_factory=dict)

    @field_validator("accuracy")
    @classmethod
    def _reachable(cls, value: float) -> float:
        if value > 0.1:
            raise Problem(f"{value:g} would be {value:.0%}. Give a fraction up to 0.1: 0.005 is 0.5%.")
        if value < 1e-4:
            raise Problem(f"{value:g} is finer than the solvers can vouch for. Give 0.0001 or more.")
        return value

    @classmethod
    def written_out(cls, data: dict[str, Any]) -> dict[str, Any]:
        """With short forms expanded, so that a sweep can reach the keys inside them."""
        return data

    @classmethod
    def array_keys(cls, data: dict[str, Any]) -> tuple[str, ...]:
        """The numeric keys that the model takes as whole arrays. Sweeping them adds no cases: see `grid`."""
        return ()

    @property
    def grid(self) -> dict[str, list[float]]:
        """The values of the swept array keys. The model's tables have a dimension for each."""
        return self._grid

    @property
    def allowed(self) -> Limits:
        return self.limits or _USUAL_LIMITS

    def on_grid(self, grid: dict[str, list[float]]) -> Self:
        self._grid = grid
        return self

    def tasks(self) -> dict[str, Task]:
        """The cached results that this case's tables are made from."""
        raise NotImplementedError

    def size(self) -> str:
        """The work, in a few words."""
        raise NotImplementedError

    def layout(self) -> dict[str, Hashable]:
        """What must be the same in all cases for them to share tables, by the words for it."""
        return {}

    def check_sweep(self, cases: int) -> None:
        """Raise a Problem if so many cases like this one are too much."""
