"""The headings that reports have in common, in their usual wordings."""

import re
import unicodedata
from enum import StrEnum


class Topic(StrEnum):
    """A section of a category's chapter."""

    DESCRIPTION = "description"
    METHOD = "method"
    ACTIVITY = "activity"
    FACTORS = "factors"
    EMISSIONS = "emissions"
    TRENDS = "trends"
    COMPLETENESS = "completeness"
    RECALCULATIONS = "recalculations"
    UNCERTAINTY = "uncertainty"
    QUALITY = "quality"
    IMPROVEMENTS = "improvements"
    IMPROVEMENTS_MADE = "improvements made"
    REVIEWS = "reviews"
    FAQ = "faq"


DATED_TOPICS = (Topic.RECALCULATIONS, Topic.IMPROVEMENTS_MADE, Topic.REVIEWS)


def folded(text: str) -> str:
    """Small words without signs, parted by single spaces."""
    plain = unicodedata.normalize("NFKC", text).casefold().replace("&", " and ")
    return " ".join(re.findall(r"[^\W_]+", plain))


# What a topic's heading may begin and end with, and mean the same.
_OPENING = r"(?:(?:the|source|category|sector|sectoral|specific|short|brief|general|applied|choice of|overview of) )*"
_CLOSING = r"(?: (?:used|applied|of the (?:whole |source )?(?:category|sector)|(?:for|in) this (?:category|sector)))?"
_QUALITY = (
    r"(?:qa|qc|quality (?:assurance|control|management)|verification)"
    r"(?: (?:and|qa|qc|quality|assurance|control|verification|activities|procedures|plan|methods|system|checks))*"
)
SINCE = (
    r"(?:(?:in|for|with|of|to|since|from|compared (?:to|with)|against) (?:the )?"
    r"(?:(?:this|last|previous|current|present|latest|\d{4})(?: year s)? (?:submission|report|inventory|iir)"
    r"|submission \d{4}|(?:last|this) year))"
)
_MADE = r"(?:made|implemented|completed|achieved|carried out|realised)"
_CONSISTENCY = r"(?: and time series consistency)?"

_TOPICS = {
    Topic.DESCRIPTION: r"description|overview|(?:source|category) description|introduction|scope",
    Topic.METHOD: r"methods?|methodolog(?:y|ies)|methodological (?:issues|approach|aspects|description)|approach"
    r"|(?:calculation|estimation) (?:methods?|methodology)|method of calculation|emissions? calculations?"
    r"|method(?:s|ology)? and data(?: sources)?|activity data and emission factors|emission factors and activity data",
    Topic.ACTIVITY: r"activity(?: data| rates?| statistics)?(?: ad)?|ad",
    Topic.FACTORS: r"(?:implied )?emissions? factors?(?: efs?)?|efs?",
    Topic.EMISSIONS: r"emissions|emission (?:estimates|data|results)|results",
    Topic.TRENDS: r"(?:discussion of |explanation of )?(?:key )?(?:emissions? )?trends?(?: discussion"
    r"| (?:in|of) emissions)?"
    r"|emissions and trends|trend (?:analysis|description)",
    Topic.COMPLETENESS: r"completeness|(?:assessment|evaluation) of completeness|(?:use of )?notation keys",
    Topic.RECALCULATIONS: rf"re ?calculations?(?: and improvements)?(?: {SINCE}| \d{{4}})?"
    r"|recalculations (?:if applicable )?including changes .*|(?:explanations?|reasons?) "
    r"(?:and justifications? )?(?:of|for) recalculations"
    rf"|(?:changes|revisions|updates|corrections|differences|comparison) {SINCE}|revisions?|what s new",
    Topic.UNCERTAINTY: rf"uncertaint(?:y|ies)(?: (?:analysis|assessment|estimates?|evaluation))?{_CONSISTENCY}"
    r"|time series consistency",
    Topic.QUALITY: rf"(?:uncertaint(?:y|ies) and )?{_QUALITY}",
    Topic.IMPROVEMENTS: r"(?:planned |future |further |envisaged )?improvements?(?: planned| plans?)?"
    r"|planned improvements (?:if applicable )?including .*|improvements planned for .*",
    Topic.IMPROVEMENTS_MADE: rf"improvements (?:{_MADE}(?: {SINCE})?|{SINCE})|(?:{_MADE}|recent) improvements",
    Topic.REVIEWS: r"(?:responses? to (?:the )?)?reviews? (?:recommendations|findings)"
    r"|recommendations (?:of|from) reviews",
    Topic.FAQ: r"faqs?|frequently asked questions(?: faqs?)?",
}

# Headings that only gather others.
APPENDICES = "appendices"
RECALCULATIONS_AND_IMPROVEMENTS = "recalculations-and-improvements"

_PAGES = {
    "summary": r"(?:executive )?summary",
    "introduction": r"(?:general )?introduction|(?:national )?(?:inventory )?background(?: information)?(?: on .*)?",
    "institutional-arrangements": r"(?:description of (?:the )?)?(?:institutional|national inventory) (?:and legal )?"
    r"(?:arrangements?|framework|system)(?: for .*)?|national system",
    "inventory-preparation": r"(?:(?:brief )?description of )?(?:the )?"
    r"(?:process of )?inventory preparation(?: process)?"
    r"|preparation (?:process|of the inventory)",
    "methods": r"(?:(?:brief )?(?:general )?description of )?method(?:s|ology|ologies)(?: and data sources(?: used)?)?",
    "key-categories": r"(?:(?:brief )?description of )?key (?:source )?(?:categor(?:y|ies)|sources?)"
    r"(?: analysis)?(?: kca)?",
    "quality": rf"(?:information on (?:the )?)?{_QUALITY}",
    "general-uncertainty": r"(?:general )?(?:(?:assessment|evaluation) of )?uncertaint(?:y|ies)"
    r"(?: (?:analysis|assessment|evaluation))?",
    "general-completeness": r"(?:general )?(?:(?:assessment|evaluation) of )?completeness(?: assessment)?",
    "trends": r"(?:(?:explanation|analysis) of )?(?:key |national )?(?:emissions? )?trends?"
    r"(?: (?:in|of) (?:total |national )?emissions| by pollutant)?",
    RECALCULATIONS_AND_IMPROVEMENTS: r"recalculations and (?:planned )?improvements",
    "recalculations": _TOPICS[Topic.RECALCULATIONS],
    "improvements": rf"{_TOPICS[Topic.IMPROVEMENTS]}|improvements and review recommendations"
    rf"|{_TOPICS[Topic.IMPROVEMENTS_MADE]}|{_TOPICS[Topic.REVIEWS]}",
    "projections": r"(?:emissions? )?projections?|measures methods and assumptions",
    "projection-results": r"projected emissions",
    "gridded-data": r"(?:reporting of )?(?:(?:gridded|spatial) (?:data|emissions)(?: and (?:"
    r"(?:large )?point sources|lps))?"
    r"|(?:large )?point sources(?: lps)?|lps)",
    "compliance": r"compliance(?: with .*(?:commitments|ceilings)| and adjustments)?|"
    r"(?:emission )?reduction commitments",
    "adjustments": r"(?:inventory )?adjustments?(?: and (?:other )?(?:flexibilities|emission ceiling exceedances?))?"
    r"|flexibilities",
    APPENDICES: r"(?:iir )?(?:appendices|annexes)",
    "key-category-analysis": r"full key category analysis",
    "condensables": r"condensables?(?: particulate matter| component.*)?|reporting of pm(?: emissions)?"
    r"|.*(?:inclusion|exclusion) of the condensable .*",
    "notation-keys": r"(?:use of )?notation keys",
    "authors": r"(?:list of )?authors",
}

REFERENCE_LIST = "The report prints the reference list by itself. Add any work that it lacks to data/references.toml."
_ABBREVIATIONS = "The report lists its abbreviations by itself. Add your own under [abbreviations] in data/report.toml."
# What is not adopted, by the reason.
_MADE_BY_LAYOUT = {
    "The report prints the contents by itself.": r"(?:table of )?contents?|index",
    "The report numbers its tables and figures anew.": r"(?:list|index|table) of (?:tables|figures)"
    r"(?: and (?:tables|figures))?",
    REFERENCE_LIST: r"(?:list of )?references|bibliography|literature(?: cited)?|works cited|footnotes",
    _ABBREVIATIONS: r"(?:list of )?(?:abbreviations|acronyms)(?: and (?:abbreviations|acronyms|units))?",
}

# Sub-headings under which a figure is still that of the whole subject.
_NOT_NARROWING = re.compile(
    r"(?:general|specific|further|additional|background) (?:information|procedure|remarks|notes?)|general|summary"
    r"|background|main drivers|drivers|emissions by sector|categories|key categor(?:y|ies)(?: analysis)?|data sources"
    r"|(?:main|(?:un)?regulated|other|air) pollutants(?: .*)?|particulate matter(?: .*)?|(?:priority )?heavy metals"
    r"|persistent organic pollutants(?: pops)?|pops"
)

_TOPIC_PATTERNS = {topic: re.compile(rf"{_OPENING}(?:{words}){_CLOSING}") for topic, words in _TOPICS.items()}


def topic_of(text: str) -> Topic | None:
    words = folded(text)
    for topic, pattern in _TOPIC_PATTERNS.items():
        if pattern.fullmatch(words):
            return topic
    return None


def page_of(text: str) -> str:
    return _first_that_fits(_PAGES, text)


def made_by_layout(text: str) -> str:
    return _first_that_fits(_MADE_BY_LAYOUT, text)


def keeps_the_subject(text: str) -> bool:
    return _NOT_NARROWING.fullmatch(folded(text)) is not None


def _first_that_fits(patterns: dict[str, str], text: str) -> str:
    words = folded(text)
    for name, pattern in patterns.items():
        if re.fullmatch(pattern, words):
            return name
    return ""
