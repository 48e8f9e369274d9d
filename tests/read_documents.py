"""Reads a typed document, and writes what came of it in a form that a test can compare."""

from support import write

from generator.edit.adopt.document import Citation, Footnote, Heading, Paragraph, Picture, Table
from generator.edit.adopt.reading import read_document

SIGNS = {"bold": "*", "italic": "/", "subscript": "_", "superscript": "^", "formula": "$"}


def read(folder, content, name="page.txt"):
    return read_document(write(folder, {name: content}) / name)


def shown(inlines):
    parts = []
    for inline in inlines:
        if isinstance(inline, Citation):
            parts.append(f"@{inline.key}")
        elif isinstance(inline, Footnote):
            parts.append(f"<note {' '.join(shown(block.inlines) for block in inline.blocks)}>")
        elif isinstance(inline, Picture):
            parts.append(f"<picture {inline.name}>")
        else:
            signs = "".join(sign for look, sign in SIGNS.items() if getattr(inline.look, look))
            text = f"{signs}{{{inline.text}}}" if signs else inline.text
            parts.append(f"<{text} to {inline.look.link}>" if inline.look.link else text)
    return "".join(parts)


def paragraphs(document):
    return [shown(block.inlines) for block in document.blocks if isinstance(block, Paragraph)]


def headings(document):
    return [(block.level, shown(block.inlines)) for block in document.blocks if isinstance(block, Heading)]


def tables(document):
    return [block for block in document.blocks if isinstance(block, Table)]


def cells(table):
    return [
        ["←" * cell.joins_left + "↑" * cell.joins_above + shown(cell.inlines) for cell in row] for row in table.rows
    ]


def messages(document):
    return "\n".join(f"{finding.place}: {finding.message}" for finding in document.findings)
