"""Pictures, charts and text boxes in a Word file."""

import posixpath

from generator.edit.adopt.document import Picture
from generator.edit.adopt.reading.source import Source, quoted
from generator.edit.adopt.reading.word.package import Element, Package, R, W, remove
from generator.model.errors import Place

_AS_PICTURE = "In Word, copy it and paste it as a picture (PNG). Or use a generated chart in its place."


class Drawings:
    def __init__(self, package: Package, part: str, source: Source) -> None:
        self._package = package
        self._relations = package.relations(part)
        self._source = source

    def replace_in(self, paragraph: Element, place: Place) -> list[Element]:
        """Leaves a stand-in for each picture, and gives the paragraphs and tables of the text boxes."""
        boxed: list[Element] = []
        while (drawing := next(paragraph.iter(f"{W}drawing", f"{W}pict", f"{W}object"), None)) is not None:
            while (box := drawing.find(f".//{W}txbxContent")) is not None:
                boxed += list(box)
                remove(box)
            text = "".join(map(self._source.stand_in, self._pictures(drawing, place)))
            drawing.clear()
            drawing.tag, drawing.text = f"{W}t", text
        return boxed

    def _pictures(self, drawing: Element, place: Place) -> list[Picture]:
        label = drawing.find(".//{*}docPr")
        description = "" if label is None else label.get("descr") or label.get("title") or ""
        if drawing.tag == f"{W}object":
            message = "an embedded object, such as a worksheet or an old equation, is kept only as its picture"
            self._source.tell(message, "To have its text read, paste it into the document as text or a table.", place)
        pictures = []
        for part in drawing.iter("{*}blip", "{*}imagedata", "{*}chart", "{*}relIds"):
            relation = self._relations.get(part.get(f"{R}embed") or part.get(f"{R}id") or part.get(f"{R}link") or "")
            name = posixpath.basename(relation.target.replace("\\", "/")) if relation else "diagram"
            content = None
            if not relation or relation.kind != "image":
                name = description or "a chart or diagram"
                self._source.tell("a chart or diagram that Word draws itself is left out", _AS_PICTURE, place)
            elif relation.is_external or relation.target not in self._package.sizes:
                self._source.tell(f"the picture {quoted(name)} is only linked, and not in the file", _AS_PICTURE, place)
            else:
                content = self._package.read(relation.target)
            pictures.append(Picture(name=name, content=content, description=description))
        return pictures
