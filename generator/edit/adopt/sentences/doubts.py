"""Why a figure stays as typed, in words that tell the team what to do."""


class InDoubt(Exception):
    """The words do not settle what a figure is. The message is the reason."""


LIMIT = "It is a limit, a target or a threshold, or stands beside one. Keep it typed."
PROJECTION = "It is about the future or a scenario, which the inventory's series do not hold."
SUPPOSED = "It is an assumption or a possibility, not a result."
EARLIER = "It is about an earlier submission or a recalculation, and must not follow the current data."
ABROAD = "The sentence speaks of another country or region."
PLANT = "It is about single plants or places, which the data does not have."
UNCERTAINTY = "It is an uncertainty, not a figure of a series."
AVERAGE = "It is an average, a rate or a difference of shares, not the figure of one year."
SEVERAL = "It stands for several series together, and the data has no series for that."
RANGE = "It is one end of a range."
BOUND = "It is a bound ('{}'), which a revised figure could make false. Write the figure itself to link it."
NO_UNIT = "It has no unit that the data knows."
NO_YEAR = "The sentence does not say which year it is for. Add the year to link it."
NO_PERIOD = "The sentence does not give both years of the change."
SEVERAL_YEARS = "The sentence gives several years for it."
ONLY_IT = "The subject is only '{}'. Name the pollutant and the category to link it."
UNKNOWN_WORDS = "The words '{}' may make it something other than a series of the data."
NOT_IN_DATA = "The data has no single series for '{}'."
AMBIGUOUS = "It could belong to {}."
UNMATCHED = "The lists before 'respectively' cannot be paired with the figures."
ASIDE = "It stands in a side remark, whose subject is not clear."
NO_WHOLE = "The sentence does not say what it is a share of, or whose share it is."
BARE_PERCENT = "The sentence does not say whether it is a change or a share."
TWICE = "Two figures of the sentence would be the same series and year, so one of them is something else."
UNGUARDED = (
    "It agrees with the data, but a revision could make '{}' false without notice. "
    "Link it by hand, and guard these words with a claim."
)
TIED = (
    "It agrees with the data, but '{}' in the same sentence stays typed, and a revision would set the two at odds. "
    "Link both by hand, or neither."
)
REFERRED_TO = (
    "It agrees with the data, but a revision could make '{}' in a sentence that refers back to it false without "
    "notice. Link it by hand, and guard these words with a claim."
)
BUILT_ON = (
    "It agrees with the data, but '{}' in a later sentence may rest on it and stays typed, so a revision could set "
    "the two at odds. Link it by hand, and guard that sentence with a claim."
)
UNSUPPORTED = "It agrees with the data, but the data does not bear out '{}'. Check these words."
UNSURE = "If it is {}, the data has {}. The words leave some doubt that it is, so check it."
STALE = "The typed figure agrees with submission {}."
SPLIT = "A footnote, a citation or a picture stands inside it."
EFFECT = "It may be the effect of one cause, and not the change of the whole series."
NO_SUBJECT = "The sentence does not say what it is a figure of."
ELSEWHERE = "The text before it speaks of '{}', and the sentence does not name its own subject."
NARROWED = "It stands under the heading '{}', which may be less than the whole category."
DATED = "The text holds for this submission alone, so its figures stay as they are."
UNPLACED = "Its text has no place in the report yet."

_WORDS = {
    LIMIT: """limit, limits, limit value, ceiling, ceilings, target, targets, commitment, commitments, threshold,
        thresholds, obligation, obligations, goal, must, shall, required, permitted, allowed""",
    PROJECTION: """projection, projections, projected, scenario, scenarios, forecast, expected, will,
        wem, wam, wom, outlook""",
    SUPPOSED: "would, could, might, may, assumed",
    EARLIER: """submission, submissions, recalculation, recalculations, recalculated, revised, revision, previously,
        last year's, corrected, resubmission""",
    ABROAD: "eu, europe, european, countries, member states, global, worldwide, abroad",
    PLANT: "plant, facility, installation, site, factory, company, operator, region, city, canton, province",
    UNCERTAINTY: "uncertainty, uncertainties, uncertain, confidence, ±, +/-",
    AVERAGE: "average, averaged, mean, annually, cumulative, percentage points, points",
    SEVERAL: "together, each, both, combined, remaining, rest",
    RANGE: "range, ranges, ranged, ranging, varies, varied, vary",
}
DOUBTFUL_PHRASES = {phrase.strip(): reason for reason, phrases in _WORDS.items() for phrase in phrases.split(",")}
# These hold for all that stands below a heading or a list's opening line.
LASTING = (LIMIT, PROJECTION, EARLIER, ABROAD)

# The Parties to the Air Convention.
_COUNTRIES = """AL Albania/Albanian, AM Armenia/Armenian, AT Austria/Austrian, AZ Azerbaijan, BY Belarus/Belarusian,
    BE Belgium/Belgian, BA Bosnia and Herzegovina, BG Bulgaria/Bulgarian, CA Canada/Canadian, HR Croatia/Croatian,
    CY Cyprus/Cypriot, CZ Czechia/Czech Republic/Czech, DK Denmark/Danish, EE Estonia/Estonian, FI Finland/Finnish,
    FR France/French, GE Georgia/Georgian, DE Germany/German, GR Greece/Greek, HU Hungary/Hungarian,
    IS Iceland/Icelandic, IE Ireland/Irish, IT Italy/Italian, KZ Kazakhstan, KG Kyrgyzstan, LV Latvia/Latvian,
    LI Liechtenstein, LT Lithuania/Lithuanian, LU Luxembourg, MT Malta/Maltese, MD Moldova/Moldovan, MC Monaco,
    ME Montenegro, NL Netherlands/Dutch, MK North Macedonia, NO Norway/Norwegian, PL Poland/Polish,
    PT Portugal/Portuguese, RO Romania/Romanian, RU Russia/Russian, RS Serbia/Serbian, SK Slovakia/Slovak,
    SI Slovenia/Slovenian, ES Spain/Spanish, SE Sweden/Swedish, CH Switzerland/Swiss, TR Türkiye/Turkey/Turkish,
    UA Ukraine/Ukrainian, GB United Kingdom/UK/British, US United States/USA"""


def _countries_by_name() -> dict[str, str]:
    found = {}
    for country in _COUNTRIES.split(","):
        code, _, names = country.strip().partition(" ")
        for name in names.lower().split("/"):
            found[name] = found[f"{name}'s"] = code
    return found


COUNTRIES = _countries_by_name()
