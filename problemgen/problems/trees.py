"""Rewriting a formula's tree."""

from collections.abc import Callable
from dataclasses import replace

from problemgen.problems import expression as ex


def rewrite(
    tree: ex.Expression, visit: Callable[[ex.Expression], ex.Expression | None]
) -> ex.Expression:
    """A copy in which each node is what `visit` makes of it. Where that is None, it goes deeper."""
    if (replacement := visit(tree)) is not None:
        return replacement
    match tree:
        case ex.Unary():
            return replace(tree, operand=rewrite(tree.operand, visit))
        case ex.Pair():
            return replace(tree, left=rewrite(tree.left, visit), right=rewrite(tree.right, visit))
        case ex.Call() | ex.Lookup() | ex.Applied():
            return replace(tree, arguments=tuple(rewrite(a, visit) for a in tree.arguments))
        case ex.Conditional():
            return ex.Conditional(*(rewrite(child, visit) for child in tree.children()))
    return tree
