"""The report's navigation for MkDocs, with every title given, so that no page has to be read for it."""

from collections.abc import Collection, Sequence
from typing import Any

from generator.render.renderer import Renderer
from generator.render.text import escape

PREFIX = "report/"
# As in mkdocs.yml: an entry is a path, or a dict of one title and its path or its own entries.
Navigation = list[Any]


def menu_text(title: str) -> str:
    """The theme prints titles as HTML, and in places unescapes them first."""
    return title.replace("&", "&amp;").replace("<", "‹").replace(">", "›").replace('"', "”")


def report_navigation(renderer: Renderer, left_out: Collection[str] = ()) -> Navigation:
    top: Navigation = []
    # The entries of each section, by the chain of sections that leads to it.
    sections: dict[tuple[tuple[str, str], ...], Navigation] = {(): top}
    for plan in renderer.outline.pages:
        if plan.path in left_out:
            continue
        entries = top
        for depth, (kind, subject) in enumerate(plan.sections, 1):
            chain = plan.sections[:depth]
            if chain not in sections:
                sections[chain] = []
                entries.append({_entry_title(renderer, kind, subject): sections[chain]})
            entries = sections[chain]
        entries.append({_entry_title(renderer, plan.kind, plan.subject): PREFIX + plan.path})
    return top


def _entry_title(renderer: Renderer, kind: str, subject: str) -> str:
    """Only the outline of a preview has a page that is withheld. The theme shows an index page as its section."""
    title = renderer.title(kind, subject)
    if renderer.outline.path(kind, subject) in renderer.writing.withheld:
        title += " (to write)"
    return menu_text(title)


def with_report(navigation: Navigation, report: Navigation) -> Navigation | None:
    """A hand-written navigation with the report in place of its entry report/index.md; None if it has none."""
    for position, entry in enumerate(navigation):
        title, target = _title_and_target(entry)
        replacement = None
        if target == f"{PREFIX}index.md":
            replacement = report
        elif isinstance(target, list):
            replacement = with_report(target, report)
        if replacement is None:
            continue
        if title:
            replacement = [{title: replacement}]
        return [*navigation[:position], *replacement, *navigation[position + 1 :]]
    return None


def without_pages(navigation: Navigation, paths: Collection[str]) -> Navigation:
    """A hand-written navigation without these pages of the report, and without the sections that they leave empty."""
    kept: Navigation = []
    for entry in navigation:
        title, target = _title_and_target(entry)
        if isinstance(target, list) and target:
            if entries := without_pages(target, paths):
                kept.append({title: entries} if title else entries)
        elif not any(target == PREFIX + path for path in paths):
            kept.append(entry)
    return kept


def home_page(title_page: Sequence[str], report: Navigation) -> str:
    """For a report without docs/index.md: its title page, a button to its first page, and its contents."""
    title, *subtitles = map(escape, title_page)
    blocks = [f"# {title}", *subtitles]
    if report:
        blocks.append(f"{_link_to(report[0])}{{ .md-button .md-button--primary }}")
    lines = []
    for entry in report:
        lines.append(f"- {_link_to(entry)}")
        _, parts = _title_and_target(entry)
        if isinstance(parts, list):
            lines += [f"    - {_link_to(part)}" for part in parts if not _is_index_page(part)]
    return "\n\n".join([*blocks, "\n".join(lines)]) + "\n"


def _link_to(entry: Any) -> str:
    title, target = _title_and_target(entry)
    # A section links to its first page.
    while isinstance(target, list):
        _, target = _title_and_target(target[0])
    label = str(title).replace("[", "&#91;").replace("]", "&#93;")
    return f"[{label}]({target})"


def _is_index_page(entry: Any) -> bool:
    _, target = _title_and_target(entry)
    return isinstance(target, str) and target.endswith("/index.md")


def _title_and_target(entry: Any) -> tuple[str | None, Any]:
    if isinstance(entry, dict):
        return next(iter(entry.items()))
    return None, entry
