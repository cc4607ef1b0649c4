"""Reading a plot, from a problem file and the `.plot.toml` file that it uses."""

from collections.abc import Sequence

from problemgen.errors import ProblemError
from problemgen.problems.figures.keys import MarkKeys, Pair, PlotAxisKeys, PlotKeys, TraceKeys
from problemgen.problems.figures.model import Family, Mark, Plot, PlotAxis, Trace, Value
from problemgen.problems.formula.tree import Expression
from problemgen.problems.loading.figures.reader import Reader
from problemgen.problems.toml_files import at, exactly_one
from problemgen.units import Unit, parse_unit

_MOST_CURVES = 60


def read_plot(place: str, keys: PlotKeys, reader: Reader) -> Plot:
    reader, shared, origin = reader.opened(keys)
    merged = shared.model_copy(update={key: getattr(keys, key) for key in keys.model_fields_set})
    with at("x" if keys.x or not shared.x else f"{origin}.x"):
        x = _axis(merged.x, reader)
    with at("y" if keys.y or not shared.y else f"{origin}.y"):
        y = _axis(merged.y, reader)
    traces, marks = [], []
    for prefix, source in ((f"{origin}.", shared), ("", keys)):
        for number, trace in enumerate(source.curves, start=1):
            with at(key := f"{prefix}curves[{number}]"):
                traces.append(_trace(key, trace, x, y, reader.narrowed(trace.show)))
        for number, mark in enumerate(source.marks, start=1):
            with at(key := f"{prefix}marks[{number}]"):
                marks.append(_mark(key, mark, x, y, reader.narrowed(mark.show)))
    if sum(len(each.family.values) if each.family else 1 for each in traces) > _MOST_CURVES:
        cause = f"the plot has more than {_MOST_CURVES} curves"
        raise ProblemError(cause, place="curves", remedy="Split it in two.")
    return Plot(
        **reader.common(place, merged.caption, merged.description),
        x=x,
        y=y,
        size=merged.size,
        grid=merged.grid,
        traces=tuple(traces),
        marks=tuple(marks),
        fixed=_is_fixed(x, y, traces),
    )


def _axis(keys: PlotAxisKeys | None, reader: Reader) -> PlotAxis:
    if keys is None:
        raise ProblemError("the axis is missing", remedy='Add it, as { label = "..." }.')
    with at("unit"):
        unit = parse_unit(keys.unit)
    with at("label"):
        label = reader.text(keys.label)
    with at("range"):
        low, high = (None if end == "auto" else reader.value(end, unit) for end in keys.range)
        if isinstance(low, float) and isinstance(high, float) and low >= high:
            raise ProblemError("the range does not rise", remedy="Put the lower end first.")
        if keys.log and any(isinstance(end, float) and end <= 0 for end in (low, high)):
            raise ProblemError("a log axis cannot reach zero", remedy="Use positive ends.")
    return PlotAxis(keys.name, label, unit, low, high, keys.log, keys.numbers)


def _pair(pair: Pair, first: Unit, second: Unit, reader: Reader) -> tuple[Value, Value]:
    return reader.value(pair[0], first), reader.value(pair[1], second)


def _trace(place: str, keys: TraceKeys, x: PlotAxis, y: PlotAxis, reader: Reader) -> Trace:
    exactly_one(keys, "formula", "points")
    family = formula = None
    if keys.family:
        with at("family"):
            unit = parse_unit(keys.family.unit)
            members = tuple(reader.value(value, unit) for value in keys.family.values)
            family = Family(keys.family.name, unit, members)
            reader = reader.naming(family.name, unit.dimension)
    with at("over"):
        over = _pair(keys.over, x.unit, x.unit, reader) if keys.over else None
        if over and keys.points:
            raise ProblemError("this goes with `formula`", remedy="Remove it.")
    if keys.formula is not None:
        with at("formula"):
            if not x.name or not (over or (x.low is not None and x.high is not None)):
                cause = "a formula needs the x axis to have a `name` and a `range`"
                raise ProblemError(cause, remedy="Add them to `x`.")
            along = reader.naming(x.name, x.unit.dimension)
            formula = along.formula(keys.formula, y.unit.dimension)
    points = []
    for number, point in enumerate(keys.points or (), start=1):
        with at(f"points[{number}]"):
            points.append(_pair(point, x.unit, y.unit, reader))
    with at("label"):
        label = reader.text(keys.label)
    return Trace(
        place=place,
        formula=formula,
        over=over,
        points=tuple(points),
        family=family,
        label=label,
        label_at=keys.label_at,
        line=keys.line,
        marker=keys.marker,
        show=keys.show,
    )


def _mark(place: str, keys: MarkKeys, x: PlotAxis, y: PlotAxis, reader: Reader) -> Mark:
    with at("at"):
        point = _pair(keys.at, x.unit, y.unit, reader)
    with at("label"):
        label = tuple(map(reader.text, keys.label))
    return Mark(place, point, label, keys.guides, keys.marker, keys.show)


def _is_fixed(x: PlotAxis, y: PlotAxis, traces: Sequence[Trace]) -> bool:
    if not all(isinstance(end, float) for end in (x.low, x.high, y.low, y.high)):
        return False
    names = x.label.names | y.label.names
    for trace in traces:
        members, own = (trace.family.values, {trace.family.name}) if trace.family else ((), set())
        places = (*(trace.over or ()), *(value for point in trace.points for value in point))
        names |= trace.label.names | _names(members) | (_names(places) - own)
        names |= _names([trace.formula]) - own - {x.name}
    return not names


def _names(values: Sequence[Value | None]) -> frozenset[str]:
    return frozenset().union(*(each.names() for each in values if isinstance(each, Expression)))
