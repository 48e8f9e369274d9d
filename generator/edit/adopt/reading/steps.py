"""The steps from a file to a document."""

from collections.abc import Callable, Sequence
from pathlib import Path

from generator.edit.adopt.document import Document
from generator.edit.adopt.reading.captions import with_captions
from generator.edit.adopt.reading.formats import refuse_unreadable, text_in
from generator.edit.adopt.reading.html import prepare_html
from generator.edit.adopt.reading.markdown import markdown_as_html
from generator.edit.adopt.reading.pandoc import parse
from generator.edit.adopt.reading.pictures import PictureFiles
from generator.edit.adopt.reading.source import Source
from generator.edit.adopt.reading.tree import blocks_of
from generator.model import limits
from generator.read.text import read_bytes


def read_all(paths: Sequence[Path], progress: Callable[[str, int, int], None] | None) -> list[Document]:
    documents = []
    for path in paths:
        source = Source(path.name)
        content = read_bytes(path, source.name, limits.DOCUMENT_BYTES)
        refuse_unreadable(content, source.name)
        html = markdown_as_html(text_in(content, source.name), source)
        html = prepare_html(html, source, PictureFiles(path, source), is_page=False)
        blocks = with_captions(blocks_of(parse(html.encode(), "html-native_divs", source.name), source), source)
        documents.append(Document(file=source.name, blocks=blocks, findings=tuple(source.findings)))
    return documents
