"""Whether a sentence means a table, figure or section of another work."""

import re

_OTHER_WORK = r"guidebook|guidelines|annex|appendix|chapter|section|et al\b|\b(?-i:EMEP|IPCC|NIR|NID|CRF|CRT|GB|IIR)\b"
_ELSEWHERE_BEFORE = re.compile(
    rf"(?i){_OTHER_WORK}|\b\d{{4}}[a-z]?\)?[,:;]\s*$|\b(?:there|therein|its|their)\b.{{0,5}}$"
)
_ELSEWHERE_AFTER = re.compile(
    rf"(?i),?\s*\(?(?:of|in|from)\s(?!this\b|the (?:following|next|present)\b)"
    rf"|\s*[,(]\s*(?:{_OTHER_WORK})|\sthere(?:in)?\b"
)
# It backs the statement before it, and says nothing of a table further on. In 'from (EEA, 2019)' it is a noun.
_PASSING_CITATION = re.compile(
    r"(?i)(?<=\w )(?<!\bin )(?<!\bof )(?<!\bfrom )(?<!\bsee )(?<!\bto )"
    r"[(\[][^()\[\]]*[^\W\d][^()\[\]]*\b\d{4}[a-z]?\b[^()\[\]]*[)\]]"
    r"(?=.*\b(?!(?:in|at|from|of)\b)[^\W\d]{2})"
)
_NAMED_WORK = re.compile(r"(?i)guidebook|guidelines|et al\b|\b(?-i:EMEP|IPCC|NIR|NID)\b")
_PAPER = (
    r"(?<!this )(?<!our )(?<!present )(?<!this inventory )\b(?:reports?|stud(?:y|ies)|survey|paper|article|publication"
    r"|document(?:ation)?|yearbook|handbook|manual|thesis|bulletin|directive|regulation|ordinance|standard|permit)\b"
)
# 'In the firm's report, Table 1', 'The study lists them in Table 1', 'the yearbook 2020 (Table 1)'.
_IN_A_PAPER = re.compile(
    rf"(?i)^\W*(?:in|according to|as per)\s[^,;]*{_PAPER}"
    rf"|{_PAPER}(?:\s(?:of|by|on|for)\s[^,;]*?)?(?:\s\(?\d{{4}}\)?)?"
    r"(?:['’]s\s$|[\s,:(]*$|,?\s(?:whose|where)\s$|\s(?:list|give|show|present|contain|provide|state)s?\s[^,;]*$)"
)


def is_of_another_work(before: str, after: str) -> bool:
    """By the words of its sentence before and after the number."""
    before = _PASSING_CITATION.sub("", before)
    return bool(_ELSEWHERE_BEFORE.search(before) or _IN_A_PAPER.search(before) or _ELSEWHERE_AFTER.match(after))


def names_a_work(sentence: str) -> bool:
    return bool(_NAMED_WORK.search(sentence))
