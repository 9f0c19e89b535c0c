"""`sweep.samples`: seeded draws of uncertain values."""

import zlib
from typing import Any, Literal

import numpy as np
from pydantic import model_validator

from ssi_models._numerics.arrays import Reals
from ssi_models._study.fields import Block, Count, NonNegative, Number, Pair, Positive, Problem, Whole, key, significant


class Distribution(Block):
    """Give `uniform`; or `mean` and `std`, for a normal one; or `median` and `log_std`, for a lognormal one."""

    uniform: Pair | None = key("The least and the greatest value.", None)
    mean: Number | None = key("Of a normal distribution.", None)
    std: Positive | None = key("Its standard deviation.", None)
    median: Positive | None = key("Of a lognormal distribution.", None)
    log_std: Positive | None = key("The standard deviation of its natural logarithm.", None, le=5)
    between: Pair | None = key("Truncate either to these bounds.", None)

    synonyms = {
        "sigma": "std",
        "cov": "log_std",
        "normal": "mean",
        "lognormal": "median",
        "min": "between",
        "max": "between",
    }

    @model_validator(mode="after")
    def _one_kind(self) -> "Distribution":
        self.one_of("uniform", "mean", "median")
        for centre, width in (("mean", "std"), ("median", "log_std")):
            if (getattr(self, centre) is None) != (getattr(self, width) is None):
                raise Problem(f"`{centre}` and `{width}` go together. Give both, or neither.", width)
        if self.uniform and self.between:
            raise Problem("`uniform` has its bounds already. Remove this key.", "between")
        low, high = self.uniform or self.between or (-np.inf, np.inf)
        middle = self.median if self.mean is None else self.mean
        if low >= high or not (middle is None or low <= middle <= high):
            raise Problem(
                "give the lower bound first, and one on each side of the centre.",
                "uniform" if self.uniform else "between",
            )
        return self

    def quantiles(self, levels: Reals) -> Reals:
        from scipy.special import ndtr, ndtri

        if self.uniform:
            return self.uniform[0] + levels * (self.uniform[1] - self.uniform[0])
        bounds = np.array(self.between or (-np.inf, np.inf))
        if self.median:
            low, high = ndtr(np.log(np.maximum(bounds, 1e-300) / self.median) / self.log_std)
            return self.median * np.exp(self.log_std * ndtri(low + levels * (high - low)))
        low, high = ndtr((bounds - self.mean) / self.std)
        return self.mean + self.std * ndtri(low + levels * (high - low))


class SamplesBlock(Block):
    """Beside these keys stand dotted keys, each with its distribution."""

    count: Count = key("How many draws.", le=1_000_000)
    seed: Whole = key("The same seed gives the same draws.", 0, ge=0)
    method: Literal["random", "latin_hypercube"] = key(
        "A higher `count` keeps the earlier `random` draws, but changes all of a Latin hypercube.", "random"
    )
    correlation: NonNegative = key("Between the normal scores of every two keys.", 0.0, le=1)

    def drawn(self, distributions: dict[str, Distribution]) -> dict[str, list[Any]]:
        from scipy.special import ndtr, ndtri

        # Each key has a stream of its own, so that adding one leaves the others' draws as they were.
        streams = [np.random.default_rng([self.seed, zlib.crc32(path.encode())]) for path in ("", *distributions)]
        if self.method == "random":
            common, *levels = (stream.random(self.count) for stream in streams)
        else:
            from scipy.stats.qmc import LatinHypercube

            common, *levels = (LatinHypercube(1, rng=stream).random(self.count)[:, 0] for stream in streams)
        if share := self.correlation:
            levels = [ndtr(share**0.5 * ndtri(common) + (1 - share) ** 0.5 * ndtri(each)) for each in levels]
        return {
            path: [significant(value, 6) for value in distribution.quantiles(own)]
            for (path, distribution), own in zip(distributions.items(), levels, strict=True)
        }
