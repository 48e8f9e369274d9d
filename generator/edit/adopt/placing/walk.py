"""Goes through a document's headings, and says at each what the text below it is about.

Levels are trusted as far as they agree with the words. A chapter's familiar headings belong to it even where they are
as high as its own, unless the document has other things that they could be about.
"""

from dataclasses import dataclass, field, replace

from generator.edit.adopt.placing.headings import Said
from generator.edit.adopt.placing.homes import SHARED_BLOCKS, Homes
from generator.edit.adopt.placing.names import Names
from generator.edit.adopt.placing.scope import Kind, Scope, unplaced
from generator.edit.adopt.placing.sections import Section, is_unmarked
from generator.edit.adopt.placing.wordings import (
    APPENDICES,
    RECALCULATIONS_AND_IMPROVEMENTS,
    Topic,
    keeps_the_subject,
)

_DATED = (Topic.RECALCULATIONS, Topic.IMPROVEMENTS_MADE, Topic.REVIEWS)
# Under another topic than the method, these only divide it: 'Recalculations', then 'Activity data'.
_DIVIDING = (Topic.DESCRIPTION, Topic.METHOD, Topic.ACTIVITY, Topic.FACTORS, Topic.EMISSIONS, Topic.TRENDS)
_OPEN_TOPICS = (None, Topic.DESCRIPTION, Topic.METHOD, Topic.ACTIVITY, Topic.FACTORS, Topic.EMISSIONS)
_ONLY_OF_CHAPTERS = (Topic.DESCRIPTION, Topic.ACTIVITY, Topic.FACTORS, Topic.FAQ)
# The pages that may stand below another.
_BELOW = {
    "introduction": (
        "institutional-arrangements",
        "inventory-preparation",
        "methods",
        "key-categories",
        "quality",
        "general-uncertainty",
        "general-completeness",
    ),
    RECALCULATIONS_AND_IMPROVEMENTS: ("recalculations", "improvements"),
    "recalculations": ("improvements",),
    "compliance": ("compliance", "adjustments"),
    "projections": ("projection-results",),
}
_TOPIC_OF_PAGE = {"recalculations": Topic.RECALCULATIONS, "improvements": Topic.IMPROVEMENTS}
_UNKNOWN = (
    "The heading names no category, part or general chapter. Put its NFR code into it, or move the text yourself."
)


@dataclass(eq=False)
class Frame:
    """A heading that is still open."""

    section: Section
    scope: Scope
    # Whether it is printed; otherwise the layout has a heading for it.
    stays: bool
    starts_subject: bool = False
    # The topics met so far, with the level of each.
    topics: dict[Topic, int] = field(default_factory=dict)


class Walk:
    def __init__(self, sections: list[Section], start: Scope, homes: Homes, names: Names) -> None:
        self._homes = homes
        self._names = names
        self.frames = [Frame(sections[0], start, stays=False, starts_subject=True)]
        headings = [section.said for section in sections]
        self._is_report = any(_is_of_a_report(said) for said in headings)
        chapters = {said.codes or said.named for said in headings if said.codes or said.named}
        self._has_one_chapter = len(chapters) <= 1 and not self._is_report
        # Otherwise it is the chapter of a category that it does not name, and its 'Methodology' is not the report's.
        is_chapter = any(said.topic in _ONLY_OF_CHAPTERS and not said.page for said in headings)
        self._may_have_pages = self._is_report or len(chapters) > 1 or not (chapters or is_chapter)
        # Those at which chapters have had their familiar headings.
        self._topic_levels: set[int] = set()

    def enter(self, section: Section) -> Frame:
        before = self.frames
        subject = next(frame for frame in reversed(before) if frame.starts_subject)
        depth = before.index(subject) + 1
        self.frames = [before[0], *(frame for frame in before[1:] if _holds(frame.section, section))]
        if subject not in self.frames and self._goes_on(subject, section):
            self.frames = [*before[:depth], *(frame for frame in before[depth:] if frame in self.frames)]
        if section.said.topic and subject in self.frames and subject.scope.kind == Kind.CHAPTER:
            self._close_topics(section, self.frames.index(subject) + 1)
        closed = [frame for frame in before[depth:] if frame not in self.frames]
        frame = self._subject(section) or self._within(section, closed[0].scope if closed else Scope())
        if section.said.topic and not frame.starts_subject and subject in self.frames:
            subject.topics.setdefault(section.said.topic, section.level)
            if subject.scope.kind == Kind.CHAPTER:
                self._topic_levels.add(section.level)
        self.frames.append(frame)
        return frame

    def _close_topics(self, section: Section, depth: int) -> None:
        """'Recalculations' is no part of 'Trends', whatever their levels are."""
        for position in range(depth, len(self.frames)):
            frame = self.frames[position]
            if is_unmarked(section.level):
                is_over = frame.scope.topic is not None
            else:
                is_over = frame.section.said.topic not in _OPEN_TOPICS and section.said.topic not in _DIVIDING
            if is_over:
                del self.frames[position:]
                return

    def _goes_on(self, subject: Frame, section: Section) -> bool:
        """Whether a heading belongs to the chapter before it, although it is not below that chapter's."""
        said = section.said
        if not subject.scope.codes or said.codes or said.named or (said.number and subject.section.said.number):
            return False
        if said.topic is None:
            is_in_a_topic = is_unmarked(subject.section.level) and bool(subject.topics) and not said.page
            return self._has_one_chapter and (keeps_the_subject(said.words) or is_in_a_topic)
        if said.topic in subject.topics:
            return False
        if self._has_one_chapter or not said.page or is_unmarked(subject.section.level):
            return True
        if not subject.topics and subject.scope.kind == Kind.CHAPTER:
            return section.level == subject.section.level and said.topic in _DIVIDING
        return section.level in subject.topics.values()

    def _subject(self, section: Section) -> Frame | None:
        said, outer = section.said, self.frames[-1].scope
        if said.made_by_layout and (outer.kind != Kind.UNPLACED or outer.page):
            reason = f"The report prints {said.made_by_layout} by itself."
            return Frame(section, unplaced(reason), stays=True)
        if said.is_appendix or outer.page == APPENDICES:
            return self._appendix(section)
        return self._part(section) or self._category(section) or self._page(section)

    def _appendix(self, section: Section) -> Frame | None:
        said = section.said
        page = "key-category-analysis" if said.page == "key-categories" else said.page
        is_of_one = self.frames[-1].stays and self.frames[-1].section.said.page != APPENDICES
        if not said.is_appendix and is_of_one and self.frames[-1].section.said.words:
            return None
        if page in ("", "summary", "introduction"):
            page = APPENDICES
        has_layout = page in ("key-category-analysis", "condensables", "notation-keys", "authors")
        return Frame(section, self._homes.of_page(page), stays=not has_layout, starts_subject=True)

    def _part(self, section: Section) -> Frame | None:
        said, outer = section.said, self.frames[-1].scope
        if outer.kind == Kind.PAGE or len(said.codes) > 1:
            return None
        category = said.codes[0] if said.codes else outer.home
        part = self._names.part(said.words, category)
        home = self._names.category_of.get(part, "")
        # A part may be named like its category, and a code beside the name decides.
        if not part or part == outer.part or home in said.named or (said.codes and home != category):
            return None
        if outer.kind == Kind.CHAPTER and outer.topic in _OPEN_TOPICS and self._is_marked(section):
            outer = replace(outer, topic=outer.topic if outer.home == home and not outer.part else None)
        elif outer.kind != Kind.CHAPTER or outer.part or not self._is_marked(section):
            outer = Scope()
        scope = Scope(kind=Kind.CHAPTER, codes=(home,), home=home, part=part, topic=outer.topic)
        return Frame(section, replace(scope, is_dated=outer.topic in _DATED), stays=False, starts_subject=True)

    def _is_marked(self, section: Section) -> bool:
        return not is_unmarked(section.level)

    def _category(self, section: Section) -> Frame | None:
        said, outer = section.said, self.frames[-1].scope
        codes = said.codes or self._named(said, outer)
        if not codes or (outer.kind == Kind.PAGE and not self._leaves_page(said, outer)):
            return None
        scope = self._homes.of_codes(codes, said.text)
        if outer.kind == Kind.CHAPTER and codes == outer.codes and (said.topic or len(self.frames) > 1):
            return None
        if said.codes and said.named and self._clashes(said, scope):
            reason = "The heading has the code of one category and the name of another. Correct one of them."
            return Frame(section, unplaced(reason, codes), stays=True, starts_subject=True)
        # A general chapter or a sector may go through its categories topic by topic.
        topic = said.topic or _TOPIC_OF_PAGE.get(outer.page) or (outer.topic if outer.kind == Kind.SECTOR else None)
        if outer.kind == Kind.CHAPTER and outer.topic not in _OPEN_TOPICS and self._is_marked(section):
            topic = said.topic or outer.topic
        if scope.kind != Kind.CHAPTER and outer.kind == Kind.PAGE and topic:
            return None
        is_dated = topic in _DATED or (outer.is_dated and topic is not None)
        scope = replace(scope, topic=topic, is_dated=is_dated, pollutant=said.pollutant)
        if scope.kind == Kind.CHAPTER:
            is_title = not said.words or said.topic or self._names.is_title_of(scope.home, said.words)
            if not is_title and not self._names.shares_a_word(scope.home, said.words):
                scope = replace(scope, narrowed_by=(said.text,))
            stays = bool(scope.narrowed_by) or not is_title or topic in SHARED_BLOCKS
        else:
            stays = scope.kind == Kind.UNPLACED or codes != (scope.home,) or bool(said.topic)
        return Frame(section, scope, stays=stays, starts_subject=True)

    def _named(self, said: Said, outer: Scope) -> tuple[str, ...]:
        """'Sheep' is a chapter under 'Manure management', but not under 'Animal manure applied to soils'."""
        fitting = said.named
        if outer.codes and len(self.frames) > 1:
            fitting = tuple(code for code in fitting if self._homes.is_within(code, outer.codes))
        elif outer.kind == Kind.CHAPTER:
            return ()
        fitting = tuple(code for code in fitting if code not in outer.codes)
        return fitting if len(fitting) == 1 else ()

    def _leaves_page(self, said: Said, outer: Scope) -> bool:
        if outer.page in _TOPIC_OF_PAGE:
            return not outer.pollutant
        return outer.page == "introduction" and bool(said.codes)

    def _clashes(self, said: Said, scope: Scope) -> bool:
        if scope.kind == Kind.UNPLACED or self._names.is_title_of(scope.codes[0], said.words):
            return False
        for named in said.named:
            if self._homes.is_within(named, scope.codes) or self._homes.is_within(scope.codes[0], (named,)):
                return False
        return True

    def _page(self, section: Section) -> Frame | None:
        said, outer = section.said, self.frames[-1].scope
        page = said.page
        if outer.kind == Kind.PAGE and outer.page in ("trends", "recalculations") and said.pollutant:
            if outer.pollutant or outer.narrowed_by:
                return None
            page = outer.page
        elif outer.kind == Kind.PAGE:
            is_title = len(self.frames) == 1 and page == outer.page
            if page not in _BELOW.get(outer.page, ()) and not is_title:
                return None
        elif outer.kind != Kind.NOTHING or not page or not self._may_have_pages:
            return None
        elif said.topic and not said.number and section.level in self._topic_levels:
            # It may as well belong to a category that was not recognised.
            return None
        scope = self._homes.of_page(page)
        scope = replace(scope, pollutant=said.pollutant, is_dated=scope.is_dated or said.topic in _DATED)
        has_own_page = bool(self._homes.destination(scope).subject)
        stays = scope.kind == Kind.UNPLACED or said.topic in (Topic.IMPROVEMENTS_MADE, Topic.REVIEWS)
        return Frame(section, scope, stays=stays or bool(said.pollutant and not has_own_page), starts_subject=True)

    def _within(self, section: Section, previous: Scope) -> Frame:
        """A heading that starts no subject."""
        said, outer = section.said, self.frames[-1].scope
        if outer.kind == Kind.NOTHING:
            return Frame(section, unplaced(_UNKNOWN), stays=True, starts_subject=True)
        if outer.kind == Kind.UNPLACED:
            return Frame(section, outer, stays=True)
        scope = replace(outer, pollutant=said.pollutant or outer.pollutant)
        if said.topic:
            return self._topic(section, said.topic, scope)
        is_same = said.codes == outer.codes and self._is_title(said, outer)
        if not (said.pollutant or is_same or keeps_the_subject(said.words) or said.page):
            scope = replace(scope, narrowed_by=(*scope.narrowed_by, said.text))
        # It stands in the block before it, but must not lapse with last year's text, or pass for a plan.
        is_same_chapter = outer.kind == Kind.CHAPTER and (previous.home, previous.part) == (outer.home, outer.part)
        is_open = not previous.is_dated and previous.topic != Topic.IMPROVEMENTS
        if outer.topic is None and is_same_chapter and is_open:
            scope = replace(scope, topic=previous.topic)
        return Frame(section, scope, stays=True)

    def _is_title(self, said: Said, outer: Scope) -> bool:
        return outer.kind == Kind.CHAPTER and self._names.is_title_of(outer.home, said.words)

    def _topic(self, section: Section, topic: Topic, scope: Scope) -> Frame:
        parent = self.frames[-1]
        is_under_topic = any(frame.section.said.topic == scope.topic for frame in self.frames if scope.topic)
        if scope.topic not in _OPEN_TOPICS and topic in _DIVIDING and (is_under_topic or parent.starts_subject):
            return Frame(section, scope, stays=True)
        is_dated = topic in _DATED or (scope.is_dated and scope.kind == Kind.PAGE and topic != Topic.IMPROVEMENTS)
        moved = replace(scope, topic=topic, is_dated=is_dated)
        has_own_block = scope.kind == Kind.CHAPTER or self._homes.destination(moved) != self._homes.destination(scope)
        stays = not has_own_block or topic in SHARED_BLOCKS or bool(section.said.pollutant) or topic == scope.topic
        return Frame(
            section, moved, stays=stays and not (has_own_block and topic == scope.topic and not is_under_topic)
        )


def _is_of_a_report(said: Said) -> bool:
    """Whether a single chapter would not have this heading."""
    is_sector = any(code.isdigit() for code in said.codes or said.named)
    return is_sector or bool(said.page and not said.topic and said.page not in ("key-categories", "authors"))


def _holds(outer: Section, inner: Section) -> bool:
    """Section numbers, where both have one, say more than levels."""
    first, second = outer.said.number, inner.said.number
    if first and second and second.startswith(f"{first}."):
        return True
    if first and second and "." in second and first.count(".") >= second.count(".") and is_unmarked(inner.level):
        return False
    return outer.level < inner.level
