"""Tagged PDF: which marks of a page are content, and the tree that gives their reading order."""

import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from reportlab.pdfbase import pdfdoc

from problemgen.render.pdf.canvas import PrimedCanvas
from problemgen.render.pdf.painter import NO_NEEDS, Needs, moved, paint
from problemgen.typeset import marks
from problemgen.typeset.box import Box
from problemgen.typeset.marks import Bounds, Mark, Role


class Link(NamedTuple):
    """An area that leads to a page, counted from 0."""

    area: Bounds
    page: int


class Page(NamedTuple):
    """A page that is painted and compressed."""

    width: float
    height: float
    content: bytes
    needs: Needs = NO_NEEDS
    links: tuple[Link, ...] = ()


@dataclass(slots=True)
class Element:
    """Its `kids` are elements, and runs of content, each as its page and its number there."""

    role: Role
    kids: list["Element | tuple[int, int]"] = field(default_factory=list)
    area: Bounds | None = None


class Tagger:
    """Paints a document's pages in turn, and gathers their structure."""

    def __init__(self) -> None:
        self.pages: list[Page] = []
        self._runs: list[tuple[tuple[Role, ...], tuple[int, int] | None]] = []
        self._areas: dict[Role, Bounds] = {}

    def add_page(self, box: Box) -> None:
        self._operators: list[str] = []
        self._needs, self._count = NO_NEEDS, 0
        self._links: list[Link] = []
        self._visit(box.mark, 0.0, box.depth, 1.0, ())
        content = zlib.compress("\n".join(self._operators).encode("ascii"), 1)
        self.pages.append(Page(box.width, box.span, content, self._needs, tuple(self._links)))

    def structure(self, blocks: Sequence[Role]) -> Element:
        """`blocks` are the outermost roles in reading order, which a floating figure may leave.

        A role with no kind only holds others together.
        """
        order = {role: position for position, role in enumerate(blocks)}
        root = Element(Role("Document"))
        roles: tuple[Role, ...] = ()
        elements = [root]
        for path, run in sorted(
            self._runs, key=lambda run: order.get(run[0][0], 0) if run[0] else 0
        ):
            kept = 0
            while kept < len(path) and kept < len(roles) and path[kept] is roles[kept]:
                kept += 1
            del elements[kept + 1 :]
            for role in path[kept:]:
                element = parent = elements[-1]
                if role.kind:
                    parent.kids.append(element := Element(role, area=self._areas.get(role)))
                elements.append(element)
            roles = path
            if run:
                elements[-1].kids.append(run)
        return root

    def _visit(self, mark: Mark, x: float, y: float, scale: float, path: tuple[Role, ...]) -> None:
        if type(mark) is marks.Group:
            for inner, dx, dy in mark.placed:
                self._visit(inner, x + scale * dx, y + scale * dy, scale, path)
        elif type(mark) is marks.Within:
            path = (*path, mark.role)
            if mark.area:
                self._areas[mark.role] = _on_page(mark.area, x, y, scale)
            if mark.inner is marks.NOTHING:  # an empty cell still has its place in a table
                self._runs.append((path, None))
            self._visit(mark.inner, x, y, scale, path)
        elif type(mark) is marks.Content:
            self._runs.append((path, (len(self.pages), self._count)))
            kind = path[-1].kind if path else "P"
            self._paint(f"/{kind}<</MCID {self._count}>>BDC", mark, x, y, scale)
            self._count += 1
        elif type(mark) is marks.Linked:
            self._links.append(Link(_on_page(mark.area, x, y, scale), mark.page))
            self._visit(mark.inner, x, y, scale, path)
        elif type(mark) is marks.Transformed and _is_scaling(mark.matrix):
            self._visit(mark.inner, x, y, scale * mark.matrix[0], path)
        elif type(mark) is marks.Decoration:
            self._paint("/Artifact<</Type/Pagination>>BDC", mark, x, y, scale)
        else:
            self._paint("/Artifact BMC", mark, x, y, scale)

    def _paint(self, opening: str, mark: Mark, x: float, y: float, scale: float) -> None:
        operators, needs = paint(mark)
        if scale != 1:
            operators = f"q {scale:.4f} 0 0 {scale:.4f} 0 0 cm {operators} Q"
        self._operators.append(f"{opening} {moved(operators, x, y)} EMC")
        if needs:
            self._needs |= needs


def _is_scaling(matrix: marks.Matrix) -> bool:
    return matrix == (matrix[0], 0, 0, matrix[0], 0, 0)


def _on_page(area: Bounds, x: float, y: float, scale: float) -> Bounds:
    return x + scale * area[0], y + scale * area[1], x + scale * area[2], y + scale * area[3]


class _Dictionary(pdfdoc.PDFObject):
    """Its entries are written out: a sheet has hundreds, and a PDFDictionary is slow to format."""

    entries = ""

    def format(self, document: Any) -> bytes:
        return f"<<{self.entries}>>".encode()


def add_structure(canvas: PrimedCanvas, root: Element, pages: Sequence[Any]) -> None:
    """`pages` are reportlab's, each with its position as its `StructParents`."""
    tree = _Dictionary()
    tree_reference, *page_references = canvas.refer_to([tree, *pages])
    owners: list[dict[int, str]] = [{} for _ in pages]

    def add(element: Element, parent: str) -> str:
        (reference,) = canvas.refer_to([written := _Dictionary()])
        home = next((kid[0] for kid in element.kids if isinstance(kid, tuple)), None)
        kids = []
        for kid in element.kids:
            if isinstance(kid, Element):
                kids.append(add(kid, reference))
                continue
            page, number = kid
            owners[page][number] = reference
            elsewhere = f"<</Type/MCR/Pg {page_references[page]}/MCID {number}>>"
            kids.append(str(number) if page == home else elsewhere)
        written.entries = f"/S/{element.role.kind}/P {parent}/K[{' '.join(kids)}]"
        if home is not None:
            written.entries += f"/Pg {page_references[home]}"
        written.entries += "".join(_attributes(element))
        return reference

    document = add(root, tree_reference)
    numbers = " ".join(
        f"{page}[{' '.join(owner for _, owner in sorted(runs.items()))}]"
        for page, runs in enumerate(owners)
    )
    tree.entries = f"/Type/StructTreeRoot/K {document}/ParentTree<</Nums[{numbers}]>>"
    canvas.setCatalogEntry("StructTreeRoot", tree)
    canvas.setCatalogEntry("MarkInfo", {"Marked": "true"})


def text_string(text: str) -> str:
    if text.isascii() and text.isprintable():
        return "({})".format(text.replace("\\", r"\\").replace("(", r"\(").replace(")", r"\)"))
    return f"<FEFF{text.encode('utf-16-be', 'replace').hex()}>"


def _attributes(element: Element) -> Iterable[str]:
    role = element.role
    if role.spoken:
        yield f"/Alt{text_string(role.spoken)}"
    if role.heads:
        yield f"/A<</O/Table/Scope/{role.heads}>>"
    if role.columns > 1:
        yield f"/A<</O/Table/ColSpan {role.columns}>>"
    if element.area:
        yield "/A<</O/Layout/BBox[{:.1f} {:.1f} {:.1f} {:.1f}]>>".format(*element.area)
