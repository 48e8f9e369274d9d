"""Documents from an outline, for the tests of placing."""

import re

from generator.edit.adopt.document import Document, Heading, Paragraph, Words
from generator.model.errors import Place

PLACE = Place("report.docx")


def paragraph(*inlines):
    return Paragraph(tuple(Words(one) if isinstance(one, str) else one for one in inlines), PLACE)


def document(*lines, file="report.docx"):
    """A line that begins with # is a heading. Whatever is no string is a block already."""
    blocks = []
    for line in lines:
        if not isinstance(line, str):
            blocks.append(line)
        elif heading := re.fullmatch(r"(#+) (.*)", line):
            blocks.append(Heading(len(heading[1]), (Words(heading[2]),), PLACE))
        else:
            blocks.append(paragraph(line))
    return Document(file=file, blocks=tuple(blocks))
