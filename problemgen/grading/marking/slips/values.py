"""Other values that people really use: miscopied, rounded, taken from elsewhere, or misread."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise, zip_longest

import numpy as np

from problemgen.grading.marking.slips.change import Change, is_plain_ratio, symbol_of
from problemgen.grading.marking.slips.work import Case
from problemgen.problems.evaluation import in_si
from problemgen.problems.figures.chart_axes import chart_axes
from problemgen.problems.figures.model import ChartFigure
from problemgen.problems.figures.scales import Scale
from problemgen.problems.formula.evaluate import Array, compute, round_figures
from problemgen.problems.model import Given, Variable
from problemgen.problems.text.symbols import plain_symbol
from problemgen.units import format_number

# See `Change.prior`. These are shared among the givens that the part uses.
_SWAPPED, _ONE_DIGIT, _POINT, _ROUNDED, _ANOTHER = 0.05, 0.003, 0.005, 0.01, 0.02
_OTHER_AXIS = 0.05
# Among more givens of one kind than this, some other would fit by chance.
_MOST_ALIKE = 8


def printed_givens(case: Case) -> list[Given]:
    givens = case.work.problem.givens
    return [givens[name] for name in case.working if name in givens and givens[name].is_printed]


def common_values(case: Case) -> Iterator[Change]:
    givens = printed_givens(case)
    share = 1 / max(len(givens), 3)
    for given in givens:
        printed = case.sound[given.name]
        for swapped in _table(printed, _with_digits_swapped):
            yield used_value(given, swapped, _SWAPPED * share)
        for factor in (0.1, 10):
            yield used_value(given, round_figures(printed * factor, 12), _POINT * share)
        for figures in (1, 2):
            cause = f"{symbol_of(given)} was rounded too far."
            change = used_value(given, round_figures(printed, figures), _ROUNDED * share)
            yield change._replace(cause=cause)
        others = [other for other in case.work.problem.givens.values() if _alike(given, other)]
        for other in others if len(others) <= _MOST_ALIKE else ():
            cause = (
                f"It looks as though {symbol_of(other)} was used in place of {symbol_of(given)}."
            )
            prior = _ANOTHER * share / len(others)
            yield Change(prior, cause, variable=given.name, value=case.sound[other.name])
    for figure in case.work.problem.figures:
        if isinstance(figure, ChartFigure) and len(figure.curves) > 1:
            lookup = figure.readings.get(case.part)
            if lookup and lookup.mode == "at":
                yield from _other_axes(case, figure, lookup.curve)


def nearest_miscopy(case: Case, given: Given, fitted: Array) -> Change:
    """Of all the values with one wrong digit, only that nearest to the `fitted` one can fit."""
    table = _table(case.sound[given.name], _with_one_wrong_digit)
    nearest = np.nan_to_num(np.abs(table - fitted), nan=np.inf).argmin(axis=0)
    value = table[nearest, np.arange(len(fitted))]
    # 30 for 60 is one wrong digit, but a lost 2 is the likelier cause.
    value[np.isnan(fitted) | is_plain_ratio(value / case.sound[given.name])] = np.nan
    return used_value(given, value, _ONE_DIGIT / max(len(printed_givens(case)), 3))


def used_value(given: Given, value: Array, prior: float) -> Change:
    symbol = symbol_of(given)
    says = f"It looks as though you used {symbol} = {{used}}. Your sheet has {{printed}}."
    return Change(prior, f"{symbol} was miscopied.", says, variable=given.name, value=value)


def _alike(given: Variable, other: Given) -> bool:
    is_kin = bool(given.unit.text) or given.name[0] == other.name[0]
    return other is not given and other.is_printed and other.unit == given.unit and is_kin


def _table(printed: Array, miscopies: Callable[[float], Sequence[float]]) -> Array:
    """A column of miscopies for each student, filled out with NaN. A class has few values."""
    values, students = np.unique(printed, return_inverse=True)
    rows = list(zip_longest(*map(miscopies, values.tolist()), fillvalue=np.nan))
    return np.array(rows).reshape(-1, len(values))[:, students]


def _digit_places(text: str) -> list[int]:
    """Where the digits are, from the first that is not zero."""
    mantissa = text.partition("e")[0]
    first = len(mantissa) - len(mantissa.lstrip("-0."))
    return [place for place in range(first, len(mantissa)) if mantissa[place].isdigit()]


@lru_cache(maxsize=8192)
def _with_digits_swapped(value: float) -> tuple[float, ...]:
    """
    >>> _with_digits_swapped(1720.0), _with_digits_swapped(0.032)
    ((7120.0, 1270.0, 1702.0), (0.023,))
    """
    text = format_number(value)
    places = _digit_places(text)
    return tuple(
        float(text[:a] + text[b] + text[a + 1 : b] + text[a] + text[b + 1 :])
        for a, b in pairwise(places)
        if text[a] != text[b] and (a != places[0] or text[b] != "0")
    )


@lru_cache(maxsize=8192)
def _with_one_wrong_digit(value: float) -> tuple[float, ...]:
    text = format_number(value)
    places = _digit_places(text) or [0]
    return tuple(
        float(text[:place] + digit + text[place + 1 :])
        for place in places
        for digit in "0123456789"[place == places[0] :]
        if digit != text[place]
    )


def _other_axes(case: Case, figure: ChartFigure, curve: str) -> Iterator[Change]:
    """The right point of the right curve, read against the scale of another."""
    problem, chart = case.work.problem, figure.chart
    si = in_si(problem, case.work.key)
    stretches = np.empty((len(case.typed), len(chart.stretch)))
    for column, by in enumerate(chart.stretch.values()):
        stretches[:, column] = compute(by, si)
    scales = [_scales(figure, tuple(stretch)) for stretch in stretches.tolist()]
    ends = {c: np.array([(s[c].low, s[c].high) for s in scales]).T for c in figure.curves}
    unit, step = chart.curves[curve].unit, problem.steps[case.part]
    low, high = ends.pop(curve)
    height = (unit.from_si(step.to_si(case.sound[case.part])) - low) / (high - low)
    for other, (low, high) in ends.items():
        axis = plain_symbol(chart.curves[other].symbol)
        cause = f"It looks as though {symbol_of(step)} was read against the axis of {axis}."
        value = step.from_si(unit.to_si(low + height * (high - low)))
        yield Change(_OTHER_AXIS, cause, variable=case.part, value=value)


@lru_cache(maxsize=8192)
def _scales(figure: ChartFigure, stretch: tuple[float, ...]) -> dict[str, Scale]:
    return chart_axes(figure, dict(zip(figure.chart.stretch, stretch, strict=True))).curves
