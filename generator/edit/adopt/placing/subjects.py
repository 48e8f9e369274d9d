"""Whether a heading starts a part, a category's chapter, a general page or an appendix."""

from dataclasses import replace

from generator.edit.adopt.placing.frames import OPEN_TOPICS, Frame
from generator.edit.adopt.placing.headings import Said
from generator.edit.adopt.placing.homes import SHARED_BLOCKS, Homes
from generator.edit.adopt.placing.names import Names
from generator.edit.adopt.placing.scope import Kind, Scope, unplaced
from generator.edit.adopt.placing.sections import Section, is_unmarked
from generator.edit.adopt.placing.wordings import APPENDICES, DATED_TOPICS, RECALCULATIONS_AND_IMPROVEMENTS, Topic

# The pages that may stand below another.
_BELOW = {
    "introduction": (
        "introduction",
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
_BUILT_IN_APPENDICES = ("key-category-analysis", "condensables", "notation-keys", "authors")
_CLASH = "The heading has the code of one category and the name of another. Correct one of them."
_INTERRUPTS = (
    "This line is not marked as a heading, and stands under '{heading}'. It is taken to start a chapter of its own. "
    "Check where the text after it went; a heading style would settle it."
)


class Subjects:
    """Throughout, `outer` is the heading above, or the document itself."""

    def __init__(self, homes: Homes, names: Names) -> None:
        self._homes = homes
        self._names = names

    def started_by(self, section: Section, outer: Frame, *, may_be_a_page: bool) -> Frame | None:
        said = section.said
        if said.made_by_layout and (outer.scope.kind != Kind.UNPLACED or outer.scope.page):
            return Frame(section, unplaced(said.made_by_layout), stays=True)
        if said.is_appendix or outer.scope.page == APPENDICES:
            return self._appendix(section, outer)
        frame = self._part(section, outer.scope) or self._category(section, outer)
        if frame is None and (outer.scope.kind == Kind.PAGE or (outer.scope.kind == Kind.NOTHING and may_be_a_page)):
            return self._page(section, outer)
        return frame

    def _appendix(self, section: Section, outer: Frame) -> Frame | None:
        said, above = section.said, outer.section.said
        is_inside_one = above.words and above.page != APPENDICES
        if is_inside_one and not said.is_appendix:
            return None
        page = "key-category-analysis" if said.page == "key-categories" else said.page
        # One that belongs to a category or a chapter is on that subject, whatever it is called.
        if page in ("", "summary", "introduction") or outer.scope.codes:
            page = APPENDICES
        return Frame(section, self._homes.of_page(page), stays=page not in _BUILT_IN_APPENDICES, starts_subject=True)

    def _part(self, section: Section, outer: Scope) -> Frame | None:
        said = section.said
        if len(said.codes) > 1 or (outer.kind == Kind.PAGE and outer.page not in _TOPIC_OF_PAGE):
            return None
        category = said.codes[0] if said.codes else outer.home
        part = self._names.part(said.words, category)
        if not part or part == outer.part:
            return None
        home = self._names.category_of[part]
        # A part may be named like its category, and a code beside the name decides.
        if home in said.named or (said.codes and home != category):
            return None
        topic = _topic_handed_down(section, outer, is_own=home == outer.home and not outer.part)
        scope = Scope(kind=Kind.CHAPTER, codes=(home,), home=home, part=part, topic=topic)
        scope = replace(scope, is_dated=topic is not None and outer.is_dated)
        return Frame(section, scope, stays=False, starts_subject=True)

    def _category(self, section: Section, above: Frame) -> Frame | None:
        said, outer = section.said, above.scope
        codes = said.codes or self._named(section, above)
        if not codes or (outer.kind == Kind.PAGE and not _leaves_page(said, outer)):
            return None
        if outer.kind == Kind.CHAPTER and codes == outer.codes and (said.topic or above.section.heading):
            return None
        frame = self._chapter(section, codes, outer)
        if frame and self._interrupts(section, codes, outer):
            frame.interrupts = True
            if above.section.heading and not above.section.is_guessed:
                frame.doubt = _INTERRUPTS.format(heading=above.section.said.text)
        return frame

    def _interrupts(self, section: Section, codes: tuple[str, ...], outer: Scope) -> bool:
        """A bold line stands below the last marked heading only for want of a level of its own."""
        if not section.is_guessed or not outer.codes or codes == outer.codes:
            return False
        return outer.kind == Kind.CHAPTER or not any(self._homes.is_within(code, outer.codes) for code in codes)

    def _chapter(self, section: Section, codes: tuple[str, ...], outer: Scope) -> Frame | None:
        said = section.said
        scope = self._homes.of_codes(codes, said.text)
        if said.codes and said.named and self._clashes(said, scope):
            return Frame(section, unplaced(_CLASH, codes), stays=True, starts_subject=True)
        own_topic = said.topic or (said.touches if said.touches in DATED_TOPICS else None)
        topic = own_topic or _topic_handed_down(section, outer, is_own=False)
        # Without headings of its own, it may well go on with last year's recalculations, which must lapse.
        if self._interrupts(section, codes, outer) and (section.leads_topics or not outer.is_dated):
            topic = own_topic
        if scope.kind != Kind.CHAPTER and outer.kind == Kind.PAGE and topic:
            return None
        is_dated = topic in DATED_TOPICS or (outer.is_dated and topic is not None and not said.topic)
        scope = replace(scope, topic=topic, is_dated=is_dated, pollutant=said.pollutant)
        is_title = not said.words or bool(said.topic) or self._names.is_title_of(codes[0], said.words)
        if scope.kind != Kind.CHAPTER:
            stays = scope.kind == Kind.UNPLACED or codes != (scope.home,) or bool(said.topic)
            return Frame(section, scope, stays=stays, starts_subject=True)
        # Other words may be the team's name for the category, or for one source in it.
        is_other_name = not is_title and not said.pollutant and not self._names.is_much_like(scope.home, said.words)
        if is_other_name or (said.says_more and not is_dated):
            scope = replace(scope, narrowed_by=(said.text,))
        stays = bool(scope.narrowed_by or said.pollutant or said.says_more) or topic in SHARED_BLOCKS
        return Frame(section, scope, stays=stays, starts_subject=True)

    def _named(self, section: Section, above: Frame) -> tuple[str, ...]:
        """'Sheep' is a chapter under 'Manure management', but not under 'Animal manure applied to soils'."""
        said, outer = section.said, above.scope
        fitting = [code for code in said.named if code not in outer.codes]
        is_a_chapter = section.leads_topics and self._names.is_full_name(said.words)
        if outer.codes and not (is_a_chapter and len(fitting) == 1):
            fitting = [code for code in fitting if self._homes.is_within(code, outer.codes)]
        elif outer.kind == Kind.UNPLACED and not self._names.is_full_name(said.words):
            return ()
        return tuple(fitting) if len(fitting) == 1 else ()

    def _clashes(self, said: Said, scope: Scope) -> bool:
        if scope.kind == Kind.UNPLACED or self._names.is_title_of(scope.codes[0], said.words):
            return False
        for named in said.named:
            if self._homes.is_within(named, scope.codes) or self._homes.is_within(scope.codes[0], (named,)):
                return False
        return True

    def _page(self, section: Section, above: Frame) -> Frame | None:
        said, outer = section.said, above.scope
        page = said.page
        is_title = above.section.heading is None and (page, said.pollutant) in _titles_of(outer)
        if is_title and outer.kind == Kind.PAGE:
            return Frame(section, outer, stays=False, starts_subject=True)
        if outer.page in ("trends", "recalculations") and said.pollutant:
            if outer.pollutant or outer.narrowed_by:
                return None
            page = outer.page
        elif (
            not page
            or (outer.kind == Kind.PAGE and page not in _BELOW.get(outer.page, ()))
            or (outer.page == "introduction" and not above.starts_subject)
        ):
            return None
        scope = self._homes.of_page(page)
        scope = replace(scope, pollutant=said.pollutant, is_dated=scope.is_dated or said.topic in DATED_TOPICS)
        lacks_own_page = bool(said.pollutant) and not self._homes.destination(scope).subject
        is_a_piece = said.topic in (Topic.IMPROVEMENTS_MADE, Topic.REVIEWS) or page == outer.page == "introduction"
        stays = scope.kind == Kind.UNPLACED or lacks_own_page or is_a_piece
        return Frame(section, scope, stays=stays, starts_subject=True)


def _titles_of(scope: Scope) -> tuple[tuple[str, str], ...]:
    """The page and pollutant of a heading that only repeats the file's name."""
    titles = ((scope.page, scope.pollutant),)
    return (*titles, ("", scope.pollutant)) if scope.pollutant else titles


def _topic_handed_down(section: Section, outer: Scope, *, is_own: bool) -> Topic | None:
    """A general page, a sector or a category may go through its subjects topic by topic."""
    if is_unmarked(section.level):
        return None
    if outer.kind == Kind.PAGE:
        return _TOPIC_OF_PAGE.get(outer.page)
    if outer.kind == Kind.SECTOR or is_own or outer.topic not in OPEN_TOPICS:
        return outer.topic
    return None


def _leaves_page(said: Said, outer: Scope) -> bool:
    """Under 'Projections' or a pollutant's trend, a category's heading does not start its chapter."""
    if outer.page in _TOPIC_OF_PAGE:
        return not outer.pollutant
    return outer.page == "introduction" and bool(said.codes)
