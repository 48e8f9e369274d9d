"""The pollutants that a text names, and the substances that only look like one."""

import re
from collections.abc import Iterator

from generator.edit.adopt.series.wanted import Mention, What

_PLAIN = str.maketrans("₀₁₂₃₄₅₆₇₈₉ₓ\u00a0\u202f[]–", "0123456789x  ()-")
# Symbols are told by their case, and names are not.
_SPELLINGS = {
    "NOx": r"NO ?[xX](?: \(as NO2\)| as NO2)?|Nox|NO2|(?i:nitrogen (?:di)?oxides?|oxides of nitrogen)",
    "NMVOC": r"NMVOCs?|(?i:non[- ]?methane volatile organic compounds?|non[- ]?methane VOCs?)",
    "SOx": r"SO ?[xX](?: \(as SO2\)| as SO2)?|SO2|(?i:sul(?:ph|f)ur (?:di)?oxides?)",
    "NH3": r"NH3|(?i:ammonia)",
    "PM2.5": r"PM ?2[.,]5",
    "PM10": r"PM ?10",
    "TSP": r"TSP|(?i:total suspended (?:particles|particulates|particulate matter))",
    "BC": r"BC|(?i:black carbon)",
    "CO": r"CO(?! 2\b)|(?i:carbon monoxide)",
    "Pb": r"Pb|(?i:lead)",
    "Cd": r"Cd|(?i:cadmium)",
    "Hg": r"Hg|(?i:mercury)",
    "As": r"As|(?i:arsenic)",
    "Cr": r"Cr|(?i:chromium)",
    "Cu": r"Cu|(?i:copper)",
    "Ni": r"Ni|(?i:nickel)",
    "Se": r"Se|(?i:selenium)",
    "Zn": r"Zn|(?i:zinc)",
    "PCDD/F": r"PCDD ?/ ?(?:PCD)?Fs?|(?i:dioxins?(?: and furans?| ?/ ?furans?)?)",
    "B(a)P": r"B\(a\)P|BaP|(?i:benzo ?\(a\) ?pyrene)",
    "B(b)F": r"B\(b\)F|BbF|(?i:benzo ?\(b\) ?fluoranthene)",
    "B(k)F": r"B\(k\)F|BkF|(?i:benzo ?\(k\) ?fluoranthene)",
    "I(1,2,3-cd)P": r"I\(1,2,3-c,?d\)P|I[cx]d?P|(?i:indeno ?\(1,2,3-c,?d\) ?pyrene)",
    "PAH1-4": r"PAHs? ?(?:1-4|-?4)|PAHs?|(?i:polycyclic aromatic hydrocarbons?)",
    "HCB": r"HCB|(?i:hexachlorobenzene)",
    "PCBs": r"PCBs?|(?i:polychlorinated biphenyls?)",
}
_OTHERS = (
    r"(?:NH3|NO[x2]?|N2O)-N|SO[x2]-S|(?i:ammonia[- ]nitrogen)|CO ?2(?:-?eq?)?|CH4|N2O|SF6|[HP]FCs?|GHGs?|HCH|PCP"
    r"|PM ?(?:2[.,]5-10|10-2[.,]5|1[.,]0|0[.,]1|1)|Cr ?\(?VI\)?|(?:16 |EPA[- ])PAHs?|PAHs?[- ]?16|VOCs?"
    r"|(?i:carbon dioxide|methane|nitrous oxide|nitric oxide|organic carbon)"
)
_GROUPS = r"PM|HMs?|POPs?|(?i:particulate matter|particles|particulates|dust|heavy[- ]metals?|main pollutants)"
_BEFORE, _AFTER = r"(?<![A-Za-z0-9])", r"(?![A-Za-z0-9])"
_PATTERNS = [
    (what, code, re.compile(f"{_BEFORE}(?:{pattern}){_AFTER}"))
    for what, code, pattern in (
        *((What.POLLUTANT, code, pattern) for code, pattern in _SPELLINGS.items()),
        (What.FOREIGN, "", _OTHERS),
        (What.SEVERAL, "", _GROUPS),
    )
]
# The characters on either side that tell a metal from a verb or a product.
_NEARBY = 30
_METALS = ("lead", "copper", "zinc", "nickel", "ammonia")
_AS_A_PRODUCT = re.compile(r"(?i)[ -](?:produc|smelt|ore\b|plant|industr|content|free\b|batter|scrap|consum)")
_AFTER_A_NOUN = re.compile(r"(?i)\s*(?:$|[,;:.()/]|(?:emissions?|and|or|from|in|w[ae][sr]e?|is|fell|rose|EFs?)\b)")
_BEFORE_A_VERB = re.compile(r"(?i)\b(?:to|can|could|may|might|will|would|should|not|which|that|they|these|the)\s$")
_AFTER_ARSENIC = re.compile(r"(?: emissions?)?(?: factors?)?\s*(?:$|[,;:()/]|in (?:[a-zµ]?g|t|tonnes)\b)| and\b")
_MAY_FOLLOW_ARSENIC = re.compile(r" (?:emission|factor|EF|from\b|fell\b|rose\b|was\b)")


def substances_in(text: str) -> Iterator[Mention]:
    """Those that overlap are all given."""
    plain = text.translate(_PLAIN)
    for what, code, pattern in _PATTERNS:
        for match in pattern.finditer(plain):
            start, end = match.span()
            before, after = plain[max(start - _NEARBY, 0) : start], plain[end : end + _NEARBY]
            if match[0] == "As" and _opens_a_sentence(before):
                yield from _opening_as(plain, start, end)
            elif _is_a_substance(match[0], before, after):
                yield Mention(what, code or match[0], start, end)


def _is_a_substance(word: str, before: str, after: str) -> bool:
    if word.lower() in _METALS and (_AS_A_PRODUCT.match(after) or before.lower().endswith("production of ")):
        return False
    if word.lower() == "lead":
        is_named_so = after.lower().startswith((" emission", " (pb"))
        return is_named_so or (bool(_AFTER_A_NOUN.match(after)) and not _BEFORE_A_VERB.search(before))
    return True


def _opens_a_sentence(before: str) -> bool:
    return not re.search(r"[\w,/(] ?$", before)


def _opening_as(text: str, start: int, end: int) -> Iterator[Mention]:
    """'As emissions fell' may be about arsenic, so no other pollutant may be taken for granted."""
    if _AFTER_ARSENIC.match(text, end):
        yield Mention(What.POLLUTANT, "As", start, end)
    elif _MAY_FOLLOW_ARSENIC.match(text, end):
        yield Mention(What.SEVERAL, "As", start, end)
