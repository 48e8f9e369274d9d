"""The setting `language`, taken apart for programs that each want it in another form."""

from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class Language:
    """The parts of a tag such as de, de-CH or sr-Latn-RS, in their usual case."""

    code: str
    script: str = ""
    # Only a country: a wider area, as in es-419, is of no use to Typst or Word.
    region: str = ""

    @classmethod
    def parse(cls, tag: str) -> Self:
        code, *subtags = tag.split("-")
        script = region = ""
        for subtag in subtags:
            if subtag.isalpha() and len(subtag) == 4:
                script = subtag.title()
            elif subtag.isalpha() and len(subtag) == 2:
                region = subtag.upper()
        return cls(code.lower(), script, region)

    def __str__(self) -> str:
        return "-".join(filter(None, (self.code, self.script, self.region)))
