"""A formula as it is written: one tree, which is typeset, spoken and turned into MathML."""

from dataclasses import dataclass

from problemgen.typeset.fonts import Style
from problemgen.typeset.maths.symbols import Kind


class Node:
    __slots__ = ()


Nodes = tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Token(Node):
    """A number, a name or a sign."""

    text: str
    style: Style = "regular"
    kind: Kind = "ordinary"


class Phrase(Token):
    """Ordinary words."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Space(Node):
    ems: float


@dataclass(frozen=True, slots=True)
class Row(Node):
    """Nodes that hold together. Units and names are `upright`."""

    nodes: Nodes
    kind: Kind = "ordinary"
    upright: bool = False


@dataclass(frozen=True, slots=True)
class Scripted(Node):
    """`scripts` holds what stands after `^` and `_`, in the order in which they were written."""

    base: Node
    scripts: dict[str, Nodes]


@dataclass(frozen=True, slots=True)
class Accented(Node):
    """With no `accent`, a line runs over the whole."""

    nodes: Nodes
    accent: str = ""


@dataclass(frozen=True, slots=True)
class Fraction(Node):
    """`large` is None where the place decides the size."""

    top: Nodes
    bottom: Nodes
    large: bool | None


@dataclass(frozen=True, slots=True)
class Root(Node):
    body: Nodes
    index: Nodes


@dataclass(frozen=True, slots=True)
class Fenced(Node):
    """Between brackets that grow. A full stop is no bracket."""

    opening: str
    nodes: Nodes
    closing: str
