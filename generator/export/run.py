"""`iir export`: one file from the same edition as the site."""

from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from generator.calc.edition import Edition
from generator.calc.workspace import Workspace
from generator.model.errors import Place, refusal
from generator.render.renderer import Renderer
from generator.review.rules.notices import notices
from generator.site.chart_cache import ChartCache
from generator.site.content import Content, Progress
from generator.store.safe_write import check_output_path, write_file

_NEEDS = {"pdf": ("lxml", "pypandoc", "typst"), "docx": ("lxml", "pypandoc", "docx")}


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
    if not all(find_spec(module) for module in _NEEDS.get(kind, ())):
        raise refusal(
            'PDF and Word need the extra "export": in the folder of iir-generator, run pip install ".[export]"', ""
        )
    check_output_path(output, root, ".xlsx" if kind == "annex1" else f".{kind}")
    if (kind == "annex1") != (template is not None) or (template and categories):
        raise refusal(
            "annex1 needs --template, and only pdf and docx take --category",
            "Write: iir export annex1 --template WORKBOOK.xlsx --output FILE.xlsx",
        )
    if template and output.exists() and template.exists() and output.samefile(template):
        raise refusal("this would overwrite the template", "Choose another name for --output.", Place(str(output)))
    edition = Edition(Workspace(root), submission, against)
    messages: list[object] = []
    if template:
        from generator.export.annex import fill_annex

        messages += [finding for finding in notices(edition.full) if not edition.notes.accepts(finding)]
        data = fill_annex(edition, template, messages, progress)
    else:
        from generator.export.document import assemble

        with ChartCache(root) as charts:
            content = Content(Renderer(edition), charts)
            document = assemble(content, categories, messages, progress)
        if kind == "pdf":
            from generator.export.pdf import write_pdf as write
        else:
            from generator.export.word import write_word as write
        data = write(document, progress)
    write_file(output, data)
    return messages
