"""The summary of two sides whose data is at hand."""

from generator.calc.edition import Edition
from generator.model.categories import TOTAL
from generator.review.diff.headlines import Summary, ranked
from generator.review.diff.summary.causes import CauseFinder, Topic
from generator.review.diff.summary.commitments import commitment_headlines, projection_headlines
from generator.review.diff.summary.events import event_headlines
from generator.review.diff.summary.folding import folded
from generator.review.diff.summary.frame import frame_headlines, opening
from generator.review.diff.summary.inputs import confidentiality_headlines, unit_headlines
from generator.review.diff.summary.keys import key_headlines
from generator.review.diff.summary.methods import method_headlines, uncertainty_headlines
from generator.review.diff.summary.new_year import new_year_headlines
from generator.review.diff.summary.pair import Pair
from generator.review.diff.summary.prose import note_headlines, setting_headlines
from generator.review.diff.summary.renames import rename_headlines, renames_of
from generator.review.diff.summary.statements import shifts_of
from generator.review.diff.summary.templates import claim_headlines, page_headlines, template_headlines, writings_of


def summary_of_facts(old: Edition, new: Edition, category: str = "") -> Summary:
    old_writings, new_writings = writings_of(old), writings_of(new)
    pair = Pair(old, new, {**new_writings.plans, **old_writings.plans}, category)
    renames = renames_of(pair)
    renamed = {source.source_key for rename in renames for source in rename}
    causes = [cause for cause in CauseFinder(pair, renamed).causes() if pair.wants(*cause.categories)]
    told = {code for cause in causes for code in cause.categories}
    moved = {code for cause in causes if cause.topic == Topic.MOVED for code in cause.categories}
    headlines = [
        *frame_headlines(pair),
        *folded(pair, causes, shifts_of(pair)),
        *new_year_headlines(pair),
        *key_headlines(pair, causes),
        *method_headlines(pair),
        *confidentiality_headlines(pair),
        *unit_headlines(pair),
        *rename_headlines(pair, renames),
        *uncertainty_headlines(pair),
        *claim_headlines(pair, old_writings, new_writings),
        *template_headlines(pair, old_writings, new_writings),
        *page_headlines(pair, old_writings, new_writings, told),
        *event_headlines(pair),
        *note_headlines(pair, moved),
    ]
    if pair.wants(TOTAL):
        headlines += [*commitment_headlines(pair), *projection_headlines(pair), *setting_headlines(pair)]
    return Summary(opening=opening(pair), headlines=ranked(headlines))
