"""Charts that a problem reads from: curves over one axis, stretched for each student."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from problemgen.errors import ProblemError, suggest
from problemgen.problems.formula.evaluate import Array, compute
from problemgen.problems.formula.tree import Axis, Expression
from problemgen.solver.numerics import monotone_curve

_SAMPLES = 4001


@dataclass(frozen=True, eq=False)
class Curve(Axis):
    """Either points in SI, joined monotonically, or a product of powers of the axis and curves."""

    x: tuple[float, ...] = ()
    y: tuple[float, ...] = ()
    formula: Expression | None = None


@dataclass(frozen=True, eq=False)
class Chart:
    """`stretch` holds, for the axis or a curve, the formula of the factor that scales it.

    The look-ups work in SI, take the values of those factors, and are NaN off the chart.
    """

    name: str
    title: str
    axis: Axis
    curves: Mapping[str, Curve]
    stretch: Mapping[str, Expression] = field(default_factory=dict)

    @cached_property
    def samples(self) -> Mapping[str, Array]:
        """The axis and every curve, unstretched, at points close enough to join with lines."""
        knots = sorted({x for curve in self.curves.values() for x in curve.x})
        spaced = np.geomspace if self.axis.log else np.linspace
        x = np.union1d(spaced(knots[0], knots[-1], _SAMPLES), knots)
        samples = {self.axis.name: x}
        for name, curve in self.curves.items():
            with np.errstate(all="ignore"):
                samples[name] = (
                    compute(curve.formula, samples) if curve.formula else self._joined(curve, x)
                )
        return samples

    def scale(self, name: str, stretch: Mapping[str, Any]) -> Any:
        """The factor that stretches the axis or a curve; a derived curve follows its sources."""
        formula = self.curves[name].formula if name in self.curves else None
        if formula is None:
            return stretch.get(name, 1.0)
        factors = {source: self.scale(source, stretch) for source in formula.names()}
        return compute(formula, factors) / compute(formula, dict.fromkeys(factors, 1.0))

    def at(self, curve: str, x: Any, stretch: Mapping[str, Any]) -> Any:
        return self._read(self.axis.name, x, curve, stretch)

    def where(self, curve: str, y: Any, stretch: Mapping[str, Any]) -> Any:
        return self._read(curve, y, self.axis.name, stretch)

    def peak(self, curve: str, stretch: Mapping[str, Any]) -> Any:
        x = self.samples[self.axis.name][np.nanargmax(self.samples[curve])]
        return x * self.scale(self.axis.name, stretch)

    def check_lookup(self, curve: str, mode: str) -> None:
        if curve not in self.curves:
            remedy = suggest(curve, self.curves)
            raise ProblemError(f"the chart {self.name} has no curve {curve!r}", remedy=remedy)
        if mode == "where":
            y = self.samples[curve]
            slope = np.diff(y[np.isfinite(y)])
            if slope.min() < -1e-12 and slope.max() > 1e-12:
                raise ProblemError(
                    f"the curve {curve} rises and falls, so `where` has more than one answer",
                    remedy="Use a `solve` step, with a bracket that holds the one you mean.",
                )

    def _joined(self, curve: Curve, x: Array) -> Any:
        """The curve is smooth as it is printed, so a power law is straight on logarithmic axes."""
        across, up = (np.log if axis.log else np.asarray for axis in (self.axis, curve))
        y = monotone_curve(across(curve.x).tolist(), up(curve.y).tolist(), across(x))
        return np.exp(y) if curve.log else y

    def _read(self, source: str, value: Any, target: str, stretch: Mapping[str, Any]) -> Any:
        x, y = self.samples[source], self.samples[target]
        drawn = np.isfinite(x) & np.isfinite(y)
        x, y = x[drawn], y[drawn]
        if x[0] > x[-1]:
            x, y = x[::-1], y[::-1]
        # A bracket that ends on the chart's edge must not fall off it by a rounding error.
        slack = 1e-9 * (x[-1] - x[0])
        unstretched = value / self.scale(source, stretch)
        inside = (unstretched >= x[0] - slack) & (unstretched <= x[-1] + slack)
        return np.where(inside, np.interp(unstretched, x, y), np.nan) * self.scale(target, stretch)
