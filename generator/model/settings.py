"""The settings of a report (data/report.toml) and its reference list (data/references.toml)."""

import re
from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from generator.model.compliance_settings import ComplianceSettings
from generator.model.keys import Key
from generator.model.section import PollutantCode as PollutantCode
from generator.model.section import Section as Section

DATA_FORMAT = 1


class NumberStyle(Section):
    decimal: Literal[".", ","] = "."
    thousands: Literal[",", ".", " ", "'", ""] = ","
    digits: int = Field(default=3, ge=1, le=12)
    percent: Literal["%", " %"] = "%"

    @model_validator(mode="after")
    def _signs_differ(self) -> Self:
        if self.decimal == self.thousands:
            raise ValueError("decimal and thousands must be different signs; set both")
        return self


class Years(Section):
    base: int = 1990
    base_by_pollutant: dict[PollutantCode, int] = {}
    reference: int = 2005
    # "recent" is every fifth year and the last `recent` years, or all years if there are at most `all_up_to`.
    tables: Literal["all", "recent"] | list[int] = "recent"
    recent: int = Field(default=5, ge=1)
    all_up_to: int = Field(default=12, ge=0)


class Reading(Section):
    # Settles only those files whose own numbers do not show their style.
    decimal: Literal[".", ","] | None = None


class Conventions(Section):
    key_order: tuple[str, ...] = ("C", "NE", "NR", "IE", "NO", "NA")
    key_of_product: Literal["activity", "factor"] = "activity"
    key_category_threshold: float = Field(default=80, gt=0, le=100)
    level_years: Literal["base and latest", "latest"] = "base and latest"
    trend_method: Literal["difference", "ipcc2006"] = "difference"
    short_percent: float = Field(default=5, ge=0, le=100)

    @model_validator(mode="after")
    def _all_keys(self) -> Self:
        if sorted(self.key_order) != sorted(Key.__members__):
            raise ValueError(f"key_order must name each of {', '.join(Key.__members__)} once")
        return self


class MonteCarlo(Section):
    draws: int = Field(default=10_000, ge=100, le=1_000_000)
    seed: int = Field(default=1, ge=0)


class Checks(Section):
    recalculation_percent: float = Field(default=10, ge=0)
    tolerance: float = Field(default=1e-5, ge=0)
    pah_sum: bool = True
    particle_order: bool = True
    tier_of_key_categories: bool = True
    # How many times a factor may lie beyond the guidebook's range; 0 turns the rule off.
    guidebook_range_times: float = Field(default=10, ge=0)
    # Those whose NE and NA are held against the guidebook's tier 1 factors.
    guidebook_key_pollutants: tuple[PollutantCode, ...] = ("NOx", "NMVOC", "SOx", "NH3", "PM2.5")

    @model_validator(mode="after")
    def _range_is_widened(self) -> Self:
        if 0 < self.guidebook_range_times < 1:
            raise ValueError("guidebook_range_times must be 1 or more, or 0 to turn the rule off")
        return self


class Documents(Section):
    """The PDF and the Word file."""

    # From the report folder.
    logo: str = ""
    # Kept as six hexadecimal digits.
    colour: str = ""
    # The team's own that are part of the report: names, folders or patterns, from the docs folder.
    pages: tuple[str, ...] = ()

    @field_validator("colour")
    @classmethod
    def _is_a_colour(cls, text: str) -> str:
        digits = text.strip().removeprefix("#").upper()
        if text and not re.fullmatch(r"[0-9A-F]{3}|[0-9A-F]{6}", digits):
            raise ValueError(f"'{text}' is no colour code; give red, green and blue as in \"#005F85\"")
        if len(digits) == 3:
            return "".join(digit * 2 for digit in digits)
        return digits


class Settings(Section):
    format: int
    country: str = ""
    country_name: str = ""
    title: str = "Informative Inventory Report"
    publisher: str = ""
    # Of the documents, as a code such as en or de-CH. The words themselves are those of the wording macros.
    language: str = Field(default="en", pattern=r"^[A-Za-z]{2,3}(-[A-Za-z0-9]{2,8})*$")
    charts: bool = True
    # Whether minor categories too get every section.
    full_chapters: bool = False
    subcategories: dict[str, str] = {}
    # The team's own, with their meanings. An empty meaning takes a built-in one off the list.
    abbreviations: dict[str, str] = {}
    numbers: NumberStyle = Field(default_factory=NumberStyle)
    years: Years = Field(default_factory=Years)
    reading: Reading = Field(default_factory=Reading)
    conventions: Conventions = Field(default_factory=Conventions)
    monte_carlo: MonteCarlo = Field(default_factory=MonteCarlo)
    documents: Documents = Field(default_factory=Documents)
    checks: Checks = Field(default_factory=Checks)
    compliance: ComplianceSettings = Field(default_factory=ComplianceSettings)


class Reference(Section):
    authors: str
    title: str
    # How the work is named under a table, if the list of authors is long.
    short: str = ""
    year: int | None = None
    publisher: str = ""
    url: str = Field(default="", pattern=r"^(https?://[^\s<>]+)?$")
