"""The key of a part that is answered with a formula."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from itertools import islice

from problemgen.errors import ProblemError
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula_keys.functions import key_function, with_numbers
from problemgen.problems.model import Problem, Step, Variable
from problemgen.problems.text.symbols import plain_symbol
from problemgen.problems.variants.variant import Variant

# What a student's formula may call, each on one argument.
FUNCTIONS = (
    *("sqrt", "exp", "ln", "log10", "abs", "sign", "step"),
    *("sin", "cos", "tan", "cot", "asin", "acos", "atan"),
)
_MOST_NODES = 80
_MARKS = {"\u0307": "_dot", "\u0308": "_ddot", "\u0304": "_bar", "\u0302": "_hat"}
_MARKS |= {"∆": "Delta", "∞": "inf", "'": "_prime", "′": "_prime"}
_RANK = {"+": 1, "-": 1, "*": 2, "/": 2, "**": 4}
_NEGATIVE, _ATOM = 1, 5


def key_formula(step: Step, steps: Mapping[str, Step]) -> ex.Expression:
    """The step's formula, with each earlier step that is not among its symbols written out."""

    def written_out(node: ex.Expression) -> ex.Expression | None:
        if isinstance(node, ex.Name) and node.name not in step.in_terms_of and node.name in steps:
            rule = steps[node.name].rule
            return (
                _short(ex.rewrite(rule, written_out)) if isinstance(rule, ex.Expression) else None
            )
        return None

    assert isinstance(step.rule, ex.Expression)
    return _short(ex.rewrite(step.rule, written_out))


def check_writable(formula: ex.Expression, remedy: str) -> None:
    """A student must be able to type the key."""
    for node in formula.walk():
        is_function = isinstance(node, ex.Call) and node.function in FUNCTIONS
        if not (is_function or type(node) in (ex.Number, ex.Pi, ex.Name, ex.Negative, ex.Binary)):
            raise ProblemError(
                "the answer needs something that a student cannot type, such as an `if`, a "
                "look-up or a number with a unit",
                remedy=remedy,
            )


@lru_cache(maxsize=1024)
def spellings(problem: Problem, name: str) -> dict[str, str]:
    """How each of the part's symbols is typed: as it is printed or, failing that, by its name."""
    names = problem.steps[name].in_terms_of
    printed = (in_ascii(plain_symbol(problem.variables[each].symbol)) for each in names)
    typed = [re.sub(r"^Delta ?(?=[A-Za-z])", "Delta_", text).replace(",", "_") for text in printed]
    letters = [text.replace("_", "") for text in typed]
    return {
        each: text
        if text.isascii() and text.isidentifier() and letters.count(own) == 1 and own != "pi"
        else each
        for each, text, own in zip(names, typed, letters, strict=True)
    }


def key_text(variant: Variant, name: str) -> str:
    return formula_text(_key(variant, name), spellings(variant.problem, name))


def printed_key(variant: Variant, name: str) -> ex.Expression:
    """With each name as its symbol, for typesetting."""
    variables = variant.problem.variables
    return ex.rewrite(
        _key(variant, name),
        lambda n: ex.Symbol(variables[n.name].symbol) if isinstance(n, ex.Name) else None,
    )


def function_units(problem: Problem, name: str) -> list[Variable]:
    """The part and its variables, where they have a unit that a function's numbers rest on."""
    step = problem.steps[name]
    variables = (step, *(problem.variables[each] for each in step.in_terms_of))
    return [each for each in variables if step.is_function and each.unit.terms]


def _key(variant: Variant, name: str) -> ex.Expression:
    problem, step = variant.problem, variant.problem.steps[name]
    if step.is_function:
        return with_numbers(key_function(step, problem.variables), variant.si_values())
    return key_formula(step, problem.steps)


def in_ascii(text: str) -> str:
    """Greek letters and accents by name.

    >>> in_ascii("ρgΔh/ṁ₂")
    'rhogDeltah/m_dot2'
    """

    def spelled(character: str) -> str:
        greek = re.fullmatch(r"GREEK (\w+) LETTER (\w+)", unicodedata.name(character, ""))
        if not greek:
            return _MARKS.get(character, character)
        word = greek[2].replace("LAMDA", "LAMBDA")
        return word.title() if greek[1] == "CAPITAL" else word.lower()

    return "".join(map(spelled, unicodedata.normalize("NFKD", text)))


def formula_text(formula: ex.Expression, names: Mapping[str, str]) -> str:
    """As a student could type it. `names` has the spelling of each symbol.

    >>> half = ex.Binary(ex.Number(1), ex.Binary(ex.Number(2), ex.Name("g"), "*"), "/")
    >>> formula_text(ex.Binary(half, ex.Number(2), "**"), {"g": "g"})
    '(1/(2*g))^2'
    """

    def text(node: ex.Expression, least: int = 0) -> str:
        match node:
            case ex.Binary(left, right, sign):
                rank = _RANK[sign]
                joint = {"+": " + ", "-": " - ", "**": "^"}.get(sign, sign)
                first = text(left, _ATOM if sign == "**" else rank)
                written = first + joint + text(right, rank if sign == "*" else rank + 1)
            case ex.Negative(operand):
                rank, written = _NEGATIVE, "-" + text(operand, _NEGATIVE + 1)
            case ex.Call(function, (argument,)):
                rank, written = _ATOM, f"{function}({text(argument)})"
            case ex.Number(value):
                rank, written = _ATOM, f"{value:.12g}"
            case _:
                rank, written = _ATOM, names[node.name] if isinstance(node, ex.Name) else "pi"
        return written if rank >= least else f"({written})"

    return text(formula)


def _short(formula: ex.Expression) -> ex.Expression:
    if next(islice(formula.walk(), _MOST_NODES, None), None) is not None:
        remedy = "List an earlier step among the symbols, so that it need not be written out."
        raise ProblemError("the answer is too long to type", remedy=remedy)
    return formula
