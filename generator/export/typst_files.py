"""The files that Typst reads beside the pages' own code."""

import json
from importlib.resources import files
from pathlib import Path

from generator.export.document import Document


def typst_code(*names: str) -> str:
    """Of the package's .typ files, one after another."""
    return "\n".join((files(__package__) / f"{name}.typ").read_text("utf-8") for name in names)


def write_inputs(document: Document, folder: Path) -> None:
    (folder / "texts.json").write_text(_texts(document), encoding="utf-8")
    for name, data in document.pictures.items():
        (folder / name).write_bytes(data)
    if logo := document.branding.logo:
        (folder / f"logo{logo.suffix}").write_bytes(logo.data)


def chapter_names(document: Document) -> dict[str, str]:
    """By anchor."""
    return {heading.anchor: heading.text for heading in document.headings if heading.level == 1}


def _texts(document: Document) -> str:
    """For layout.typ. As JSON, so that nothing in a title is read as Typst."""
    branding = document.branding
    logo = None
    if branding.logo:
        logo = {"file": f"logo{branding.logo.suffix}", "centimetres": branding.logo_centimetres}
    texts = {
        "logo": logo,
        "colour": branding.colour or None,
        "text-colour": branding.text_colour or "000000",
        "running-title": document.running_title,
        "chapters": chapter_names(document),
        "headings": document.headings,
        "lists": document.caption_lists(),
        "title": document.title,
        "subtitles": document.subtitles,
        "contents-title": document.contents_title,
        "language": document.language.code,
        "region": document.language.region or None,
    }
    return json.dumps(texts)
