"""Which formulas have a complex value. Every value that is stored or asked is real."""

from problemgen.errors import ProblemError
from problemgen.problems.formula import tree as ex

_TO_REAL = frozenset({"abs", "arg", "real", "imag"})
_TO_COMPLEX = frozenset({"conj", "sqrt", "exp", "ln", "sin", "cos", "tan", "sinh", "cosh", "tanh"})


def is_complex(tree: ex.Expression) -> bool:
    """It refuses a complex value where only a real one has a meaning, as in a comparison."""
    if isinstance(tree, ex.Imaginary):
        return True
    function = tree.function if isinstance(tree, ex.Call) else ""
    below = [is_complex(child) for child in tree.children()]
    if not any(below):
        return function == "polar"
    if function in _TO_REAL:
        return False
    if function in _TO_COMPLEX or isinstance(tree, ex.Binary | ex.Unary | ex.Conditional):
        return True
    raise not_real()


def not_real() -> ProblemError:
    return ProblemError(
        "a complex number stands where a real one is needed",
        remedy="Take its abs(), arg(), real() or imag().",
    )


def from_parts(real: str, imaginary: str) -> ex.Expression:
    return ex.Binary(ex.Name(real), ex.Binary(ex.Imaginary(), ex.Name(imaginary), "*"), "+")
