"""Formulas as MathML."""

from collections.abc import Iterator
from functools import lru_cache
from html import escape

from markupsafe import Markup

from problemgen.render.html.svg import inline_svg
from problemgen.typeset.maths import math_box, tree
from problemgen.typeset.maths.speech import spoken
from problemgen.typeset.maths.tex import NUMERALS, BeyondReaderError, parse
from problemgen.typeset.maths.tree import Node, Nodes

_SCRIPTED = {("_",): "msub", ("^",): "msup", ("^", "_"): "msubsup"}
_HIGH_ALREADY = {"∘": "°", "′": "′"}
_SIZE = 10.0


@lru_cache(maxsize=4096)
def mathml(tex: str, display: bool = False) -> Markup:
    """One that is `display`ed may be broken before an operator, where the screen is narrow."""
    try:
        nodes = parse(tex)
    except BeyondReaderError:
        return inline_svg(math_box(tex, _SIZE), _SIZE, spoken(tex))
    if not display:
        return Markup(f"<math>{_row(nodes)}</math>")
    runs = "".join(f"<mrow>{_elements(run)}</mrow>" for run in _runs(nodes))
    return Markup(f'<math class="equation" displaystyle="true">{runs}</math>')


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


def _runs(nodes: Nodes) -> Iterator[Nodes]:
    start = nesting = 0
    for index, node in enumerate(nodes):
        kind = node.kind if isinstance(node, tree.Token) else ""
        if kind in ("binary", "relation") and not nesting and not _is_sign(nodes, index):
            yield nodes[start:index]
            start = index
        nesting += (kind == "open") - (kind == "close")
    yield nodes[start:]


def _is_sign(nodes: Nodes, index: int) -> bool:
    before = nodes[index - 1] if index else tree.Token("(", kind="open")
    return isinstance(before, tree.Token) and before.kind in ("binary", "relation", "open")


def _elements(nodes: Nodes) -> str:
    """A run's first operator stands between two things, though it looks like a sign."""
    return "".join(map(_element, nodes)).replace("<mo>", '<mo form="infix">', _leads(nodes))


def _leads(nodes: Nodes) -> bool:
    return bool(nodes) and isinstance(nodes[0], tree.Token) and nodes[0].kind == "binary"


def _row(nodes: Nodes) -> str:
    inside = "".join(map(_element, nodes))
    return inside if len(nodes) == 1 and not _is_function(nodes[0]) else f"<mrow>{inside}</mrow>"


def _is_function(node: Node) -> bool:
    base = node.base if isinstance(node, tree.Scripted) else node
    return isinstance(base, tree.Token | tree.Row) and base.kind == "function"


def _element(node: Node) -> str:
    # A function's name is followed by the unseen sign for applying it, and a little space.
    return _bare(node) + '<mo rspace="0.167em">\u2061</mo>' * _is_function(node)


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
