"""`iir export`: one file from the same edition as the site."""

from collections.abc import Callable, Sequence
from enum import StrEnum
from functools import partial
from pathlib import Path

from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.model.errors import Place, refusal
from generator.model.extra import require_extra
from generator.render.renderer import Renderer
from generator.review.rules.hidden import confidentiality_findings
from generator.review.rules.notices import notices
from generator.review.rules.projections import projection_findings
from generator.site.chart_cache import ChartCache
from generator.site.content import Content, Progress
from generator.store.safe_write import check_output_path, write_file


class Format(StrEnum):
    """What can be exported, by its name on the command line."""

    PDF = "pdf"
    DOCX = "docx"
    ANNEX1 = "annex1"
    ANNEX4 = "annex4"


_SUFFIXES = {Format.PDF: ".pdf", Format.DOCX: ".docx", Format.ANNEX1: ".xlsx", Format.ANNEX4: ".xlsx"}
# Modules of the extra "export". Since it may be missing, each writer is imported only when it is needed.
_NEEDS = {Format.PDF: ("lxml", "PIL", "pypandoc", "typst", "pikepdf"), Format.DOCX: ("lxml", "PIL", "pypandoc", "docx")}


def export(
    root: Path,
    kind: str,
    output: Path,
    *,
    categories: Sequence[str],
    template: Path | None,
    submission: int | None,
    against: int | None,
    progress: Progress,
) -> list[object]:
    """Returns what the user should know about the file."""
    file_format = Format(kind)
    require_extra(_NEEDS.get(file_format, ()))
    check_output_path(output, root, _SUFFIXES[file_format])
    _check_options(file_format, output, categories, template)
    edition = Edition(Workspace(root), submission, against)
    messages: list[object] = []
    if template and file_format is Format.ANNEX4:
        data = _projections(edition, template, messages, progress)
    elif template and file_format is Format.ANNEX1:
        data = _workbook(edition, template, messages, progress)
    else:
        data = _document(edition, file_format, categories, template, messages, progress)
    write_file(output, data)
    return messages


def _check_options(file_format: Format, output: Path, categories: Sequence[str], template: Path | None) -> None:
    if file_format is Format.PDF and template:
        raise refusal(
            "pdf takes no --template",
            "Set a logo and a colour under [documents] in data/report.toml, or export docx with the template.",
        )
    if file_format in (Format.ANNEX1, Format.ANNEX4) and (template is None or categories):
        raise refusal(
            f"{file_format} needs --template, and only pdf and docx take --category",
            f"Write: iir export {file_format} --template WORKBOOK.xlsx --output FILE.xlsx",
        )
    if template and output.exists() and template.exists() and output.samefile(template):
        raise refusal("this would overwrite the template", "Choose another name for --output.", Place(str(output)))


def _workbook(edition: Edition, template: Path, messages: list[object], progress: Progress) -> bytes:
    from generator.export.annex import fill_annex

    findings = [*notices(edition.full), *confidentiality_findings(edition)]
    messages += [finding for finding in findings if not edition.notes.accepts(finding)]
    return fill_annex(edition, template, messages, progress)


def _projections(edition: Edition, template: Path, messages: list[object], progress: Progress) -> bytes:
    from generator.export.annex_iv import fill_annex_iv

    findings = [*edition.full.submission.findings, *projection_findings(edition)]
    messages += [finding for finding in findings if not edition.notes.accepts(finding)]
    return fill_annex_iv(edition, template, messages, progress)


def _document(
    edition: Edition,
    file_format: Format,
    categories: Sequence[str],
    template: Path | None,
    messages: list[object],
    progress: Progress,
) -> bytes:
    from generator.export.assemble import assemble

    write, page_width = _writer(file_format, template)
    with ChartCache(edition.folder.root) as charts:
        content = Content(Renderer(edition), charts)
        document = assemble(content, categories, messages, progress, page_width)
    data = write(document, progress)
    messages += content.unaccepted(document.omissions.findings)
    return data


def _writer(file_format: Format, template: Path | None) -> tuple[Callable[..., bytes], float]:
    """With the width that its pages have for tables."""
    from generator.export.page_tables import PAGE_WIDTH

    if file_format is Format.PDF:
        from generator.export.pdf import write_pdf

        return write_pdf, PAGE_WIDTH
    from generator.export.word import write_word
    from generator.export.word_template import WordTemplate

    if template:
        pattern = WordTemplate(template)
        return partial(write_word, template=pattern), PAGE_WIDTH * pattern.relative_width
    return write_word, PAGE_WIDTH
