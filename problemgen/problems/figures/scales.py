"""The scale of an axis, with round limits."""

import math
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from problemgen.errors import ProblemError

UNIT = 10.0  # points in a unit of the grid
FINEST = 3.1  # the least distance between lines of the grid, in points
SLACK = 1e-9
_MOST_DECADES = 30


class Scale(NamedTuple):
    """An axis `length` points long, numbered at every `step` as far as `last`. Step 0 is log."""

    low: float
    high: float
    length: float
    step: float
    last: float = math.inf

    def position(self, values: Any) -> Any:
        if self.step:
            return (values - self.low) * (self.length / (self.high - self.low))
        return np.log(values / self.low) * (self.length / math.log(self.high / self.low))


def round_steps(least: float) -> Iterator[float]:
    """The steps of 1, 2 and 5 times a power of ten, from `least` upwards.

    >>> next(round_steps(0.03))
    0.05
    """
    for power in count(math.floor(math.log10(least))):
        steps = (float(f"{digit}e{power}") for digit in (1, 2, 5))
        yield from (step for step in steps if step >= least * (1 - SLACK))


def fitted_scale(
    low: float, high: float, length: float, *, log: bool, exact: tuple[bool, bool], apart: float
) -> Scale:
    """A scale over two ends. One that is not `exact` moves outwards to a round number."""
    if not high - low > SLACK * max(abs(low), abs(high), 1e-90) or (log and low <= 0):
        raise ProblemError(f"the axis cannot run from {low:g} to {high:g}", remedy="Set a `range`.")
    if log:
        if math.log10(high / low) > _MOST_DECADES:
            cause = f"the axis spans more than {_MOST_DECADES} decades"
            raise ProblemError(cause, remedy="Set a narrower `range`.")
        low = low if exact[0] else 10.0 ** math.floor(math.log10(low) + SLACK)
        high = high if exact[1] else 10.0 ** math.ceil(math.log10(high) - SLACK)
        return Scale(low, high, length, 0.0)
    step = next(round_steps((high - low) * apart / length))
    low = low if exact[0] else step * math.floor(low / step + SLACK)
    high = high if exact[1] else step * math.ceil(high / step - SLACK)
    return Scale(low, high, length, step)


def matched_scales(spans: Sequence[tuple[float, float]], length: float) -> list[Scale]:
    """Scales that take in zero and share one grid, each filled as well as it can be."""

    def scale(low: float, high: float, divisions: int) -> Scale:
        for step in round_steps((high - low) / divisions):
            start = step * math.floor(low / step + SLACK)
            if start + divisions * step >= high * (1 - SLACK):
                last = step * math.ceil(high / step - SLACK)
                return Scale(start, start + divisions * step, length, step, last)
        raise AssertionError("the steps have no end")

    def merit(scales: list[Scale]) -> float:
        fills = [(b - a) / (s.high - s.low) for (a, b), s in zip(spans, scales, strict=True)]
        return fills[0] ** 2 * math.prod(fills) * min(fills)

    spans = [(min(low, 0.0), max(high, 0.0) if low or high else 1.0) for low, high in spans]
    most = max(4, int(length / (10 * FINEST)))
    options = ([scale(*span, divisions) for span in spans] for divisions in range(4, most + 1))
    return max(options, key=merit)
