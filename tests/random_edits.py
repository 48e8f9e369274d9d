"""Seeded edits of every kind to a report folder, as a team makes them between two builds."""

import csv
import random
import re
import shutil

from support import write

CHAPTER = """{lines}{{% extends "chapter.md.j2" %}}
{{% block description %}}
{{% include "_shared.md.j2" %}} {{% import "_macros.md.j2" as own %}}{{{{ own.total() }}}}{{{{ cite("work") }}}}
{{{{ claim("It is large.", report.total("NOx").latest > {size}) }}}} {{{{ report.category("{other}").link }}}}
{ending}
{{% endblock %}}
"""
# Both read the data where no page is being written, and so only once unless they are made anew.
MACROS = '{{% set latest = report.total("NOx").latest %}}{{% macro total() %}}{word} {{{{ latest }}}}{{% endmacro %}}'
WORDING = """{{% set latest = report.category("{other}").emission("NOx").latest %}}
{{% macro category_name(code, name) %}}{{{{ name }}}} {word} {{{{ latest }}}}{{% endmacro %}}
"""
WORDS = ("alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta")


class Editor:
    """Each name in `KINDS` is a method that makes one edit."""

    KINDS = (
        "newest_cell",
        "cell",
        "key",
        "earlier_cell",
        "row_gone",
        "rows_moved",
        "secret",
        "row_reference",
        "note",
        "event",
        "reference",
        "setting",
        "chapter_template",
        "included_template",
        "imported_macros",
        "own_wording",
        "own_layout",
        "template_gone",
        "earlier_submission_gone",
    )

    def __init__(self, root, seed):
        self.root = root
        self.random = random.Random(seed)
        self._settings = (root / "data/report.toml").read_text()
        references = root / "data/references.toml"
        self._references = references.read_text() if references.exists() else ""
        self.reference()
        self.included_template()
        self.imported_macros()

    def _word(self):
        return f"{self.random.choice(WORDS)} {self.random.choice(WORDS)}"

    def _submissions(self):
        return sorted(self.root.glob("data/[0-9]*"))

    def _tables(self, submission):
        tables = sorted(self._submissions()[submission].rglob("*.csv"))
        return [path for path in tables if path.stem in ("activity", "factors", "parameters", "emissions")]

    def _edit_table(self, edit, submission=-1):
        path = self.random.choice(self._tables(submission))
        head, *rows = csv.reader(path.read_text().splitlines())
        edit(head, [row for row in rows if row], rows)
        with path.open("w", newline="") as file:
            csv.writer(file).writerows([head, *rows])

    def _category(self):
        codes = set()
        for path in self._tables(-1):
            codes.update(row.get("category") for row in csv.DictReader(path.read_text().splitlines()))
        return self.random.choice(sorted(code for code in codes if code and code != "*"))

    def _change_cell(self, change, *, newest=False, submission=-1):
        def edit(head, rows, _):
            columns = [column for column, name in enumerate(head) if name.isdigit() or name == "value"]
            if columns and rows:
                row, column = self.random.choice(rows), columns[-1] if newest else self.random.choice(columns)
                row[column] = change(row[column])

        self._edit_table(edit, submission)

    def _other_number(self, cell):
        number = float(cell) if re.fullmatch(r"-?[\d.]+(e-?\d+)?", cell) else 1.0
        return f"{number * self.random.choice([0, 0.2, 1.01, 1.3, 40]):.6g}"

    def newest_cell(self):
        self._change_cell(self._other_number, newest=True)

    def cell(self):
        self._change_cell(self._other_number)

    def key(self):
        self._change_cell(lambda _: self.random.choice(["NE", "NO", "IE", "C", ""]))

    def earlier_cell(self):
        self._change_cell(self._other_number, submission=-min(2, len(self._submissions())))

    def row_gone(self):
        self._edit_table(lambda head, rows, kept: len(rows) > 1 and kept.remove(self.random.choice(rows)))

    def rows_moved(self):
        self._edit_table(lambda head, rows, kept: self.random.shuffle(kept))

    def _fill_column(self, name, text):
        def edit(head, rows, _):
            if name not in head:
                for row in (head, *rows):
                    row.insert(0, name if row is head else "")
            self.random.choice(rows)[head.index(name)] = text

        self._edit_table(edit)

    def secret(self):
        self._fill_column("confidential", "yes")

    def row_reference(self):
        self._fill_column("reference", self.random.choice(["work", f"Survey of {self._word()} (2020)"]))

    def note(self):
        name = self.random.choice(["note", "title", "recalculation", "improvements", "not_estimated", "methodology"])
        notes = f'[category."{self._category()}"]\n{name} = "Words on {self._word()}."'
        write(self._submissions()[-1], {"said/notes.toml": notes})

    def event(self):
        years = re.findall(r"\b\d{4}\b", self._tables(-1)[0].read_text().splitlines()[0]) or ["2020"]
        notes = f'[[event]]\nyear = {self.random.choice(years)}\nname = "the {self._word()} crisis"\n'
        notes += f'categories = ["{self._category()}", "{self._category()}"]'
        write(self._submissions()[-1], {"happened/notes.toml": notes})

    def reference(self):
        entry = f'[work]\nauthors = "Office of {self._word()}"\ntitle = "A work"\n'
        write(self.root, {"data/references.toml": f"{self._references}\n{entry}"})

    def setting(self):
        line = self.random.choice(["charts = false", 'numbers = { decimal = ",", thousands = "." }', 'language = "de"'])
        if line.split()[0] not in self._settings:
            write(self.root, {"data/report.toml": f"{line}\n{self._settings}"})

    def chapter_template(self):
        text = CHAPTER.format(
            lines="\n" * self.random.randrange(4),
            size=self.random.choice([0, 10**9]),
            other=self._category(),
            ending=self.random.choice(["", '{{ todo("Say more.") }}', '[Quality]({{ report.url("quality") }})']),
        )
        name = re.sub(r"[ .]", "", self._category())
        write(self.root, {f"templates/categories/{name}.md.j2": text.encode()})

    def included_template(self):
        write(self.root, {"templates/_shared.md.j2": f"Shared {self._word()}."})

    def imported_macros(self):
        write(self.root, {"templates/_macros.md.j2": MACROS.format(word=self._word())})

    def own_wording(self):
        write(self.root, {"templates/wording.md.j2": WORDING.format(word=self._word(), other=self._category())})

    def own_layout(self):
        layout = f'{{% extends "builtin/chapter.md.j2" %}}{{% block faq %}}Ask {self._word()}.{{% endblock %}}'
        quality = self.random.choice(["We check.", '{{ todo("Describe the checks.") }}'])
        write(self.root, {"templates/chapter.md.j2": layout, "templates/pages/quality.md.j2": quality})

    def template_gone(self):
        templates = sorted(self.root.glob("templates/**/[!_]*.j2"))
        if templates:
            self.random.choice(templates).unlink()

    def earlier_submission_gone(self):
        if len(self._submissions()) > 1:
            shutil.rmtree(self._submissions()[-2])
