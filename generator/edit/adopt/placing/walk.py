"""Goes through a document's headings, and says at each what the text below it is about.

Levels are trusted as far as they agree with the words. A chapter's familiar headings belong to it even where they are
as high as its own, unless the document has other things that they could be about.
"""

from dataclasses import replace

from generator.edit.adopt.placing.frames import DIVIDING_TOPICS, OPEN_TOPICS, Frame
from generator.edit.adopt.placing.headings import Said
from generator.edit.adopt.placing.homes import SHARED_BLOCKS, Homes
from generator.edit.adopt.placing.names import Names
from generator.edit.adopt.placing.scope import Kind, Scope, unplaced
from generator.edit.adopt.placing.sections import Section, is_unmarked
from generator.edit.adopt.placing.subjects import Subjects
from generator.edit.adopt.placing.wordings import DATED_TOPICS, Topic, keeps_the_subject

_ONLY_OF_CHAPTERS = (Topic.DESCRIPTION, Topic.ACTIVITY, Topic.FACTORS, Topic.FAQ)
_UNKNOWN = (
    "The heading names no category, part or general chapter. Put its NFR code into it, or move the text yourself."
)
_AFTER_AN_INTERRUPTION = (
    "This heading follows the line '{line}', which is not marked as a heading. It is taken to belong to '{chapter}' "
    "again. If that is wrong, give the line a heading style."
)
_TAKEN_FOR_DATED = (
    "The heading is taken to be about what changed in this submission, so its text is printed in this one only. "
    "Move whatever holds for good."
)


class Walk:
    def __init__(self, sections: list[Section], start: Scope, homes: Homes, names: Names) -> None:
        self._homes = homes
        self._names = names
        self._subjects = Subjects(homes, names)
        self.frames = [Frame(sections[0], start, stays=False, starts_subject=True)]
        headings = [section.said for section in sections]
        self._is_report = any(_is_of_a_report(said) for said in headings)
        chapters = {said.codes or said.named for said in headings if said.codes or said.named}
        opens_with_a_page = len(headings) > 1 and bool(headings[1].page) and start.kind == Kind.NOTHING
        self._has_one_chapter = len(chapters) <= 1 and not self._is_report and not opens_with_a_page
        # Otherwise it is the chapter of a category that it does not name, and its 'Methodology' is not the report's.
        is_chapter = any(said.topic in _ONLY_OF_CHAPTERS and not said.page for said in headings)
        self._may_have_pages = self._is_report or not is_chapter or any(said.codes for said in headings)
        # Those at which chapters have had their familiar headings.
        self._topic_levels: set[int] = set()

    def enter(self, section: Section) -> Frame:
        before = self.frames
        subject = next(frame for frame in reversed(before) if frame.starts_subject)
        depth = before.index(subject) + 1
        self.frames = [before[0], *(frame for frame in before[1:] if _holds(frame.section, section))]
        if subject not in self.frames and self._goes_on(subject, section, before[: depth - 1]):
            self.frames = [*before[:depth], *(frame for frame in before[depth:] if frame in self.frames)]
        if section.said.topic and subject in self.frames and subject.scope.kind == Kind.CHAPTER:
            self._close_topics(section, self.frames.index(subject) + 1)
        closed = [frame for frame in before[depth:] if frame not in self.frames]
        frame = self._subject(section) or self._within(section, closed[0].scope if closed else Scope())
        if subject.interrupts and subject not in self.frames and section.said.topic and not frame.starts_subject:
            chapter = _marked_subject(self.frames).section.said.text
            if chapter and not section.said.number:
                frame.doubt = _AFTER_AN_INTERRUPTION.format(line=subject.section.said.text, chapter=chapter)
        if section.said.topic and not frame.starts_subject and subject in self.frames:
            subject.topics.setdefault(section.said.topic, section.level)
            if subject.scope.kind == Kind.CHAPTER:
                self._topic_levels.add(section.level)
        if not frame.starts_subject and subject in self.frames:
            _part_from_longer_heading(frame, subject)
        if frame.scope.codes and self._has_one_chapter:
            self._may_have_pages = False
        self.frames.append(frame)
        return frame

    def _close_topics(self, section: Section, depth: int) -> None:
        """'Recalculations' is no part of 'Trends', whatever their levels are."""
        for position in range(depth, len(self.frames)):
            frame = self.frames[position]
            if is_unmarked(section.level):
                is_over = frame.scope.topic is not None
            else:
                is_over = frame.section.said.topic not in OPEN_TOPICS and section.said.topic not in DIVIDING_TOPICS
            if is_over:
                del self.frames[position:]
                return

    def _goes_on(self, subject: Frame, section: Section, above: list[Frame]) -> bool:
        """Whether a heading belongs to the chapter before it, although it is not below that chapter's."""
        said = section.said
        if not subject.scope.codes or said.codes or said.named or (said.number and subject.section.said.number):
            return False
        if subject.section.is_guessed and section.is_guessed and not is_unmarked(subject.section.level):
            # Bold lines are all alike, so their levels say nothing.
            if said.topic or said.touches or (subject.interrupts and not said.is_familiar and not said.is_appendix):
                return not said.number or subject.interrupts
        elif subject.interrupts and not section.is_guessed:
            return _stays_with(subject, section, _marked_subject(above))
        if said.topic is None:
            is_in_a_topic = is_unmarked(subject.section.level) and bool(subject.topics) and not said.page
            return self._has_one_chapter and (keeps_the_subject(said.words) or is_in_a_topic)
        if said.topic in subject.topics:
            return False
        if self._has_one_chapter or not said.page or is_unmarked(subject.section.level):
            return True
        if not subject.topics and subject.scope.kind == Kind.CHAPTER:
            return section.level == subject.section.level and said.topic in DIVIDING_TOPICS
        return section.level in subject.topics.values()

    def _subject(self, section: Section) -> Frame | None:
        said = section.said
        # At such a level, 'Methodology' may as well belong to a category that was not recognised.
        is_doubtful = bool(said.topic) and not said.number and section.level in self._topic_levels
        may_be_a_page = self._may_have_pages and not is_doubtful
        return self._subjects.started_by(section, self.frames[-1], may_be_a_page=may_be_a_page)

    def _within(self, section: Section, previous: Scope) -> Frame:
        """A heading that starts no subject."""
        said, outer = section.said, self.frames[-1].scope
        if outer.kind == Kind.NOTHING:
            return Frame(section, unplaced(_UNKNOWN), stays=True, starts_subject=True)
        if outer.kind == Kind.UNPLACED:
            return Frame(section, outer, stays=True)
        scope = replace(outer, pollutant=said.pollutant or outer.pollutant)
        if said.topic:
            if said.says_more and said.topic not in DATED_TOPICS and outer.kind == Kind.CHAPTER:
                scope = replace(scope, narrowed_by=(*scope.narrowed_by, said.text))
            frame = self._topic(section, said.topic, scope)
            frame.stays = frame.stays or said.says_more
            return frame
        is_same = said.codes == outer.codes and self._is_title(said, outer)
        if not (said.pollutant or is_same or keeps_the_subject(said.words) or said.page):
            scope = replace(scope, narrowed_by=(*scope.narrowed_by, said.text))
        if said.touches and _may_move(said.touches, outer):
            frame = self._topic(section, said.touches, scope)
            frame.stays = True
            if frame.scope.is_dated and not outer.is_dated:
                frame.doubt = _TAKEN_FOR_DATED
            return frame
        # It stands in the block before it, but must not lapse with last year's text, or pass for a plan.
        is_same_chapter = outer.kind == Kind.CHAPTER and (previous.home, previous.part) == (outer.home, outer.part)
        is_open = not previous.is_dated and previous.topic != Topic.IMPROVEMENTS
        if outer.topic is None and is_same_chapter and is_open:
            scope = replace(scope, topic=previous.topic)
        return Frame(section, scope, stays=True)

    def _is_title(self, said: Said, outer: Scope) -> bool:
        return outer.kind == Kind.CHAPTER and self._names.is_title_of(outer.home, said.words)

    def _topic(self, section: Section, topic: Topic, scope: Scope) -> Frame:
        is_under_topic = any(frame.section.said.topic == scope.topic for frame in self.frames if scope.topic)
        is_closed = scope.topic not in OPEN_TOPICS and (is_under_topic or self.frames[-1].starts_subject)
        if (is_closed and topic in DIVIDING_TOPICS) or (is_under_topic and topic == scope.topic):
            return Frame(section, scope, stays=True)
        stays_dated = scope.is_dated and scope.kind == Kind.PAGE and topic != Topic.IMPROVEMENTS
        moved = replace(scope, topic=topic, is_dated=topic in DATED_TOPICS or stays_dated)
        if scope.kind == Kind.CHAPTER:
            has_own_block = topic not in SHARED_BLOCKS and not section.said.pollutant
        else:
            has_own_block = self._homes.destination(moved) != self._homes.destination(scope)
        return Frame(section, moved, stays=not has_own_block)


def _may_move(touched: Topic, outer: Scope) -> bool:
    """'Uncertainty of the new factors' stays under 'Recalculations', and 'Trend in sales' under 'Activity data'."""
    if outer.topic == Topic.FAQ:
        return False
    if outer.is_dated:
        return touched == Topic.IMPROVEMENTS
    if touched in DATED_TOPICS:
        return outer.topic != Topic.IMPROVEMENTS or touched == Topic.IMPROVEMENTS_MADE
    return outer.kind == Kind.CHAPTER and outer.topic in (None, Topic.DESCRIPTION, Topic.METHOD)


def _part_from_longer_heading(frame: Frame, subject: Frame) -> None:
    """Without its heading, the text of 'Emission factors' would stand under an earlier 'Emission factors for coal'."""
    said, topic = frame.section.said, frame.scope.topic
    if topic and (said.touches or said.says_more):
        subject.headed.add(topic)
    elif said.topic in subject.headed:
        frame.stays = True


def _marked_subject(frames: list[Frame]) -> Frame:
    return next(frame for frame in reversed(frames) if frame.starts_subject and not frame.interrupts)


def _stays_with(line: Frame, section: Section, interrupted: Frame) -> bool:
    """Whether a marked heading belongs to the chapter that a bold line began, and not to the one around that."""
    said, number = section.said, interrupted.section.said.number
    if section.level <= interrupted.section.level:
        return False
    if number and said.number:
        return not said.number.startswith(f"{number}.")
    if section.level in line.topics.values() and section.level < line.section.level:
        return True
    if said.topic is None:
        return False
    # The other chapter has had this topic, or is past it.
    starts_again = said.topic in DIVIDING_TOPICS and any(topic not in OPEN_TOPICS for topic in interrupted.topics)
    return said.topic in interrupted.topics or starts_again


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
