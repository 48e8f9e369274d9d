"""What a wiki or a site generator puts around a page's text: navigation, and footnotes as links."""

import re

from lxml.html import HtmlElement

from generator.edit.adopt.reading.source import Source

# The narrowest first.
_CONTENT = (
    "//div[contains(concat(' ', @class, ' '), ' page ')][ancestor::*[contains(@class, 'dokuwiki')]]",
    "//*[@id='dokuwiki__content']",
    "//*[@id='page-content' or @id='mw-content-text']",
    "//article",
    "//main | //*[@role='main']",
)
_NAVIGATION = (
    ".//nav | .//*[@role='navigation' or @role='search' or @id='dw__toc' or @id='toc']"
    " | .//*[@class='breadcrumbs' or @class='docInfo' or @class='pageId'] | ./body/footer"
)
_FOOTNOTE = re.compile(r"fn(?:__|:|-)?\d+|fn:.+|_(?:ftn|edn)\d+|sdfootnote\d+sym")


def classes(element: HtmlElement) -> set[str]:
    return set(element.get("class", "").split())


def content_of(root: HtmlElement, source: Source) -> HtmlElement:
    for unseen in root.xpath("//script | //style | //head"):
        unseen.drop_tree()
    around = []
    content = root
    for path in _CONTENT:
        found = root.xpath(path)
        if len(found) == 1 and found[0] is not root:
            content = found[0]
            content.drop_tree()
            around.append(root)
            break
    for navigation in content.xpath(_NAVIGATION):
        navigation.drop_tree()
        navigation.tail = None
        around.append(navigation)
    text = " ".join(words for element in around for words in element.itertext())
    source.leave_out("the navigation around the page's text", text, source.at(None))
    return content


def take_footnotes(root: HtmlElement) -> dict[str, HtmlElement]:
    """Takes each footnote's text out of the page, and gives it by the name that its mark links to."""
    linked = {address[1:] for address in root.xpath(".//a/@href") if address.startswith("#")}
    notes = {}
    for target in root.xpath(".//*[@id or @name]"):
        name = target.get("id") or target.get("name")
        if name not in linked or not _FOOTNOTE.fullmatch(name):
            continue
        note = target
        if target.tag == "a":
            note = next(target.iterancestors("div", "p", "li"), root)
        if note is not root and note.getparent() is not None:
            notes[name] = note
    for note in dict.fromkeys(notes.values()):
        for back in note.xpath(".//a[starts-with(@href, '#')]"):
            if re.match(r"#(fnref|fnt_|_ftnref|_ednref|sdfootnote\d+anc)", back.get("href")):
                back.drop_tree()
        note.drop_tree()
        # DokuWiki lists the marks of equal footnotes with commas between.
        for mark in note.xpath("./sup[not(node())]"):
            mark.tail = (mark.tail or "").lstrip(", \n")
    return notes
