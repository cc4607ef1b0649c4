"""Where the grid lines and the numbers of an axis go."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from problemgen.problems.figures.scales import FINEST, SLACK, Scale
from problemgen.problems.text import Math, Text, Words
from problemgen.typeset.maths import number_tex


class Tick(NamedTuple):
    """Its `rank` is 0 for a main line, 1 for a middling one and 2 for the finest."""

    position: float
    rank: int
    number: Text = ()


@lru_cache(maxsize=1024)
def ticks(scale: Scale) -> tuple[Tick, ...]:
    found = _linear_ticks(scale) if scale.step else _log_ticks(scale)
    return tuple(tick for tick in found if -0.01 <= tick.position <= scale.length + 0.01)


def _linear_ticks(scale: Scale) -> Iterator[Tick]:
    apart = scale.length * scale.step / (scale.high - scale.low)
    halves = f"{scale.step:e}"[0] == "2"  # quarters of 2 are round, but fifths of it are not
    parts = next((n for n in (10, 4 if halves else 5) if apart / n >= FINEST), 1)
    fine = scale.step / parts
    decimals = max(0, -math.floor(math.log10(scale.step) + SLACK))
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
    for start, end in pairwise((1, 2, 4, 6, 10)):
        # Lines must fall on the numbers 1.5, 2.5 and 3.5.
        steps = (0.05, 0.1, 0.5, 1) if end <= 4 else (0.1, 0.2, 0.5, 1)
        step = next(s for s in steps if decade * math.log10(end / (end - s)) >= FINEST)
        digits += [round(start + i * step, 2) for i in range(round((end - start) / step))]
    return digits


def _number(value: float) -> Text:
    return (Math(number_tex(float(f"{value:.12g}"))),)
