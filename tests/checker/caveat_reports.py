"""Small reports for the sentences and legends that qualify a figure. No figure is real."""

from checker.handmade import NATIONAL, folder, submission


def partly_uncertain():
    """Only the power plants have an uncertainty, and two hidden categories emit another pollutant."""
    rows = [
        "category,pollutant,unit,uncertainty,confidential,1990,2022",
        "1A1a,NOx,kt,10,,100,50",
        "1A1a,SOx,kt,10,,160,60",
        "1A3c,SOx,kt,,,40,40",
        "2B1,NH3,kt,,yes,3,2",
        "2B2,NH3,kt,,yes,4,5",
    ]
    return folder({"data/2025/emissions.csv": "\n".join(rows), "data/2025/notes.toml": NATIONAL})


def merely_held():
    rows = ["category,pollutant,unit,fill,1990,2022,2023", "1A1a,NOx,kt,hold,10,8,", "1A3c,NOx,kt,,2,2,3"]
    return folder({"data/2025/emissions.csv": "\n".join(rows), "data/2025/notes.toml": NATIONAL})


def ended_and_rekeyed():
    """The railways have ended, and keys change in a category with a chapter and in one without."""
    same = ["1A1a,,,NOx,kt,100,100,10", "1A1b,,,NOx,kt,10,50,100", "1A3c,,,NOx,kt,1,20,NO"]
    before = [*same, "1B2c,,,NOx,kt,NA,NA,NA", "2A1,,,NOx,kt,NA,1,1"]
    after = [*same, "1B2c,,,NOx,kt,NA,NE,NE", "2A1,,,NOx,kt,NO,1,1"]
    years = "1990,2005,2022"
    return folder(
        submission(2024, years, NATIONAL, emissions=before), submission(2025, years, NATIONAL, emissions=after)
    )


CAVEAT_FOLDERS = (partly_uncertain, merely_held, ended_and_rekeyed)
