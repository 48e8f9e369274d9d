"""The macros of each wording file. A built-in file is run once for all stages."""

from typing import Any

from jinja2 import Environment, Template
from jinja2.environment import TemplateModule

from generator.render.templates import BUILT_IN, SUFFIX


class MacroFiles:
    """A report's own file may read the data outside its macros, so it is run anew for each who asks."""

    def __init__(self, environment: Environment) -> None:
        self._environment = environment
        self._built_in: dict[Template, dict[str, Any]] = {}

    def macros_of(self, name: str) -> dict[str, Any]:
        template = self._environment.get_template(name + SUFFIX)
        if not (template.filename or "").startswith(BUILT_IN):
            return _public(template.make_module())
        if template not in self._built_in:
            # It is run without `report` or any other name, so it can hold nothing of one stage.
            context = template.new_context({}, shared=True)
            self._built_in[template] = _public(TemplateModule(template, context))
            # Its macros see those of whichever stage calls them.
            context.parent = self._environment.globals
        return self._built_in[template]


def _public(module: TemplateModule) -> dict[str, Any]:
    return {name: macro for name, macro in vars(module).items() if not name.startswith("_")}
