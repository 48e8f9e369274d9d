"""What one page cites: keys of the reference list, and references in the team's own words."""

import re
from collections.abc import Collection, Iterable

from generator.model.errors import did_you_mean, refusal
from generator.render.views.citations import Citation

_MARK = re.compile(r"\[\^(?<!\\\[\^)([\w-]+)\]")
# A note whose further lines are not indented has no certain end, and is passed over like a listing.
_LISTING_OR_NOTE = re.compile(
    r"^(?P<fence>```+|~~~+)(?s:.*?)^(?P=fence)"
    r"|^\[\^(?P<name>[\w-]+)\]:.*(?:\n+(?: {4}|\t).*)*(?=\n\[\^[\w-]+\]:|\n\n(?!\n*(?: {4}|\t))|\n*\Z)",
    re.MULTILINE,
)


def in_order_of_use(text: str) -> str:
    """Markdown numbers footnotes as they are defined, and the page's own are defined before its citations."""
    if "[^" not in text:
        return text
    notes: list[tuple[str, str]] = []

    def take(match: re.Match[str]) -> str:
        if match["fence"]:
            return match[0]
        notes.append((match["name"], match[0]))
        return ""

    rest = _LISTING_OR_NOTE.sub(take, text)
    used = list(dict.fromkeys(_MARK.findall(rest)))
    ordered = sorted(notes, key=lambda note: used.index(note[0]) if note[0] in used else len(used))
    if ordered == notes:
        return text
    return "\n\n".join([rest, *(note for _, note in ordered)])


class Footnotes:
    def __init__(self, known: Collection[str], path: str) -> None:
        self._known = known
        self._path = path
        # By the name of their footnote.
        self.texts: dict[str, Citation] = {}
        # For the list of references.
        self.credited: list[str] = []

    def name_for(self, reference: str) -> str:
        if isinstance(reference, Citation):
            self.texts[reference.footnote] = reference
            return reference.footnote
        key = reference.lower()
        if key not in self._known:
            remedy = f"{did_you_mean(key, self._known)}Add [{key}] to data/references.toml."
            raise refusal(f"unknown citation '{key}'", remedy)
        return key

    def credit(self, citations: Iterable[Citation]) -> None:
        for citation in citations:
            if citation.work not in self.credited:
                self.credited.append(str(citation.work))

    def used_in(self, text: str) -> list[str]:
        """The footnotes that the page uses and does not define itself."""
        defined = set(re.findall(r"\n\[\^([^\]]+)\]:", f"\n{text}"))
        used = dict.fromkeys(_MARK.findall(text))
        names = [name for name in used if name not in defined]
        for name in names:
            if name not in self._known and name not in self.texts:
                raise refusal(
                    f"unknown citation '[^{name}]' on the page {self._path}",
                    'Write {{ cite("key") }} with a key from data/references.toml.',
                )
        return names
