"""A formula's tree as TeX, with the brackets that a reader needs and no others."""

import re
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from typing import Literal, NamedTuple

from problemgen.problems.formula import tree as ex
from problemgen.problems.text import Amount
from problemgen.typeset.maths import amount_tex, number_tex, unit_tex

_RELATIONS = {"<": "<", "<=": r"\le", ">": ">", ">=": r"\ge", "==": "=", "!=": r"\ne"}
_NAMES = {"log10": r"\log_{10}", "asin": r"\arcsin", "acos": r"\arccos", "atan": r"\arctan"}
_NAMES |= {"real": r"\operatorname{Re}", "imag": r"\operatorname{Im}", "normal_cdf": r"\Phi"}
_NAMES |= {"normal_inv": r"\Phi^{-1}", "comb": "C", "t_cdf": "F_t", "t_inv": "F_t^{-1}"}
_NAMES |= {"chi2_cdf": r"F_{\chi^2}", "chi2_inv": r"F_{\chi^2}^{-1}"}
_NAMES |= {"sign": r"\operatorname{sgn}", "step": r"\operatorname{u}"}
_FENCES = {"abs": ("|", "|"), "ceil": (r"\lceil ", r"\rceil "), "floor": (r"\lfloor ", r"\rfloor ")}
_BARE_ARGUMENT = {"sin", "cos", "tan", "cot", "ln", "log10"}  # as in "sin α"
_LETTER = re.compile(r"(?:[A-Za-z]|\\(?!d?frac|sqrt|left|math|op|log|arc)[a-z]+)(?![A-Za-z]| \w)")
_SLOT = re.compile(r"\0(\d+)\0")

# All that a number's form changes in the formula around it.
_Form = Literal["plain", "compound", "negative"]


class _Binding(IntEnum):
    """How tightly a piece of a formula holds together."""

    RELATION = 0
    SUM = 1
    SIGNED = 2
    PRODUCT = 3
    QUANTITY = 4  # also a fraction, a power or a function: a factor that cannot take an exponent
    ATOM = 5


class _Tex(NamedTuple):
    text: str
    binding: _Binding
    # What stands at each end decides whether a neighbouring factor needs a multiplication sign.
    starts_with_number: bool = False
    ends_open: bool = False


def formula_tex(tree: ex.Expression, amounts: Sequence[Amount] = ()) -> str:
    """The tree with each slot filled from `amounts`."""
    slots = _slots(tree)
    if not slots:
        return _template(tree, ()).format()
    numbers = [amount_tex(*amounts[index]) for index in slots]
    return _template(tree, tuple(map(_form, numbers))).format(*numbers)


def _form(number: str) -> _Form:
    if number[1] == "-":
        return "negative"
    return "compound" if r"\mathrm" in number or r"\times" in number else "plain"


@lru_cache(maxsize=8192)
def _slots(tree: ex.Expression) -> tuple[int, ...]:
    return tuple(node.index for node in tree.walk() if isinstance(node, ex.Slot))


@lru_cache(maxsize=8192)
def _template(tree: ex.Expression, forms: tuple[_Form, ...]) -> str:
    slots = _slots(tree)
    text = _Writer(dict(zip(slots, forms, strict=True))).write(tree).text
    text = text.replace("{", "{{").replace("}", "}}")
    return _SLOT.sub(lambda match: f"{{{slots.index(int(match[1]))}}}", text)


def _bracketed(piece: _Tex, weakest: _Binding) -> _Tex:
    if piece.binding >= weakest:
        return piece
    left, right = "[]" if r"\left(" in piece.text and r"\left[" not in piece.text else "()"
    return _Tex(rf"\left{left}{piece.text}\right{right}", _Binding.ATOM)


class _Writer:
    def __init__(self, forms: dict[int, _Form], in_exponent: bool = False) -> None:
        self._forms = forms
        self._in_exponent = in_exponent

    def write(self, node: ex.Expression) -> _Tex:
        match node:
            case ex.Number():
                text = number_tex(float(f"{node.value:.6g}"))
                return self._number(text, _form(f"{{{text}}}"))
            case ex.Slot():
                return self._number(f"\0{node.index}\0", self._forms[node.index])
            case ex.Pi():
                return _Tex(r"\pi ", _Binding.ATOM)
            case ex.WithUnit():
                value = _bracketed(self.write(node.operand), _Binding.ATOM)
                return _Tex(f"{value.text}~{unit_tex(node.unit)}", _Binding.QUANTITY, True)
            case ex.Imaginary():
                return _Tex(r"\mathrm{j}", _Binding.ATOM)
            case ex.OverList(sign="sum"):
                term = _bracketed(self.write(node.operand), _Binding.PRODUCT)
                return _Tex(rf"\sum {term.text}", _Binding.SIGNED, ends_open=True)
            case ex.OverList():
                return _Tex(rf"\overline{{{self.write(node.operand).text}}}", _Binding.ATOM)
            case ex.Symbol():
                return _symbol(node.tex)
            case ex.Negative():
                operand = _bracketed(self.write(node.operand), _Binding.PRODUCT)
                return _Tex(f"-{operand.text}", _Binding.SIGNED, True, operand.ends_open)
            case ex.Binary():
                return self._binary(node)
            case ex.Call():
                return self._call(node)
            case ex.Applied():
                return _Tex(node.tex + self._arguments(node.arguments), _Binding.QUANTITY)
            case ex.Compare():
                return self._joined(node, f" {_RELATIONS[node.relation]} ")
        assert isinstance(node, ex.Logic)
        return self._joined(node, rf"\text{{ {node.word} }}")

    @staticmethod
    def _number(text: str, form: _Form) -> _Tex:
        binding = {"plain": _Binding.ATOM, "compound": _Binding.QUANTITY}.get(form, _Binding.SIGNED)
        return _Tex(text, binding, starts_with_number=True)

    def _joined(self, node: ex.Pair, joint: str) -> _Tex:
        left, right = self.write(node.left).text, self.write(node.right).text
        is_repeat = joint == " = " and left == right
        return _Tex(left if is_repeat else left + joint + right, _Binding.RELATION)

    def _arguments(self, arguments: Sequence[ex.Expression]) -> str:
        return rf"\left({', '.join(self.write(argument).text for argument in arguments)}\right)"

    def _binary(self, node: ex.Binary) -> _Tex:
        if node.operator == "**":
            return self._power(node)
        left, right = self.write(node.left), self.write(node.right)
        if node.operator == "*":
            return self._product(node, left, right)
        if node.operator == "/":
            return self._quotient(left, right)
        right = _bracketed(right, _Binding.PRODUCT)
        return _Tex(f"{left.text} {node.operator} {right.text}", _Binding.SUM)

    def _product(self, node: ex.Binary, left: _Tex, right: _Tex) -> _Tex:
        left, right = _bracketed(left, _Binding.SIGNED), _bracketed(right, _Binding.PRODUCT)
        has_numbers = any(isinstance(each, ex.Slot) for each in node.walk())
        if isinstance(node.left, ex.Imaginary):
            joint = r"\,"
        elif has_numbers or right.starts_with_number or left.ends_open:
            joint = r" \times "
        else:
            joint = "" if _ends_short(node.left) and _LETTER.match(right.text) else r"\,"
        binding = min(left.binding, _Binding.PRODUCT)
        return _Tex(
            left.text + joint + right.text, binding, left.starts_with_number, right.ends_open
        )

    def _quotient(self, top: _Tex, bottom: _Tex) -> _Tex:
        if self._in_exponent:
            top, bottom = _bracketed(top, _Binding.SIGNED), _bracketed(bottom, _Binding.ATOM)
            return _Tex(f"{top.text}/{bottom.text}", _Binding.SUM)
        is_numeral = top.text.isdigit() and bottom.text.isdigit()
        return _Tex(rf"\dfrac{{{top.text}}}{{{bottom.text}}}", _Binding.QUANTITY, is_numeral)

    def _power(self, node: ex.Binary) -> _Tex:
        base = _bracketed(self.write(node.left), _Binding.ATOM)
        exponent = _Writer(self._forms, in_exponent=True).write(node.right)
        text = f"{base.text}^{{{exponent.text}}}"
        return _Tex(text, _Binding.QUANTITY, base.starts_with_number)

    def _call(self, node: ex.Call) -> _Tex:
        first = self.write(node.arguments[0])
        if node.function == "sqrt":
            return _Tex(rf"\sqrt{{{first.text}}}", _Binding.QUANTITY)
        if node.function in _FENCES:
            left, right = _FENCES[node.function]
            return _Tex(rf"\left{left}{first.text}\right{right}", _Binding.ATOM)
        if node.function in ("factorial", "conj"):
            sign = "!" if node.function == "factorial" else "^{*}"
            return _Tex(_bracketed(first, _Binding.ATOM).text + sign, _Binding.QUANTITY)
        if node.function == "polar":
            size, angle = (_bracketed(self.write(a), _Binding.SIGNED) for a in node.arguments)
            return _Tex(rf"{size.text}\,\angle\,{angle.text}", _Binding.SUM)
        spelled = node.function.replace("_", r"\ ")
        name = _NAMES.get(node.function, rf"\operatorname{{{spelled}}}")
        is_simple = isinstance(node.arguments[0], ex.Symbol | ex.Slot | ex.Number)
        if node.function in _BARE_ARGUMENT and is_simple and first.binding > _Binding.SIGNED:
            return _Tex(f"{name} {first.text}", _Binding.QUANTITY, ends_open=True)
        return _Tex(name + self._arguments(_as_typed(node)), _Binding.QUANTITY)


def _as_typed(call: ex.Call) -> Sequence[ex.Expression]:
    """The arguments. The tree holds the least or greatest of several as that of pairs."""
    first, *rest = call.arguments
    if isinstance(first, ex.Call) and first.function == call.function in ("min", "max"):
        return [*_as_typed(first), *rest]
    return call.arguments


def _ends_short(node: ex.Expression) -> bool:
    """Whether a product ends in a number or a lone letter, which a letter may follow closely."""
    if isinstance(node, ex.Binary) and node.operator == "*":
        return _ends_short(node.right)
    if isinstance(node, ex.Symbol):
        return bool(_LETTER.fullmatch(node.tex))
    return isinstance(node, ex.Number | ex.Pi)


def _symbol(tex: str) -> _Tex:
    """A symbol may itself be a small formula, such as `L/D`, `p_A - p_B` or `V^*`."""
    outer = tex
    while (flatter := re.sub(r"\{[^{}]*\}|\([^()]*\)", "x", outer)) != outer:
        outer = flatter
    if re.search(r"(?<![_^])[-+/]", outer):
        return _Tex(tex, _Binding.SUM)
    return _Tex(tex + " ", _Binding.QUANTITY if re.search(r"\^|frac", outer) else _Binding.ATOM)
