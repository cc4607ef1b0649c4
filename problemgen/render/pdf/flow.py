"""Breaks a column of boxes into pages."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from problemgen.typeset.box import Box, Placed, scaled, within
from problemgen.typeset.marks import Role

_SMALL_GAP = 0.2  # the share of a page that may be left empty to keep things together
_LEAST_SCALE = 0.85  # how far a figure may be reduced to stay in its place
_SPACE_GIVE, _FIGURE_GIVE = 0.4, 0.1  # the shares they can lose to let a section end on a page
_AFTER_CONTINUED = 7.0
_MOST_STRETCH = 14.0  # what may be added to the space above a section to fill a page


class Block(NamedTuple):
    """A box in the column, with the space above it and its indent.

    One that is `kept` shares a page with the next. A figure `floats`: where it does not fit, what
    follows it in its section may go first.
    """

    box: Box
    space: float = 0.0
    indent: float = 0.0
    kept: bool = False
    floats: bool = False


Section = Sequence[Block]


def line_blocks(
    lines: Sequence[Box],
    space: float = 0.0,
    indent: float = 0.0,
    kept: bool = False,
    whole: bool = False,
) -> list[Block]:
    """A paragraph that leaves no single line at the foot or the head of a page.

    `kept` keeps its last line with what follows, and `whole` keeps all its lines together.
    """
    last = len(lines) - 1
    return [
        Block(line, 0.0 if n else space, indent, kept if n == last else whole or n in (0, last - 1))
        for n, line in enumerate(lines)
    ]


def all_within(role: Role, blocks: Section) -> list[Block]:
    return [Block(within(role, block.box), *block[1:]) for block in blocks]


class Flow:
    """Sections in, and out each page's boxes, placed below the column's top left corner."""

    def __init__(self, height: float, gap: float = _SMALL_GAP) -> None:
        """`gap` is the share of a page that may be left empty to keep a section on the next."""
        self._height, self._gap = height, gap
        self._pages: list[list[Placed]] = []
        self._blocks: list[Block] = []
        self._section_starts: list[int] = []
        self._room = height
        self._continued: Block | None = None

    def add(
        self, section: Section, *, new_page: bool = False, continued: Block | None = None
    ) -> int:
        """Add a section, and return the number, from 0, of the page on which it starts.

        `continued` heads each further page that it takes.
        """
        groups = list(self._groups(section))
        needed = _extent(section)
        spills = self._room < self._gap * self._height and needed <= self._height + _give(section)
        is_cramped = spills or self._room < _extent(groups[0])
        if new_page or (is_cramped and not self._holds(section, needed)):
            self._turn_page()
        first_page = len(self._pages)
        self._section_starts.append(len(self._blocks))
        if self._holds(section, needed):
            self._append(section)
        else:
            self._continued = continued
            self._break_up(groups)
        return first_page

    def pages(self) -> list[list[Placed]]:
        self._turn_page(fill=False)
        return self._pages

    def _holds(self, blocks: Section, extent: float) -> bool:
        """Whether the blocks fit on this page, even if it has to be squeezed."""
        return extent <= self._room or extent <= self._room + _give([*self._blocks, *blocks])

    def _break_up(self, groups: list[Section]) -> None:
        waiting: list[Section] = []
        for index, group in enumerate(groups):
            if not waiting and (group[0].floats or _extent(group) > self._room):
                rest = [block for later in groups[index:] for block in later]
                if self._holds(rest, _extent(rest)):
                    self._append(rest)
                    return
            if group[0].floats:
                if waiting or not self._try_figure(group[0]):
                    waiting.append(group)
                    if self._room < _SMALL_GAP * self._height:
                        self._flush(waiting)
                continue
            if waiting and _extent(group) > self._room:
                self._flush(waiting)
            self._put(group)
        self._flush(waiting)

    def _groups(self, section: Iterable[Block]) -> Iterator[Section]:
        """The runs of blocks that share a page. A run that could leave a large gap comes apart."""
        group: list[Block] = []
        for block in section:
            group.append(block)
            if not block.kept:
                if len(group) > 1 and _extent(group) > self._height / 3:
                    yield from (group[start : start + 3] for start in range(0, len(group), 3))
                else:
                    yield group
                group = []
        if group:
            yield group

    def _try_figure(self, figure: Block) -> bool:
        factor = min(1.0, (self._room - figure.space - 0.01) / figure.box.span)
        if factor < _LEAST_SCALE:
            return False
        self._put([figure if factor == 1 else _reduced(figure, factor)])
        return True

    def _flush(self, waiting: list[Section]) -> None:
        for group in waiting:
            self._put(group)
        waiting.clear()

    def _put(self, group: Section) -> None:
        extent = _extent(group)
        if extent > self._room and self._blocks:
            is_begun = len(self._blocks) > max(self._section_starts, default=0)
            self._turn_page()
            if self._continued and is_begun:
                self._append([self._continued])
                group = [group[0]._replace(space=max(group[0].space, _AFTER_CONTINUED)), *group[1:]]
                extent = _extent(group)
        if extent > self._room:
            group = [_reduced(block, self._room / extent) for block in group]
        self._append(group)

    def _append(self, blocks: Section) -> None:
        if not self._blocks:
            blocks = [blocks[0]._replace(space=0.0), *blocks[1:]]
        self._blocks += blocks
        self._room -= _extent(blocks)

    def _turn_page(self, fill: bool = True) -> None:
        if not self._blocks:
            return
        if self._room < -0.01:
            share = -self._room / _give(self._blocks)
            self._blocks, self._room = [_squeezed(block, share) for block in self._blocks], 0.0
        starts = {index for index in self._section_starts if 0 < index < len(self._blocks)}
        stretch = min(_MOST_STRETCH, self._room / len(starts)) if fill and starts else 0.0
        placed, y = [], 0.0
        for index, (box, space, indent, _, _) in enumerate(self._blocks):
            y -= space + box.height + (stretch if index in starts else 0.0)
            placed.append((box, indent, y))
            y -= box.depth
        self._pages.append(placed)
        self._blocks, self._section_starts, self._room = [], [], self._height


def _extent(blocks: Section) -> float:
    return sum([block.space + block.box.height + block.box.depth for block in blocks])


def _give(blocks: Section) -> float:
    figures = sum(block.box.span for block in blocks if block.floats)
    return _SPACE_GIVE * sum(block.space for block in blocks) + _FIGURE_GIVE * figures


def _squeezed(block: Block, share: float) -> Block:
    space = block.space * (1 - share * _SPACE_GIVE)
    if block.floats:
        block = _reduced(block, 1 - share * _FIGURE_GIVE)
    return Block(block.box, space, block.indent)


def _reduced(block: Block, factor: float) -> Block:
    indent = block.indent + block.box.width * (1 - factor) / 2
    return Block(scaled(block.box, factor), block.space * factor, indent)
