"""Sets a document on pages."""

from collections.abc import Iterator, Mapping, Sequence

from problemgen.documents import model
from problemgen.render.pdf import blocks
from problemgen.render.pdf.contents import contents_blocks
from problemgen.render.pdf.figures import figure_blocks
from problemgen.render.pdf.file import ONE_AT_A_TIME, Bookmark, Pdf
from problemgen.render.pdf.flow import Block, Flow, all_within
from problemgen.render.pdf.masthead import title_blocks
from problemgen.render.pdf.page import Frame, running_foot, running_head
from problemgen.render.pdf.parts import parts_blocks
from problemgen.render.pdf.results import results_blocks
from problemgen.render.pdf.tags import Tagger
from problemgen.render.pdf.working import working_blocks
from problemgen.typeset.box import Box, Placed
from problemgen.typeset.marks import Role

_GAP_TO_KEEP_A_SECTION_WHOLE = 0.33


def set_pdf(document: model.Document) -> Pdf:
    frame = Frame.named(document.paper_size)
    roles: list[Role] = []
    columns, starts = _flowed(document, frame, {}, roles)
    anchors = {each.anchor: page for each, page in zip(document.sections, starts, strict=True)}
    bookmarks = tuple(_bookmarks(document, anchors))
    if bookmarks:  # the contents take as many pages whatever numbers they show
        columns, _ = _flowed(document, frame, anchors, roles)
    heads = {
        page: section.head
        for section, page in zip(document.sections, starts, strict=True)
        if section.head
    }
    opens_with_title = isinstance(document.sections[0].blocks[0], model.Title)
    tagger, head = Tagger(), None
    with ONE_AT_A_TIME:
        for index, column in enumerate(columns):
            head = heads.get(index, head)
            above = running_head(*head) if head and (index or not opens_with_title) else None
            number = document.page_number.format(index + 1, len(columns))
            tagger.add_page(frame.page(column, above, running_foot(document.foot, number)))
    structure = tagger.structure(roles)
    return Pdf(tuple(tagger.pages), structure, document.title, document.language, bookmarks)


def box_pdf(box: Box) -> Pdf:
    """One page of the box's size, such as a figure alone."""
    tagger = Tagger()
    with ONE_AT_A_TIME:
        tagger.add_page(box)
    return Pdf(tuple(tagger.pages), tagger.structure([]), "", "en")


def _flowed(
    document: model.Document, frame: Frame, anchors: Mapping[str, int], roles: list[Role]
) -> tuple[list[list[Placed]], list[int]]:
    """The pages, and that on which each section starts. `roles` gains one for each block."""
    gap = (_GAP_TO_KEEP_A_SECTION_WHOLE,) if document.keeps_sections_whole else ()
    flow, starts = Flow(frame.height, *gap), []
    for section in document.sections:
        column: list[Block] = []
        for block in section.blocks:
            if isinstance(block, model.Table) and column:
                column[-1] = column[-1]._replace(kept=True)
            roles.append(Role(""))
            column += all_within(roles[-1], _set(block, anchors))
        continued = blocks.continued_block(section.continued) if section.continued else None
        starts.append(flow.add(column, new_page=section.new_page, continued=continued))
    return flow.pages(), starts


def _set(block: model.Block, anchors: Mapping[str, int]) -> Sequence[Block]:
    match block:
        case model.Title():
            return title_blocks(block)
        case model.Heading():
            return blocks.heading_blocks(block)
        case model.Paragraph():
            return blocks.paragraph_blocks(block)
        case model.Terms():
            return blocks.terms_blocks(block)
        case model.Table():
            return blocks.table_blocks(block)
        case model.Figures():
            return figure_blocks(block)
        case model.Parts():
            return parts_blocks(block)
        case model.Working():
            return working_blocks(block)
        case model.Results():
            return results_blocks(block)
        case model.Contents():
            return contents_blocks(block, anchors)
    raise TypeError(f"{type(block).__name__} cannot be set")


def _bookmarks(document: model.Document, anchors: Mapping[str, int]) -> Iterator[Bookmark]:
    for section in document.sections:
        for block in section.blocks:
            if isinstance(block, model.Contents):
                yield Bookmark(block.heading, anchors[block.entries[0].anchor])
                yield from (Bookmark(each.title, anchors[each.anchor], 1) for each in block.entries)
