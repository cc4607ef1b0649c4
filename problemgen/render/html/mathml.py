"""Formulas as MathML."""

from collections.abc import Iterator
from functools import lru_cache
from html import escape

from markupsafe import Markup

from problemgen.render.html.svg import inline_svg
from problemgen.typeset.maths import math_box, tree
from problemgen.typeset.maths.speech import spoken
from problemgen.typeset.maths.symbols import INTEGRALS
from problemgen.typeset.maths.tex import NUMERALS, BeyondReaderError, parse
from problemgen.typeset.maths.tree import Node, Nodes

_SCRIPTED = {("_",): "msub", ("^",): "msup", ("^", "_"): "msubsup"}
_HIGH_ALREADY = {"∘": "°", "′": "′"}
_SIZE = 10.0
_THIN = "0.167em"
# Within a sentence, a formula of more nodes may be wider than a phone.
_MOST_UNBROKEN = 12


@lru_cache(maxsize=4096)
def mathml(tex: str, display: bool = False) -> Markup:
    """One that is long or `display`ed may be broken before an operator, on a narrow screen."""
    try:
        nodes = parse(tex)
    except BeyondReaderError:
        return inline_svg(math_box(tex, _SIZE), _SIZE, spoken(tex))
    if display:
        return Markup(f'<math class="equation" displaystyle="true">{_breakable(nodes)}</math>')
    if len(nodes) > _MOST_UNBROKEN:
        return Markup(f'<math class="long">{_breakable(nodes)}</math>')
    return Markup(f"<math>{_row(nodes)}</math>")


def plain_maths(tex: str) -> Markup:
    """A number or a unit as ordinary text, which a screen reader takes in its stride."""
    return Markup(_plain(parse(tex)))


def _plain(nodes: Nodes) -> str:
    def written(node: Node) -> str:
        match node:
            case tree.Token(text, _, "binary") if text != "−":
                return escape(text) if text == "·" else f"\u202f{text}\u202f"
            case tree.Token(text):
                return escape(text)
            case tree.Space(ems):
                return "\xa0" if ems >= 0.25 else "\u202f"
            case tree.Scripted(base, scripts):
                return f"{written(base)}<sup>{_plain(scripts['^'])}</sup>"
        assert isinstance(node, tree.Row)
        return _plain(node.nodes)

    return "".join(map(written, nodes))


def _breakable(nodes: Nodes) -> str:
    """A line ends between an equation's sides if it can, and only otherwise within one."""
    sides = (
        "".join(f"<mrow>{_elements(nodes, run)}</mrow>" for run in _runs(nodes, side, "binary"))
        for side in _runs(nodes, range(len(nodes)), "relation")
    )
    return "".join(f'<mrow class="side">{side}</mrow>' for side in sides)


def _runs(nodes: Nodes, places: range, operator: str) -> Iterator[range]:
    """The `places`, split before each `operator` that is outside all brackets."""
    start, nesting = places.start, 0
    for index in places:
        kind = _kind(nodes[index])
        if kind == operator and not nesting and not _starts_a_term(nodes, index):
            yield range(start, index)
            start = index
        nesting += (kind == "open") - (kind == "close")
    yield range(start, places.stop)


def _kind(node: Node) -> str:
    return node.kind if isinstance(node, tree.Token) else ""


def _starts_a_term(nodes: Nodes, index: int) -> bool:
    return not index or _kind(nodes[index - 1]) in ("binary", "relation", "open")


def _elements(nodes: Nodes, places: range) -> str:
    return "".join(_element(nodes, index) for index in places)


def _row(nodes: Nodes) -> str:
    inside = _elements(nodes, range(len(nodes)))
    return inside if len(nodes) == 1 and not _is_function(nodes[0]) else f"<mrow>{inside}</mrow>"


def _is_function(node: Node) -> bool:
    base = node.base if isinstance(node, tree.Scripted) else node
    return isinstance(base, tree.Token | tree.Row) and base.kind == "function"


def _element(nodes: Nodes, index: int) -> str:
    node, starts = nodes[index], _starts_a_term(nodes, index)
    if _kind(node) == "binary":
        # A browser would tell a sign from an operator by its place in the row alone.
        return _bare(node).replace("<mo>", f'<mo form="{"prefix" if starts else "infix"}">')
    match nodes[max(index - 1, 0) : index + 1]:
        case (tree.Token(style="italic"), tree.Token("/")):  # or P/n would read as Pln
            return f'<mspace width="0.1em"/>{_bare(node)}'
    if not _is_function(node):
        return _bare(node)
    # A function's name is followed by the unseen sign for applying it.
    is_spaced = starts or isinstance(nodes[index - 1], tree.Space)
    before = "" if is_spaced else f'<mspace width="{_THIN}"/>'
    return f'{before}{_bare(node)}<mo rspace="{_THIN}">\u2061</mo>'


def _bare(node: Node) -> str:
    match node:
        case tree.Token():
            return _token(node)
        case tree.Space(ems):
            return f'<mspace width="{max(ems, 0):g}em"/>'
        case tree.Row(nodes, _, upright):
            if upright and (text := _as_unit(nodes)):
                return text
            return _row(nodes)
        case tree.Scripted():
            return _scripted(node)
        case tree.Accented(nodes, accent):
            return f'<mover accent="true">{_row(nodes)}<mo>{accent or "‾"}</mo></mover>'
        case tree.Fraction(top, bottom, large):
            style = "" if large is None else f' displaystyle="{str(large).lower()}"'
            return f"<mfrac{style}>{_row(top)}{_row(bottom)}</mfrac>"
        case tree.Root(body, ()):
            return f"<msqrt>{_row(body)}</msqrt>"
        case tree.Root(body, index):
            return f"<mroot>{_row(body)}{_row(index)}</mroot>"
    assert isinstance(node, tree.Fenced)
    grows = ' stretchy="false"' * (not any(map(_is_tall, node.nodes)))
    signs = (node.opening, node.closing)
    opening, closing = (f"<mo{grows}>{sign}</mo>" * (sign != ".") for sign in signs)
    return f"<mrow>{opening}{_row(node.nodes)}{closing}</mrow>"


def _is_tall(node: Node) -> bool:
    if isinstance(node, tree.Row | tree.Fenced):
        return any(map(_is_tall, node.nodes))
    if isinstance(node, tree.Scripted):
        return _is_tall(node.base)
    return isinstance(node, tree.Fraction | tree.Root)


def _as_unit(nodes: Nodes) -> str:
    """Upright letters and signs with no scripts, as one name."""
    texts = [node.text for node in nodes if isinstance(node, tree.Token)]
    if len(texts) < 2 or len(texts) != len(nodes):
        return ""
    return f"<mi>{escape(''.join(texts))}</mi>"


def _scripted(node: tree.Scripted) -> str:
    base, scripts = _bare(node.base), dict(node.scripts)
    match scripts.get("^"):
        case (tree.Token(text),) if text in _HIGH_ALREADY:
            base = f"<mrow>{base}{_token(tree.Token(_HIGH_ALREADY[text]))}</mrow>"
            del scripts["^"]
    if not scripts:
        return base
    if "^" in scripts and isinstance(node.base, tree.Token) and node.base.text in INTEGRALS:
        scripts["^"] = (tree.Space(0.4), *scripts["^"])  # the sign leans over its upper limit
    name = _SCRIPTED[tuple(sorted(scripts))]
    return f"<{name}>{base}{''.join(_row(scripts[s]) for s in '_^' if s in scripts)}</{name}>"


def _token(token: tree.Token) -> str:
    text = escape(token.text)
    weight = ' class="bold"' if "bold" in token.style else ""
    if isinstance(token, tree.Phrase):
        return f"<mtext{weight}>{text.replace(' ', '&nbsp;')}</mtext>"
    if token.text[0] in NUMERALS:
        return f"<mn{weight}>{text}</mn>"
    if token.text.isalpha():
        upright = ' mathvariant="normal"' if len(text) == 1 and "italic" not in token.style else ""
        return f"<mi{upright}{weight}>{text}</mi>"
    if token.kind in ("open", "close", "ordinary") or text == "·":
        return f'<mo stretchy="false" lspace="0" rspace="0">{text}</mo>'
    return f"<mo>{text}</mo>"
