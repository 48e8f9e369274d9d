"""Makes Material's search work without a web server. Its own `offline` plugin would call an outside host for that."""

import json
from importlib import resources
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files, InclusionLevel

_SCRIPT = "assets/iir-search.js"
# The stemmers of these languages need a script that finds the words first.
_SEGMENTERS = {"ja": "tinyseg.js", "hi": "wordcut.js", "th": "wordcut.js"}


def add_search_script(files: Files, config: MkDocsConfig) -> None:
    """As a polyfill, because it has to run before the theme's script."""
    search = config.plugins.get("material/search")
    if search is None or not search.config["enabled"]:
        return
    script = (resources.files("generator.site") / "search.js").read_bytes()
    files.append(File.generated(config, _SCRIPT, content=script, inclusion=InclusionLevel.INCLUDED))
    polyfills = config.extra.get("polyfills") or []
    if _SCRIPT not in polyfills:
        config.extra["polyfills"] = [_SCRIPT, *polyfills]


def write_search_as_scripts(site: Path) -> None:
    """The index and the worker once more, since a page in a folder may load scripts and nothing else."""
    index = site / "search" / "search_index.json"
    scripts = site / "assets" / "javascripts"
    workers = list(scripts.glob("workers/search.*.js"))
    if not index.is_file() or not workers:
        return
    text = index.read_text(encoding="utf-8")
    index.with_suffix(".js").write_bytes(f"var __index = {text}".encode())

    # After a build that kept old files, the worker of an earlier theme may lie beside this one's.
    worker = max(workers, key=lambda path: path.stat().st_mtime)
    # The worker would fetch its languages, which follow it here.
    parts = ["self.importScripts = () => {}", worker.read_text(encoding="utf-8")]
    for name in _language_scripts(json.loads(text)["config"]["lang"]):
        path = scripts / "lunr" / name
        if path.is_file():
            parts.append(path.read_text(encoding="utf-8"))
    source = json.dumps("\n;".join(parts))
    index.with_name("search_worker.js").write_bytes(f"var __searchWorker = {source}".encode())


def _language_scripts(languages: list[str]) -> list[str]:
    """In the order in which Material's worker loads them."""
    names = ["min/lunr.stemmer.support.min.js"]
    for language in languages:
        if language in _SEGMENTERS:
            names.append(_SEGMENTERS[language])
        if language != "en":
            names.append(f"min/lunr.{language}.min.js")
    if len(languages) > 1:
        names.append("min/lunr.multi.min.js")
    return names
