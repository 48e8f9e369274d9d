"""A submission's notes.toml files, merged into one set of notes."""

from collections.abc import Sequence
from typing import Any

from generator.model.categories import Nomenclature
from generator.model.errors import Place, Problems
from generator.model.notes import Acceptance, Facts, Notes, NotesFile
from generator.model.series import slug
from generator.read.toml_file import TomlFile


def merge_notes(files: Sequence[TomlFile], nomenclature: Nomenclature, problems: Problems) -> Notes:
    coverage = last_year = None
    entries: dict[str, dict[str, dict[str, Any]]] = {"category": {}, "part": {}}
    places: dict[tuple[str, str], Place] = {}
    accepted: list[tuple[Acceptance, Place]] = []
    for file in files:
        with problems.at():
            notes = file.validated(NotesFile)
            coverage, last_year = notes.coverage or coverage, notes.last_year or last_year
            for table, described in (("category", notes.category), ("part", notes.part)):
                for written, facts in described.items():
                    with problems.at(file.place(table, written)):
                        name = nomenclature.parse(written).code if table == "category" else slug(written)
                        places.setdefault((name, ""), file.place(table, written))
                        merged = entries[table].setdefault(name, {})
                        for entry in sorted(facts.model_fields_set):
                            place = file.place(table, written, entry)
                            if merged.get(entry) and getattr(facts, entry) and entry != "note":
                                cause = f"'{entry}' of {written} is given twice: it is also in {places[name, entry]}"
                                problems.add(cause, "Remove one of them.", place)
                            elif merged.get(entry) and entry == "note":
                                merged[entry] += f"\n\n{facts.note}"
                            elif not merged.get(entry):
                                merged[entry], places[name, entry] = getattr(facts, entry), place
            for index, acceptance in enumerate(notes.accept):
                with problems.at(place := file.place("accept", index)):
                    code = nomenclature.parse(acceptance.category).code if acceptance.category else ""
                    accepted.append((acceptance.model_copy(update={"category": code}), place))
    categories, parts = ({name: Facts(**given) for name, given in table.items()} for table in entries.values())
    return Notes(coverage, last_year, categories, parts, tuple(accepted), places)
