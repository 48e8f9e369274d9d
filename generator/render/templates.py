"""The report's own templates: finding them, and loading them ahead of the built-in layouts."""

from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path

from jinja2 import BaseLoader, Environment, TemplateNotFound

from generator.model.categories import Nomenclature
from generator.model.errors import Place, Problems, did_you_mean, refusal
from generator.model.series import slug
from generator.read.data_files import files_below
from generator.read.folder import stamp_of
from generator.read.litter import is_litter
from generator.read.text import read_text
from generator.render.asked import Asked, asked_by

LAYOUTS = Path(__file__).parent / "layouts"
SUFFIX = ".md.j2"
BUILT_IN = "builtin/"
# Among the layouts, the folder of the templates that a new report begins with.
STARTERS = "starters"


class TemplateFiles:
    """The names of the templates under templates/, by what they are for."""

    def __init__(self, root: Path, nomenclature: Nomenclature, authors_pages: Collection[str]) -> None:
        self._folder = folder = root / "templates"
        self.names: list[str] = []
        if folder.is_dir():
            for path in files_below(folder):
                if not is_litter(path.relative_to(folder)):
                    self.names.append(path.relative_to(folder).as_posix())
        # Those that may call `todo`.
        self.with_prompts = _with_prompts(folder)
        self.categories: dict[str, str] = {}
        self.parts: dict[str, str] = {}
        self.pages: dict[str, str] = {}
        by_folder = {"categories": self.categories, "parts": self.parts, "pages": self.pages}
        known_pages = [*authors_pages, *(path.name.removesuffix(SUFFIX) for path in (LAYOUTS / "pages").iterdir())]
        problems = Problems()
        for name in self.names:
            kind, stem = name.split("/")[0], name.split("/")[-1].removesuffix(SUFFIX)
            if kind not in by_folder:
                continue
            with problems.at(Place(f"templates/{name}")):
                _require_template(folder, name)
                if kind == "pages" and stem not in known_pages:
                    remedy = f"{did_you_mean(stem, known_pages)}The pages are: {', '.join(sorted(known_pages))}."
                    raise refusal(f"the report has no page '{stem}'", remedy)
                subject = nomenclature.parse(stem).code if kind == "categories" else slug(stem)
                other = by_folder[kind].setdefault(subject, name)
                if other != name:
                    raise refusal(f"templates/{other} is a template for the same subject", "Keep one of them.")
        problems.raise_any()

    def asked_by(self, own: str | None, beside: tuple[str, ...]) -> Asked:
        """Pages ask here and read no file themselves, so that a kept page knows what it rests on."""
        return asked_by(self._folder, own, beside)


def _with_prompts(folder: Path) -> set[str]:
    """Also among those that are set aside with a leading underscore, since a template can include any."""
    names = set()
    for path in folder.rglob("*.j2"):
        # One that cannot be read is an error only where it is needed. Windows may have saved one as UTF-16.
        with suppress(OSError):
            if path.is_file() and b"todo" in path.read_bytes().replace(b"\0", b""):
                names.add(path.relative_to(folder).as_posix())
    return names


def _require_template(folder: Path, name: str) -> None:
    if not name.endswith(SUFFIX):
        raise refusal("this file would be ignored", f"End its name with {SUFFIX}, or begin it with _.")
    if not read_text(folder / name, f"templates/{name}").strip():
        raise refusal("the template is empty, and so would its page be", "Write it, or delete the file.")


class ReportLoader(BaseLoader):
    """A file in templates/ replaces the layout of the same name, which stays within reach as builtin/NAME."""

    def __init__(self, root: Path) -> None:
        self._folder = root / "templates"
        self._texts: dict[str, tuple[str, str] | None] = {}

    def text_of(self, template: str) -> tuple[str, str] | None:
        """With the name of its file, as it was when this loader was first asked. None if there is no such template."""
        if template not in self._texts:
            try:
                text, shown, _ = self._source(template)
                self._texts[template] = text, shown
            except TemplateNotFound:
                self._texts[template] = None
        return self._texts[template]

    def get_source(self, environment: Environment, template: str) -> tuple[str, str, Callable[[], bool]]:
        return self._source(template)

    def _source(self, template: str) -> tuple[str, str, Callable[[], bool]]:
        own = self._folder / template
        stamp = stamp_of(own)
        name = template.removeprefix(BUILT_IN)
        if not template.startswith(BUILT_IN) and _is_a_file_in(self._folder, own):
            path, shown = own, f"templates/{template}"
        elif _is_a_file_in(LAYOUTS, LAYOUTS / name):
            path, shown = LAYOUTS / name, BUILT_IN + name
        else:
            raise TemplateNotFound(template)
        return read_text(path, shown), shown, lambda: stamp_of(own) == stamp


def _is_a_file_in(folder: Path, path: Path) -> bool:
    return path.resolve().is_relative_to(folder.resolve()) and path.is_file()
