"""The summary for a whole country, with eight planted changes."""

import shutil

from second_submission import add_second_submission
from support import iir


def test_names_the_planted_changes_and_little_else(swiss, tmp_path):
    root = add_second_submission(shutil.copytree(swiss, tmp_path / "ch"))
    done = iir(root, "diff", 2023, 2024, "--summary")
    lines = done.out.splitlines()
    assert len(lines) <= 60
    assert max(map(len, lines)) <= 120
    _, *headlines = (" ".join(piece.split()) for piece in done.out.split("\n- "))
    planted = [
        ("3.B.3 ", "withdrawn (now NE), 1980-2021; NH3", "no longer a key category for NH3"),
        ("1.A.4.b i ", "reported figures revised, 2010-2021", "+8.00%"),
        ("1.A.2.c ", "moved to 1.A.2.g viii, 1980-2021"),
        ("2.H.1 ", "now estimated (was NE), 1980-2021; NOx +0.15 kt"),
        ("2.D.3.d ", "method T2 (was T1)"),
        ("6.A ", "the trend of NH3 turns from a rise to a fall"),
        ("2.A.3 ", "NA becomes NE, HCB"),
        ("1.A.3.c ", '"Diesel engines serve on construction sites only."'),
    ]
    for category, *phrases in planted:
        (headline,) = (text for text in headlines if text.startswith(category))
        assert all(phrase in headline for phrase in phrases), headline
    assert headlines[0].startswith("3.B.3")
    assert headlines[-1].startswith("New year 2022")
    # The new year's own figures tip a few close calls.
    assert len(headlines) <= len(planted) + 4
    assert "Nothing is left out" in done.out
