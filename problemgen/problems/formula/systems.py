"""Several equations that are solved together."""

from collections import ChainMap
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.dimensions import expect_argument
from problemgen.problems.formula.evaluate import Array, compute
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
        count = len(self.unknowns)
        inputs = frozenset().union(*(argument.names() for argument in arguments))
        shape = np.broadcast_shapes(*(np.shape(values[name]) for name in inputs))
        known = {name: values[name] for name in inputs}

        def sides(x: Array) -> Array:
            trial = ChainMap({u.name: row for u, row in zip(self.unknowns, x, strict=True)}, known)
            found = (compute(s, trial) for each in arguments[:count] for s in each.children())
            return np.stack(np.broadcast_arrays(x[0], *found)[1:])

        def imbalance(x: Array) -> Array:
            both = sides(x)
            return both[::2] - both[1::2]

        if ends := [np.broadcast_to(compute(end, known), shape) for end in arguments[count:]]:
            root = root_in_box(imbalance, np.stack(ends[::2]), np.stack(ends[1::2]))
        else:
            sizes = [np.full(shape, unknown.unit.factor) for unknown in self.unknowns]
            root = linear_root(imbalance, np.stack(sizes))
        return root[self.unknowns.index(self.wanted)]

    def dimension(self, arguments: Sequence[Dimension]) -> Dimension:
        for place, found in enumerate(arguments[len(self.unknowns) :]):
            unknown = self.unknowns[place // 2]
            expect_argument(found, unknown.unit.dimension, f"the bracket of {unknown.name}")
        return self.wanted.unit.dimension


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
