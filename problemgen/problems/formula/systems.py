"""Several equations that are solved together."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.dimensions import expect_argument
from problemgen.problems.formula.evaluate import Array, compute, imbalance_of
from problemgen.solver.numerics import linear_root, root_in_box
from problemgen.units import Dimension


@dataclass(frozen=True, eq=False)
class Simultaneous(ex.Routine):
    """The `wanted` one of the `unknowns`.

    Its arguments are an equation for each unknown; then, unless they are linear, the low and
    the high end of each unknown's bracket.
    """

    unknowns: tuple[ex.Unknown, ...]
    wanted: ex.Unknown

    def value(self, arguments: Sequence[ex.Expression], values: Mapping[str, Any]) -> Any:
        names = tuple(sorted(frozenset().union(*(argument.names() for argument in arguments))))
        # The extra row gives a shape to equations that hold no given.
        known = np.array(np.broadcast_arrays(*(values[name] for name in names), 0.0), dtype=float)
        roots = _solve(self.unknowns, tuple(arguments), names, known.tobytes())
        return roots[self.unknowns.index(self.wanted)].reshape(known.shape[1:]).copy()

    def dimension(self, arguments: Sequence[Dimension]) -> Dimension:
        for place, found in enumerate(arguments[len(self.unknowns) :]):
            unknown = self.unknowns[place // 2]
            expect_argument(found, unknown.unit.dimension, f"the bracket of {unknown.name}")
        return self.wanted.unit.dimension


@lru_cache(maxsize=4)
def _solve(
    unknowns: tuple[ex.Unknown, ...],
    arguments: tuple[ex.Expression, ...],
    names: tuple[str, ...],
    data: bytes,
) -> Array:
    """Each unknown's step asks in turn, so the known values come as bytes, which can be a key."""
    known = np.frombuffer(data).reshape(len(names) + 1, -1)
    equations, ends = arguments[: len(unknowns)], arguments[len(unknowns) :]
    every_name = [*(unknown.name for unknown in unknowns), *names]

    def imbalance(x: Array, known: Array = known) -> Array:
        trial = dict(zip(every_name, [*x, *known[:-1]], strict=True))
        return np.array([imbalance_of(equation, trial) for equation in equations])

    if not ends:
        sizes = np.array([np.full(known.shape[1], unknown.unit.factor) for unknown in unknowns])
        return np.asarray(linear_root(imbalance, sizes))
    inputs = dict(zip(names, known[:-1], strict=True))
    box = np.array([np.broadcast_to(compute(end, inputs), known.shape[1]) for end in ends])
    return np.asarray(root_in_box(imbalance, box[::2], box[1::2], known))


def degree(tree: ex.Expression, names: Collection[str]) -> float:
    """The tree's degree as a polynomial in those unknowns, or infinity if it is none."""
    if isinstance(tree, ex.Unknown):
        return int(tree.name in names)
    degrees = [degree(child, names) for child in tree.children()]
    match tree:
        case ex.Binary(operator="*"):
            return sum(degrees)
        case ex.Binary(operator="/") if not degrees[1]:
            return degrees[0]
        case ex.Binary(operator="+" | "-") | ex.Compare(relation="==") | ex.Unary():
            return max(degrees)
    return np.inf if any(degrees) else 0
