"""The team's own pages from the docs folder. Only those that the settings name are part of the report."""

import posixpath
import re
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from typing import Any

from generator.export.branding import SETTINGS
from generator.model.errors import Problems, refusal
from generator.render.outline import PagePlan, Section
from generator.site.navigation import PREFIX

# The kind of their plans.
OWN = "own"
HOME_PAGES = ("index.md", "README.md")
_WHOLE_REPORT = f"{PREFIX}index.md"


def chosen_pages(wanted: Sequence[str], written: Sequence[str], docs_name: str) -> list[str]:
    """Of `written`, those that a name, a folder or a pattern means. The home page must be named itself."""
    chosen = set()
    problems = Problems()
    for typed in wanted:
        name = re.sub(r"[\\/]+", "/", typed).removeprefix("./").removesuffix("/")
        found = _meant_by(name, written) or _meant_by(name.removeprefix(f"{docs_name}/"), written)
        with problems.at():
            if not found:
                raise refusal(
                    f"'{typed}' in pages under [documents] is no page of yours that the site publishes",
                    f'Give its path from {docs_name}/, such as "preface.md", and look at exclude_docs and draft_docs.',
                    SETTINGS,
                )
        chosen.update(found)
    problems.raise_any()
    return [page for page in written if page in chosen]


def _meant_by(name: str, written: Sequence[str]) -> list[str]:
    if name in written:
        return [name]
    others = [page for page in written if page not in HOME_PAGES]
    return [page for page in others if page.startswith(f"{name}/") or fnmatchcase(page, name)]


def with_own_pages(plans: Sequence[PagePlan], own: Sequence[str], navigation: list[Any] | None) -> list[PagePlan]:
    """Each follows what precedes it in the navigation. One that is not in it comes last."""
    entries = list(_entries(navigation or [*HOME_PAGES, _WHOLE_REPORT]))
    paths = [plan.path for plan in plans]
    titles = dict(entries)
    # The own pages that stand before the report's page of each position.
    places: list[list[str]] = [[] for _ in range(len(plans) + 1)]
    position = 0
    unplaced = list(own)
    for page, _ in entries:
        if page == _WHOLE_REPORT:
            position = len(plans)
        elif page.startswith(PREFIX) and page.removeprefix(PREFIX) in paths:
            position = paths.index(page.removeprefix(PREFIX)) + 1
        elif page in unplaced:
            unplaced.remove(page)
            places[position].append(page)
    places[-1] += unplaced

    joined = []
    for position, pages in enumerate(places):
        sections: tuple[Section, ...] = ()
        if 0 < position < len(plans) and plans[position - 1].sections[:1] == plans[position].sections[:1]:
            sections = plans[position].sections[:1]
        for page in pages:
            # Its subject is its title in the navigation.
            joined.append(PagePlan(posixpath.relpath(f"/{page}", f"/{PREFIX}"), OWN, titles.get(page, ""), sections))
        joined += plans[position : position + 1]
    return joined


def _entries(entry: Any, title: str = "") -> Iterator[tuple[str, str]]:
    """Each page of a navigation, with the title that it has there."""
    if isinstance(entry, str):
        yield posixpath.normpath(entry).lstrip("/"), title
    elif isinstance(entry, dict):
        for name, target in entry.items():
            yield from _entries(target, str(name))
    elif isinstance(entry, list):
        for each in entry:
            yield from _entries(each)
