"""Reading a chart, from a problem file or from a `.chart.toml` file that it uses."""

from itertools import pairwise

from problemgen.errors import ProblemError, suggest
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.charts import Chart, Curve
from problemgen.problems.formula.parse import parse_formula
from problemgen.problems.formula.tree import Axis
from problemgen.problems.formula.vocabulary import Vocabulary
from problemgen.problems.loading.schema import AxisKeys, ChartKeys, CurveKeys
from problemgen.problems.loading.scope import Scope
from problemgen.problems.text.symbols import default_symbol
from problemgen.problems.toml_files import at, decode, exactly_one, parse_section, parse_toml
from problemgen.units import Unit, parse_unit


def read_chart(name: str, keys: ChartKeys, scope: Scope) -> Chart:
    exactly_one(keys, "use", "axis")
    data = keys
    if keys.use:
        with at(f"use ({keys.use}.chart.toml)"):
            text = decode(scope.source.attachment(f"{keys.use}.chart.toml"))
            data = parse_section(ChartKeys, parse_toml(text))
    if data.axis is None or not any(curve.values for curve in data.curve.values()):
        raise ProblemError("a chart needs an `axis` and a `curve` with values")
    with at("axis"):
        axis = Axis(*_labels(data.axis.name, data.axis), log=data.axis.log)
    curves: dict[str, Curve] = {}
    for curve_name, curve in data.curve.items():
        with at(f"curve.{curve_name}"):
            curves[curve_name] = _curve(curve_name, curve, axis, data.axis.values, [*curves])
    stretch = {}
    stretchable = [axis.name, *(key for key, curve in curves.items() if not curve.formula)]
    for key, factor in keys.stretch.items():
        with at(f"stretch.{key}"):
            if key not in stretchable:
                raise ProblemError("this cannot be stretched", remedy=suggest(key, stretchable))
            stretch[key] = parse_formula(factor, Vocabulary(scope.givens))
    return Chart(name, keys.title or data.title or "", axis, curves, stretch)


def _labels(name: str, keys: AxisKeys | CurveKeys) -> tuple[str, str, str, Unit]:
    return name, keys.symbol or default_symbol(name), keys.label, parse_unit(keys.unit)


def _curve(
    name: str, keys: CurveKeys, axis: Axis, axis_values: list[float] | None, earlier: list[str]
) -> Curve:
    exactly_one(keys, "values", "formula")
    labels = _labels(name, keys)
    if keys.formula is not None:
        formula = parse_formula(keys.formula, Vocabulary([axis.name, *earlier]))
        # Only then does stretching its sources merely stretch it, and leave its peak in place.
        if not formula.names() or not all(map(_is_factor, formula.walk())):
            raise ProblemError("a derived curve must be a product of powers of the others")
        return Curve(*labels, formula=formula, log=keys.log)
    x, y = keys.at or axis_values or [], keys.values or []
    if len(x) != len(y) or len(x) < 2:
        raise ProblemError(f"it has {len(y)} values for {len(x)} points on the axis")
    if any(a >= b for a, b in pairwise(x)):
        raise ProblemError("the points on the axis do not rise", remedy="Put them in order.")
    for log, unit, points in ((axis.log, axis.unit, x), (keys.log, labels[3], y)):
        if log and (min(points) <= 0 or unit.offset):
            remedy = "Use values above zero, and kelvin for a temperature."
            raise ProblemError("a logarithmic axis cannot show these values", remedy=remedy)
    in_si = tuple(map(axis.unit.to_si, x)), tuple(map(labels[3].to_si, y))
    return Curve(*labels, *in_si, log=keys.log)


def _is_factor(node: ex.Expression) -> bool:
    if isinstance(node, ex.Binary):
        return node.operator in ("*", "/") or (node.operator == "**" and not node.right.names())
    return isinstance(node, ex.Name | ex.Number | ex.Pi)
