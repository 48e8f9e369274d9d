"""Which files are read, which are refused, and what a document may reach."""

import io
import zipfile

import pytest
from read_documents import headings, messages, read
from support import write

from generator.edit.adopt.reading import find_documents, read_document, read_documents
from generator.model import limits
from generator.model.errors import ReportError


def archive(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as written:
        for name, text in parts.items():
            written.writestr(name, text)
    return content.getvalue()


def word_file(document):
    relations = (
        '<Relationships><Relationship Id="a" Type="x/officeDocument" Target="word/document.xml"/></Relationships>'
    )
    return archive({"_rels/.rels": relations, "word/document.xml": document})


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF-1.7", "this is a PDF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "an old Word file"),
        (b" \n", "holds no text"),
        (b"\0" * 50 + b"\xff", "damaged or incomplete"),
        (word_file("<a/>")[:60], "damaged or incomplete"),
        (word_file("<a>"), "damaged or incomplete"),
        (word_file('<!DOCTYPE a [<!ENTITY b SYSTEM "other.txt">]><a>&b;</a>'), "damaged or incomplete"),
        (archive({"page.txt": "text"}), "no text document"),
        (b"> " * 200 + b"text", "nested too deeply"),
        (b"<html>" + b"<div>" * 3000 + b"text", "nested too deeply"),
        (b"<html><table><tr><td colspan=999999>1</table>", "larger than the limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused(tmp_path, content, cause):
    with pytest.raises(ReportError, match=f"report.docx.*{cause}"):
        read(tmp_path, content, "report.docx")


@pytest.mark.parametrize(
    ("limit", "value", "content", "cause"),
    [
        ("DOCUMENT_XML_BYTES", 1000, word_file(" " * 2000), "unpacks to more than the limit"),
        ("DOCUMENT_TEXT_BYTES", 3, b"text", "larger than the limit"),
        ("PANDOC_SECONDS", 0, b"text", "did not finish"),
    ],
    ids=["archive", "text", "time"],
)
def test_limits(tmp_path, monkeypatch, limit, value, content, cause):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(ReportError, match=cause):
        read(tmp_path, content)


def test_the_extra_is_asked_for(tmp_path, monkeypatch):
    monkeypatch.setattr("generator.model.extra.find_spec", lambda module: None)
    with pytest.raises(ReportError, match='needs the extra "export"'):
        read(tmp_path, "text")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(tmp_path, encoding):
    assert headings(read(tmp_path, "====== Fähre ======\r\nText.\r\n".encode(encoding))) == [(1, "Fähre")]


def test_folders_and_wildcards(tmp_path):
    names = ["pages/start.txt", "pages/a/10.txt", "pages/a/2.txt", "pages/~$open.docx", "pages/a.png", "media/b.txt"]
    write(tmp_path, dict.fromkeys(names, "text"))
    found = find_documents([tmp_path / "pages/*/1*", tmp_path])
    assert [path.relative_to(tmp_path).as_posix() for path in found] == [names[1], names[0], names[2]]
    with pytest.raises(ReportError, match="no document was found"):
        find_documents([tmp_path / "*.docx"])


def test_a_file_without_text_does_not_stop_the_others(tmp_path):
    write(tmp_path, {"a/start.txt": "Text.", "b/start.txt": "", "c.pdf": "%PDF-1.7"})
    first, second, third = read_documents(find_documents([tmp_path]))
    assert (first.file, len(first.blocks)) == ("a/start.txt", 1)
    assert messages(second) == "b/start.txt: the file holds no text"
    assert messages(third) == "c.pdf: this is a PDF, which cannot be adopted"


def test_pictures_come_from_the_folder_or_the_wiki_alone(tmp_path):
    files = {"data/media/ns/a.png": b"a", "data/media/b.png": b"b", "data/pages/ns/c.png": b"c", "outside.png": b"x"}
    names = [
        "A.png?200",
        ":b.png",
        "c.png",
        "..:..:..:outside.png",
        tmp_path / "outside.png",
        "https://a.example/c.png",
    ]
    write(tmp_path, {**files, "data/pages/ns/start.txt": " ".join(f"{{{{{name}}}}}" for name in names)})
    document = read_document(tmp_path / "data/pages/ns/start.txt")
    assert [picture.content for picture in document.blocks[0].pictures] == [b"a", b"b", b"c", None, None, None]
    assert len(document.findings) == 3


def test_a_link_in_the_file_system_leads_nowhere(tmp_path):
    write(tmp_path, {"outside.png": b"x", "text/page.md": "![](a.png) ![](../outside.png)"})
    try:
        (tmp_path / "text/a.png").symlink_to(tmp_path / "outside.png")
    except OSError:
        pytest.skip("this account may not create links")
    assert [picture.content for picture in read_document(tmp_path / "text/page.md").blocks[0].pictures] == [None, None]
