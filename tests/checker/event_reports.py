"""Reports with events. No figure is real."""

import random

from checker.handmade import NATIONAL, folder, submission
from checker.invented import Inventor

YEARS = ",".join(map(str, range(2004, 2014)))


def event(when, name, categories, more=""):
    return f'[[event]]\nyears = "{when}"\nname = "{name}"\ncategories = {categories}\n{more}\n'


def with_events():
    """A crisis within a law's years, a closure, a source of its own, and more names than a chart has room for."""
    notes = NATIONAL + event("2009", "the economic crisis", ["1.A"], 'text = "Orders were cancelled."')
    notes += event("2006-2011", "the ordinance on large plants", ["1A1a"], 'pollutants = ["SOx"]')
    notes += event("2012", "the closure of the kiln", ["2A1"])
    notes += event("2007", "the end of steam", ["1A3c"], 'sources = ["Coal"]')
    notes += event("2009", "the rule for engines", ["1A3c"], 'pollutants = ["NOx"]')
    emissions = [
        "1A1a,,,SOx,kt,100,100,95,90,85,68,64,60,60,60",
        "1A2a,,,SOx,kt,10,10,10,10,10,9,10,10,10,10",
        "2A1,,,SOx,kt,9,9,9,9,9,9,9,9,NO,NO",
        "2A2,,,SOx,kt,1,1,1,1,1,1,1,1,1.1,1.1",
    ]
    activity = ["1A3c,Diesel,,TJ,900,905,900,905,900,700,890,900,905,900", "1A3c,Coal,,TJ,4,4,4,2,2,2,2,2,2,2"]
    factors = ["1A3c,Diesel,NOx,kg/TJ," + ",".join(["500"] * 5 + ["490"] * 5), "1A3c,Coal,NOx,kg/TJ" + ",500" * 10]
    return folder(submission(2015, YEARS, notes, emissions=emissions, activity=activity, factors=factors))


def with_stated_flags():
    """A partial report, whose notes say what is no key category, and whose sector has an event."""
    notes = event("2009", "the economic crisis", ["1.A"])
    notes += '[category.1A1a]\nkey_category = { NOx = "L/T", SOx = "-/-" }\n'
    notes += '[category.1A2a]\nkey_category = { NOx = "-/-", SOx = "-/-" }\n'
    cells = "100,101,100,101,100,80,80,81,80,81"
    emissions = [f"{category},,,{code},kt,{cells}" for category in ("1A1a", "1A2a") for code in ("NOx", "SOx")]
    return folder(submission(2015, YEARS, notes, emissions=emissions))


def invented_with_events(seed):
    """A messy inventory, with events that were drawn without a look at it."""
    files = Inventor(seed, is_divided=bool(seed % 2)).files()
    newest = max(name.split("/")[1] for name in files if name.count("/") > 1)
    chance, notes = random.Random(seed), ""
    for name in "abcdefghijkl":
        first = chance.randrange(1991, int(newest) - 1)
        when = f"{first}-{first + chance.choice([0, 0, 1, 5, 15])}"
        more = chance.choice(["", 'direction = "up"', 'direction = "down"', 'direction = "both"'])
        notes += event(when, f"the cause {name}", chance.sample(["1", "1.A", "2", "3", "5", "total"], 2), more)
    return files | {f"data/{newest}/events/notes.toml": notes}
