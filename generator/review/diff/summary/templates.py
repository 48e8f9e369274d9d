"""What the team's templates say: their wording, their claims, and the pages that exist."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from jinja2 import Environment, TemplateSyntaxError

from generator.calc.edition import Edition
from generator.model.categories import TOTAL
from generator.model.errors import ReportError
from generator.read.litter import is_litter
from generator.read.text import read_text
from generator.render.outline import APPENDICES, PagePlan
from generator.render.renderer import Renderer
from generator.render.templates import SUFFIX
from generator.review.diff.headlines import Headline
from generator.review.diff.kinds import ChangeKind
from generator.review.diff.summary import words
from generator.review.diff.summary.pair import Pair
from generator.review.diff.summary.prose import edit_between

_PLACEHOLDER = "[...]"
_PROMPT = re.compile(r"\{\{-?\s*todo\(.*?\)\s*-?\}\}", re.DOTALL)
_MOST_PAGE_LINES = 5


@dataclass(frozen=True, kw_only=True)
class Writings:
    """Of one side."""

    # By path.
    plans: dict[str, PagePlan]
    # The text of each file under templates/.
    templates: dict[str, str]
    # The page that a template is for, where it has one of its own.
    pages: dict[str, PagePlan]
    # By path, whether each claim holds.
    claims: dict[str, dict[str, bool]]


def writings_of(edition: Edition) -> Writings:
    """Only the pages that can have a claim are rendered."""
    renderer = Renderer(edition)
    files, templates = renderer.templates, _templates_in(edition.folder.root / "templates")
    homes = {part: code for (code, _), part in edition.results.part_of.items()}
    pages: dict[str, PagePlan] = {}
    for plan in renderer.outline.pages:
        if plan.kind == "chapter":
            names = [files.categories.get(plan.subject)]
            names += [name for part, name in files.parts.items() if homes.get(part) == plan.subject]
        else:
            names = [files.pages.get(plan.kind)]
        for name in filter(None, names):
            pages.setdefault(name, plan)
    with_claims = {name for name, text in templates.items() if "claim" in text}
    of_chapters = {*files.categories.values(), *files.parts.values()}
    # A layout, a macro or an included file can be on any page.
    is_anywhere = bool(with_claims - of_chapters - set(files.pages.values()))
    claims = {}
    for plan in renderer.outline.pages:
        is_own = any(pages.get(name) == plan for name in with_claims) or files.pages.get(plan.kind) in with_claims
        if is_anywhere or is_own:
            claims[plan.path] = renderer.page(plan).claims
    plans = {plan.path: plan for plan in renderer.outline.pages}
    return Writings(plans=plans, templates=templates, pages=pages, claims=claims)


def _templates_in(folder: Path) -> dict[str, str]:
    texts = {}
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder)
        # One with a leading underscore can be included.
        is_used = path.suffix == ".j2" or not is_litter(name)
        if path.is_file() and is_used and not path.name.startswith("."):
            # One that cannot be read is an error only where it is needed.
            with suppress(ReportError):
                texts[name.as_posix()] = read_text(path, f"templates/{name.as_posix()}")
    return texts


def _category(plan: PagePlan | None) -> str:
    return plan.subject if plan and plan.kind == "chapter" else ""


def template_headlines(pair: Pair, old: Writings, new: Writings) -> Iterator[Headline]:
    for name in {**new.templates, **old.templates}:
        was, now = old.templates.get(name, ""), new.templates.get(name, "")
        plan = new.pages.get(name) or old.pages.get(name)
        # Such a template is for a page that neither side has.
        is_unused = plan is None and name.split("/")[0] in ("categories", "parts", "pages") and "/_" not in name
        if was == now or is_unused or not pair.wants(_category(plan)):
            continue
        (old_words, old_code), (new_words, new_code) = _wording_and_code(was), _wording_and_code(now)
        edit = edit_between(old_words, new_words)
        if not edit and old_code == new_code:
            continue
        subject = f"Template {name.removesuffix(SUFFIX)}"
        if category := _category(plan):
            subject = f"{pair.name(category)}: template"
        text = f"{subject} {edit or 'has other expressions or conditions'}"
        yield pair.headline(ChangeKind.PROSE, "template", text, category=category, page=plan.path if plan else "")


def _wording_and_code(template: str) -> tuple[str, list[str]]:
    """Comments and prompts are never published, and take no part."""
    wording, code = "", []
    try:
        for _, token, text in Environment().lex(_PROMPT.sub("", template)):
            if token == "data":
                wording += text
            elif token == "variable_begin":
                wording += _PLACEHOLDER
            elif token == "block_begin" and wording.endswith("\n"):
                wording += "\n"
            elif token in ("name", "string", "integer", "float", "operator"):
                code.append(text)
    except TemplateSyntaxError:
        return "", template.split()
    return wording, code


def claim_headlines(pair: Pair, old: Writings, new: Writings) -> Iterator[Headline]:
    for path, claims in new.claims.items():
        category = _category(new.plans[path])
        before = {_without_figures(text): holds for text, holds in old.claims.get(path, {}).items()}
        for text, holds in claims.items():
            held = before.get(_without_figures(text))
            if held == holds or not pair.wants(category):
                continue
            # A new claim is the author's edit, unless it fails from the start.
            if held is None and holds is not False:
                continue
            verb = {True: "no longer holds", False: "holds again", None: "does not hold"}[held]
            subject = pair.name(category) if category else path
            line = f"{subject}: the claim {words.quoted(text)} {verb}"
            yield pair.headline(ChangeKind.STATEMENTS, "claim", line, category=category, page=path)


def _without_figures(text: str) -> str:
    return re.sub(r"\d[\d.,]*", "0", text)


def page_headlines(pair: Pair, old: Writings, new: Writings, told: set[str]) -> Iterator[Headline]:
    """`told` are the categories whose figures have a headline, from which it follows that a chapter comes or goes."""
    for side, other, verb in ((new, old, "added"), (old, new, "removed")):
        plans = []
        for path, plan in side.plans.items():
            is_wanted = pair.wants(_category(plan) or TOTAL) and _category(plan) not in told
            # These come and go with figures and keys, which have their own headlines.
            follows = plan.kind in ("recalculation", "trend", "sector") or APPENDICES in plan.sections
            if path not in other.plans and is_wanted and not follows:
                plans.append(plan)
        names = [pair.name(plan.subject) if _category(plan) else plan.path for plan in plans]
        if len(plans) > _MOST_PAGE_LINES:
            yield pair.headline(ChangeKind.STATEMENTS, "page", f"{len(plans)} pages {verb}: {words.listed(names, 2)}")
            continue
        for plan, name in zip(plans, names, strict=True):
            kind = ChangeKind.PROSE if plan in side.pages.values() else ChangeKind.STATEMENTS
            yield pair.headline(kind, "page", f"Page {verb}: {name}", category=_category(plan), page=plan.path)
