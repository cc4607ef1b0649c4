"""A student with a calculator, who shares no code with the grader's evaluator.

The formulas are the problem file's own text, run by Python. Roots and curves are scipy's, and
steam is CoolProp's.
"""

import math
import tomllib
from functools import cache, partial
from types import SimpleNamespace

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq, fsolve

from problemgen import solver
from problemgen.units import parse_unit


def steam(wanted, **state):
    from CoolProp.CoolProp import PropsSI

    names = {"p": "P", "T": "T", "x": "Q"}
    inputs = (item for name, value in state.items() for item in (names[name], value))
    return PropsSI(wanted, *inputs, "IF97::Water")


def next_size(value, sizes, column=None):
    row = np.searchsorted(sizes, value * (1 - 1e-9))
    return np.append(sizes if column is None else column, math.nan)[row]


FUNCTIONS = {
    **vars(math),
    **{name: getattr(solver, name) for name in solver.__all__},
    "j": 1j,
    "ln": math.log,
    "mean": np.mean,
    "slope": lambda x, y: np.polyfit(x, y, 1)[0],
    "interp": partial(np.interp, left=math.nan, right=math.nan),
    "next_size": next_size,
    "steam": SimpleNamespace(h=partial(steam, "H"), s=partial(steam, "S")),
    "cot": lambda angle: 1 / math.tan(angle),
    "quantity": lambda value, unit: parse_unit(unit).to_si(value),
    "number": lambda value, unit: parse_unit(unit).from_si(value),
    "peak": lambda curve: curve.x[np.nanargmax(curve.y)],
    "where": lambda curve, y: root(lambda x: curve(x) - y, *curve.x[np.isfinite(curve.y)][[0, -1]]),
}
compiled = cache(partial(compile, filename="formula", mode="eval"))


def run(formula, values):
    return eval(compiled(" ".join(formula.split())), FUNCTIONS, values)


def root(function, low, high):
    # Just inside, where a bracket ends on a pole or on the edge of a chart.
    inset = 1e-7 * (high - low)
    return brentq(function, low + inset, high - inset)


def imbalance(equation, values):
    left, right = equation.split("==")
    return run(left, values) - run(right, values)


def in_si(column):
    return parse_unit(column.get("unit", "")).to_si(np.array(column["values"], dtype=float))


class Curve(SimpleNamespace):
    def __call__(self, x):
        return float(np.interp(x, self.x, self.y, left=math.nan, right=math.nan))


class Calculator:
    def __init__(self, problem):
        self.problem, self.file = problem, tomllib.loads(problem.source.text)
        self.charts = {name: self._unstretched(name) for name in problem.charts}

    def work(self, givens, written):
        """Each step in its own unit, or None if one has no value.

        `written(name, value)` is the value that the student goes on with.
        """
        si = {name: given.to_si(givens[name]) for name, given in self.problem.givens.items()}
        si |= {name: self._stretched(name, si) for name in self.charts}
        for name, table in self.file.get("lookup", {}).items():
            si[name] = SimpleNamespace(**{n: in_si(c) for n, c in table["columns"].items()})
        for name, keys in self.file.get("given", {}).items():
            if "count" in keys:
                si[name] = np.array([si[f"{name}_{i + 1}"] for i in range(keys["count"])])
        results = {}
        for name, step in self.problem.steps.items():
            try:
                with np.errstate(all="ignore"):
                    value = self._step(step, si)
            except (ValueError, ZeroDivisionError, OverflowError):
                return None
            if step.options:
                results[name] = si[name] = value
            elif isinstance(value, complex) or not math.isfinite(value):
                return None
            else:
                results[name] = written(name, step.from_si(value))
                si[name] = step.to_si(results[name])
        return results

    def _step(self, step, si):
        steps = self.file["step"]
        if step.name not in steps:
            # It is the real or the imaginary part of a complex step.
            name, _, part = step.name.rpartition("_")
            si[name] = run(steps[name]["formula"], si)
            return si[name].real if part == "re" else si[name].imag
        keys = steps[step.name]
        if "formula" in keys:
            return run(keys["formula"], si)
        for system in steps.values():
            if step.name in system.get("unknowns", ()):
                return self._unknowns(system, si)[step.name]
        if "solve" in keys:
            ends = self._bracket(step.name, si)
            return root(lambda x: imbalance(keys["solve"], si | {step.name: x}), *ends)
        options = sorted(keys["options"], key=lambda option: "when" not in option)
        return keys.get("answer") or next(o["name"] for o in options if run(o.get("when", "1"), si))

    def _bracket(self, name, si):
        ends, step = self.file["step"][name]["between"], self.problem.steps[name]
        return [run(end, si) if isinstance(end, str) else step.to_si(end) for end in ends]

    def _unknowns(self, system, si):
        def named(x):
            return dict(zip(system["unknowns"], x, strict=True))

        def imbalances(x):
            return [imbalance(equation, si | named(x)) for equation in system["solve"]]

        start = [np.mean(self._bracket(name, si)) for name in system["unknowns"]]
        x, _, status, _ = fsolve(imbalances, start, full_output=True)
        return named(x if status == 1 else x * math.nan)

    def _unstretched(self, name):
        chart, keys = self.problem.charts[name], self.file["chart"][name]
        if "use" in keys:
            keys = tomllib.loads(
                self.problem.source.attachments[f"{keys['use']}.chart.toml"].decode()
            )
        knots = [x for curve in chart.curves.values() for x in curve.x]
        x = np.linspace(min(knots), max(knots), 2001)
        drawn = {
            n: keys["curve"][n].get("formula") or PchipInterpolator(c.x, c.y, extrapolate=False)(x)
            for n, c in chart.curves.items()
        }
        return {chart.axis.name: x, **drawn}

    def _stretched(self, name, si):
        stretch, points = self.file["chart"][name].get("stretch", {}), {}
        for curve, y in self.charts[name].items():
            with np.errstate(all="ignore"):
                points[curve] = (
                    run(y, points) if isinstance(y, str) else y * run(stretch.get(curve, "1"), si)
                )
        x = points[self.problem.charts[name].axis.name]
        return SimpleNamespace(**{curve: Curve(x=x, y=y) for curve, y in points.items()})
