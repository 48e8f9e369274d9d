"""Review recommendations as templates see them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from markupsafe import Markup

from generator.calc.review_history import Followed
from generator.facts.contents import sector_of
from generator.facts.reviews import MOST_CHAPTERS, concerned, is_shown_in_full, reviews_of, state_counts
from generator.model.categories import Role
from generator.model.pollutants import POLLUTANTS
from generator.model.series import slug
from generator.render.reach import for_templates
from generator.render.text import Text, escape, symbol
from generator.render.views.context import Context
from generator.render.views.links import link_to, url_of

# Of the section that holds them, in chapter 8.2 and in a category's chapter.
SECTION = "review-recommendations"
# What a report's own Markdown extensions would take for markup, and the point of a long list's numbers.
_MORE_MARKUP = re.compile(r"[~^$]|=(?==)|\+(?=\+)|:(?=\w+:)|(?<=^\d{3})\.(?= )")


def as_typed(text: str) -> Markup:
    """With its paragraphs and line breaks, and nothing in it read as markup."""
    paragraphs = []
    for paragraph in text.split("\n\n"):
        lines = [_MORE_MARKUP.sub(lambda sign: f"&#{ord(sign[0])};", escape(line)) for line in paragraph.split("\n")]
        paragraphs.append("<br>\n".join(lines))
    return Markup("\n\n".join(paragraphs))


@for_templates()
@dataclass(frozen=True)
class AnswerView:
    text: Markup
    submission: int | None
    is_new: bool
    is_edited: bool


@for_templates(python_only=("followed", "chapter_codes"))
class RecommendationView:
    def __init__(self, context: Context, followed: Followed, review: str) -> None:
        row = followed.row
        self._context = context
        self.followed = followed
        self.review = Text(review)
        self.id = Text(row.identifier.strip("#. ") if row.is_numbered else row.identifier)
        self.is_numbered = row.is_numbered
        self.anchor = Markup(followed.anchor)
        self.url = url_of(context.outline.path("improvements"), followed.anchor)
        self.categories = list(row.categories)
        self.aspect = Text(row.aspect)
        self.pollutants = [symbol(name) if name in POLLUTANTS else escape(name) for name in row.pollutants]
        self.first_raised = Text(row.first_raised)
        self.finding = as_typed(row.finding)
        self.status = row.state.value
        self.status_date = Text(row.state_date)
        self.is_open = row.state.is_open
        self.is_answered = followed.is_answered
        self.answers = []
        for answer in followed.answers:
            is_new = answer.submission == followed.submission
            self.answers.append(AnswerView(as_typed(answer.text), answer.submission, is_new, answer.is_edited))

    @property
    def subject(self) -> Text:
        """Empty for a general one. Only a single category is given with its name."""
        nomenclature, row = self._context.edition.nomenclature, self.followed.row
        if row.subject:
            return Text(row.subject)
        labels = ", ".join(nomenclature[code].label for code in row.categories)
        if len(row.categories) == 1 and nomenclature[row.categories[0]].role != Role.STATEMENT:
            name = self._context.category_name(row.categories[0])
            # A sector's bare number would read as the recommendation's.
            return Text(f"{name}" if labels.isdecimal() else f"{labels} {name}")
        return Text(labels)

    @cached_property
    def chapter_codes(self) -> list[str]:
        """A row of fuel used counts as the category whose chapter holds it."""
        outline = self._context.outline
        codes = concerned(self._context.edition.nomenclature, self.categories, outline.contents.chapters)
        return list(dict.fromkeys(outline.hosts.get(code, code) for code in codes))

    @property
    def links(self) -> list[Markup]:
        """To its chapters, or to their sectors if they are many."""
        nomenclature, outline = self._context.edition.nomenclature, self._context.outline
        links = []
        if len(self.chapter_codes) > MOST_CHAPTERS:
            for sector in dict.fromkeys(sector_of(nomenclature, code) for code in self.chapter_codes):
                title = self._context.style.words("page_title", "sector", sector)
                links.append(link_to(escape(title), url_of(outline.path("sector", sector))))
            return links
        for code in self.chapter_codes:
            links.append(link_to(escape(nomenclature[code].label), url_of(outline.path("chapter", code), SECTION)))
        return links


@for_templates()
class ReviewView:
    def __init__(self, name: str, recommendations: list[RecommendationView]) -> None:
        self.name = Text(name)
        self.anchor = Markup(slug(f"review {name}"))
        self.recommendations = recommendations
        self.counts = state_counts([one.followed for one in recommendations])

    def counts_of(self, statuses: list[str]) -> list[int]:
        return [self.counts.get(status, 0) for status in statuses]


@for_templates()
@dataclass(frozen=True)
class OfChapter:
    """A chapter prints some in full, and links to the others."""

    shown: list[RecommendationView]
    linked: list[RecommendationView]


@for_templates()
class ReviewsView:
    """All of them. It is false if there are none, and a loop over it gives the reviews."""

    def __init__(self, context: Context) -> None:
        self._nomenclature = context.edition.nomenclature
        self._hosts = context.outline.hosts
        self._reviews = []
        self.recommendations: list[RecommendationView] = []
        for review in reviews_of(context.edition.recommendations):
            views = [RecommendationView(context, one, review.name) for one in review.recommendations]
            self._reviews.append(ReviewView(review.name, views))
            self.recommendations += views
        self.counts = state_counts(context.edition.recommendations)

    def __iter__(self) -> Iterator[ReviewView]:
        return iter(self._reviews)

    def __len__(self) -> int:
        return len(self._reviews)

    def of(self, category: str) -> OfChapter:
        code = self._nomenclature.parse(category).code
        found = OfChapter([], [])
        for one in self.recommendations:
            guests = [named for named in one.categories if self._hosts.get(named) == code]
            if code not in (*one.chapter_codes, *one.categories):
                continue
            if any(is_shown_in_full(one.followed, each, one.chapter_codes) for each in (code, *guests)):
                found.shown.append(one)
            else:
                found.linked.append(one)
        return found


def lacks_the_section(markdown: str) -> bool:
    """A report's own layout may be older than the recommendations, which must not go unprinted for that."""
    return re.search(rf"\{{:? *#{SECTION}[ }}]", markdown) is None
