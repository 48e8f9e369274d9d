"""A heading that is still open, and how topics stand to each other."""

from dataclasses import dataclass, field

from generator.edit.adopt.placing.scope import Scope
from generator.edit.adopt.placing.sections import Section
from generator.edit.adopt.placing.wordings import Topic

# Any other topic may stand below these.
OPEN_TOPICS = (None, Topic.DESCRIPTION, Topic.METHOD, Topic.ACTIVITY, Topic.FACTORS, Topic.EMISSIONS)
# Below a topic that is not open, these only divide it: 'Recalculations', then 'Activity data'.
DIVIDING_TOPICS = (Topic.DESCRIPTION, Topic.METHOD, Topic.ACTIVITY, Topic.FACTORS, Topic.EMISSIONS, Topic.TRENDS)


@dataclass(eq=False)
class Frame:
    section: Section
    scope: Scope
    # Whether it is printed; otherwise the layout has a heading for it.
    stays: bool
    starts_subject: bool = False
    # Whether it is a bold line that starts a chapter in the midst of another, whose headings are still open.
    interrupts: bool = False
    # Why the team should check where its text went.
    doubt: str = ""
    # The topics that have had a heading with more than the usual words.
    headed: set[Topic] = field(default_factory=set)
    # The topics met so far, with the level of each.
    topics: dict[Topic, int] = field(default_factory=dict)
