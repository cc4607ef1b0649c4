"""Axes: round limits, and where the grid lines and the numbers go."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import count, pairwise
from typing import Any, NamedTuple

import numpy as np

from problemgen.errors import ProblemError
from problemgen.problems.text import Math, Text, Words
from problemgen.typeset.maths import number_tex

_FINEST = 3.1  # the least distance between lines of the grid, in points
_SLACK = 1e-9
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


class Tick(NamedTuple):
    """Its `rank` is 0 for a main line, 1 for a middling one and 2 for the finest."""

    position: float
    rank: int
    number: Text = ()


def round_steps(least: float) -> Iterator[float]:
    """The steps of 1, 2 and 5 times a power of ten, from `least` upwards.

    >>> next(round_steps(0.03))
    0.05
    """
    for power in count(math.floor(math.log10(least))):
        steps = (float(f"{digit}e{power}") for digit in (1, 2, 5))
        yield from (step for step in steps if step >= least * (1 - _SLACK))


def fitted_scale(
    low: float, high: float, length: float, *, log: bool, exact: tuple[bool, bool], apart: float
) -> Scale:
    """A scale over two ends. One that is not `exact` moves outwards to a round number."""
    if not high - low > _SLACK * max(abs(low), abs(high), 1e-90) or (log and low <= 0):
        raise ProblemError(f"the axis cannot run from {low:g} to {high:g}", remedy="Set a `range`.")
    if log:
        if math.log10(high / low) > _MOST_DECADES:
            cause = f"the axis spans more than {_MOST_DECADES} decades"
            raise ProblemError(cause, remedy="Set a narrower `range`.")
        low = low if exact[0] else 10.0 ** math.floor(math.log10(low) + _SLACK)
        high = high if exact[1] else 10.0 ** math.ceil(math.log10(high) - _SLACK)
        return Scale(low, high, length, 0.0)
    step = next(round_steps((high - low) * apart / length))
    low = low if exact[0] else step * math.floor(low / step + _SLACK)
    high = high if exact[1] else step * math.ceil(high / step - _SLACK)
    return Scale(low, high, length, step)


def matched_scales(spans: Sequence[tuple[float, float]], length: float) -> list[Scale]:
    """Scales that take in zero and share one grid, each filled as well as it can be."""

    def scale(low: float, high: float, divisions: int) -> Scale:
        for step in round_steps((high - low) / divisions):
            start = step * math.floor(low / step + _SLACK)
            if start + divisions * step >= high * (1 - _SLACK):
                last = step * math.ceil(high / step - _SLACK)
                return Scale(start, start + divisions * step, length, step, last)
        raise AssertionError("the steps have no end")

    def merit(scales: list[Scale]) -> float:
        fills = [(b - a) / (s.high - s.low) for (a, b), s in zip(spans, scales, strict=True)]
        return fills[0] ** 2 * math.prod(fills) * min(fills)

    spans = [(min(low, 0.0), max(high, 0.0) if low or high else 1.0) for low, high in spans]
    most = max(4, int(length / (10 * _FINEST)))
    options = ([scale(*span, divisions) for span in spans] for divisions in range(4, most + 1))
    return max(options, key=merit)


@lru_cache(maxsize=1024)
def ticks(scale: Scale) -> tuple[Tick, ...]:
    found = _linear_ticks(scale) if scale.step else _log_ticks(scale)
    return tuple(tick for tick in found if -0.01 <= tick.position <= scale.length + 0.01)


def _linear_ticks(scale: Scale) -> Iterator[Tick]:
    apart = scale.length * scale.step / (scale.high - scale.low)
    halves = f"{scale.step:e}"[0] == "2"  # quarters of 2 are round, but fifths of it are not
    parts = next((n for n in (10, 4 if halves else 5) if apart / n >= _FINEST), 1)
    fine = scale.step / parts
    decimals = max(0, -math.floor(math.log10(scale.step) + _SLACK))
    is_plain = decimals < 6 and max(abs(scale.low), abs(scale.high)) < 1e5
    for index in range(math.floor(scale.low / fine), math.ceil(scale.high / fine) + 1):
        value = index * fine
        if index % parts:
            yield Tick(scale.position(value), 1 if parts == 10 and index % 5 == 0 else 2)
        elif value > scale.last + fine / 2:
            yield Tick(scale.position(value), 0)
        else:
            plain = f"{value:.{decimals}f}".replace("-", "−") if index else "0"
            yield Tick(scale.position(value), 0, (Words(plain),) if is_plain else _number(value))


_NUMBERED_WHEN_WIDE = (1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9)


def _log_ticks(scale: Scale) -> Iterator[Tick]:
    decade = scale.length / math.log10(scale.high / scale.low)
    is_wide = decade > 150
    numbered = _NUMBERED_WHEN_WIDE if is_wide else (1, 2, 5) if decade > 50 else (1,)
    every = math.ceil(20 / decade)
    digits = _log_digits(decade)
    for power in range(math.floor(math.log10(scale.low)), math.ceil(math.log10(scale.high)) + 1):
        for digit in digits:
            value = float(f"{digit}e{power}")
            number: Text = ()
            if digit in numbered and is_wide:
                number = _number(value)
            elif digit == 1 and power % every == 0:
                number = (Math(f"10^{{{power}}}"),)
            elif digit in numbered and digit > 1:
                number = (Words(f"{digit:g}"),)
            rank = 0 if digit == 1 or (is_wide and number) else 1 if number else 2
            yield Tick(float(scale.position(value)), rank, number)


def _log_digits(decade: float) -> list[float]:
    """Where the lines fall within a decade that is so many points long."""
    if decade < 70:
        return [*range(1, 10)] if decade > 35 else [1, 2, 5] if decade > 12 else [1]
    digits: list[float] = []
    for start, end in pairwise((1, 2, 4, 10)):
        step = next(s for s in (0.1, 0.5, 1) if decade * math.log10(end / (end - s)) >= _FINEST)
        digits += [round(start + i * step, 1) for i in range(round((end - start) / step))]
    return digits


def _number(value: float) -> Text:
    return (Math(number_tex(float(f"{value:.12g}"))),)
