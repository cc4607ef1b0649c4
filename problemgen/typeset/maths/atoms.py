"""A formula's tree as a row of atoms, between which a line may be broken."""

from dataclasses import dataclass
from itertools import zip_longest

from problemgen.typeset.box import Box
from problemgen.typeset.marks import NOTHING
from problemgen.typeset.maths import layout, tree
from problemgen.typeset.maths.layout import Atom
from problemgen.typeset.maths.symbols import INTEGRALS
from problemgen.typeset.maths.tree import Node, Nodes
from problemgen.typeset.shaping import word

_DISPLAY, _TEXT, _SCRIPT, _SMALLEST = range(4)
_SCALES = (1.0, 1.0, 0.72, 0.58)


def atoms_of(nodes: Nodes, size: float, display: bool, widest: float) -> list[Atom]:
    """A fraction or root beyond `widest` is rewritten so that it can break."""
    return _Setter(size, widest).atoms(nodes, _DISPLAY if display else _TEXT)


@dataclass
class _Setter:
    base_size: float
    widest: float

    def _size(self, level: int) -> float:
        return round(self.base_size * _SCALES[min(level, _SMALLEST)], 2)

    def atoms(self, nodes: Nodes, level: int) -> list[Atom]:
        pairs = zip_longest(nodes, nodes[1:])
        return [atom for node, following in pairs for atom in self._atoms(node, following, level)]

    def _box(self, atoms: list[Atom], level: int) -> Box:
        return layout.joined(atoms, layout.spaces(atoms, self._size(level), level >= _SCRIPT))

    def _group(self, nodes: Nodes, level: int) -> Atom:
        atoms = self.atoms(nodes, level)
        if len(atoms) == 1:
            return atoms[0]._replace(kind="ordinary")
        return Atom("ordinary", self._box(atoms, level), atoms[-1].overhang if atoms else 0.0)

    def _atoms(self, node: Node, following: Node | None, level: int) -> list[Atom]:
        size = self._size(level)
        match node:
            case tree.Token(text) if text in INTEGRALS:
                return [layout.integral(text, size, level == _DISPLAY)]
            case tree.Token(text, style, kind):
                return [layout.characters(text, size, style, kind)]
            case tree.Space(ems):
                blank = word(" ", size).mark if ems >= 0.25 else NOTHING
                return [Atom("space", Box(blank, ems * size, 0.0))]
            case tree.Row(nodes, kind):
                return [self._group(nodes, level)._replace(kind=kind)]
            case tree.Scripted():
                return self._scripted(node, level)
            case tree.Accented(nodes, ""):
                return [Atom("ordinary", layout.overlined(self._group(nodes, level).box, size))]
            case tree.Accented(nodes, accent):
                return [layout.accented(self._group(nodes, level), accent, size)]
            case tree.Fraction():
                return self._fraction(node, following, level)
            case tree.Root():
                return self._root(node, level)
        assert isinstance(node, tree.Fenced)
        return _bracketed(self.atoms(node.nodes, level), size, node.opening, node.closing)

    def _scripted(self, node: tree.Scripted, level: int) -> list[Atom]:
        *atoms, base = self._atoms(node.base, node, level)
        size, scripts = self._size(level), {}
        for sign, nodes in node.scripts.items():
            script = self._group(nodes, max(level + 1, _SCRIPT))
            if sign == "^" and script.text in ("∘", "′"):  # these glyphs stand high already
                high = layout.characters(script.text.replace("∘", "°"), size, "regular")
                base = Atom(base.kind, layout.joined([base, high], [0.0, 0.0]))
            else:
                scripts[sign] = script.box
        return [*atoms, layout.scripted(base, scripts, size) if scripts else base]

    def _fraction(self, node: tree.Fraction, following: Node | None, level: int) -> list[Atom]:
        if node.large is not None:
            level = _DISPLAY if node.large else _TEXT
        size, inner = self._size(level), level + 1
        top, bottom = self.atoms(node.top, inner), self.atoms(node.bottom, inner)
        display = level == _DISPLAY
        box = layout.fraction(self._box(top, inner), self._box(bottom, inner), size, display)
        if box.width <= self.widest:
            return [Atom("ordinary", box)]
        slash = layout.characters("/", size, "regular", "binary")
        atoms = [*_bracketed(top, size), slash, *_bracketed(bottom, size)]
        # A factor that came next would seem to belong to the divisor.
        ends_term = isinstance(following, tree.Token) and following.text in ("+", "−", "=")
        return atoms if following is None or ends_term else _bracketed(atoms, size, "(", ")")

    def _root(self, node: tree.Root, level: int) -> list[Atom]:
        size, body = self._size(level), self.atoms(node.body, level)
        index = self._box(self.atoms(node.index, _SMALLEST), _SMALLEST) if node.index else None
        box = layout.root(self._box(body, level), index, size)
        if box.width <= self.widest or index:
            return [Atom("ordinary", box)]
        *atoms, closing = _bracketed(body, size)
        half = layout.characters("1/2", self._size(_SCRIPT), "regular")
        return [*atoms, layout.scripted(closing, {"^": half.box}, size)]


def _bracketed(
    inside: list[Atom], size: float, opening: str = "[", closing: str = "]"
) -> list[Atom]:
    # The brackets stay separate atoms, so that a line can break between them.
    left = layout.bracket(opening, "open", inside, size)
    return [left, *inside, layout.bracket(closing, "close", inside, size)]
