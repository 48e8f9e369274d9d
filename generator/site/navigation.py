"""The report's navigation for MkDocs, with every title given, so that no page has to be read for it."""

from typing import Any

from generator.render.renderer import Renderer

PREFIX = "report/"
Navigation = list[Any]


def menu_text(title: str) -> str:
    """The theme prints titles as HTML, and in places unescapes them first."""
    return title.replace("&", "&amp;").replace("<", "‹").replace(">", "›").replace('"', "”")


def report_navigation(renderer: Renderer) -> Navigation:
    top: Navigation = []
    sections: dict[tuple[tuple[str, str], ...], Navigation] = {(): top}
    for plan in renderer.outline.pages:
        for depth in range(1, len(plan.sections) + 1):
            if (key := plan.sections[:depth]) not in sections:
                sections[key] = []
                sections[key[:-1]].append({menu_text(renderer.title(*key[-1])): sections[key]})
        sections[plan.sections].append({menu_text(renderer.title(plan.kind, plan.subject)): PREFIX + plan.path})
    return top


def with_report(navigation: Navigation, report: Navigation) -> Navigation | None:
    """A hand-written navigation with the report in place of its entry report/index.md; None if it has none."""
    for position, entry in enumerate(navigation):
        title, target = next(iter(entry.items())) if isinstance(entry, dict) else (None, entry)
        inner = (
            report
            if target == f"{PREFIX}index.md"
            else with_report(target, report)
            if isinstance(target, list)
            else None
        )
        if inner is not None:
            return [*navigation[:position], *([{title: inner}] if title else inner), *navigation[position + 1 :]]
    return None
