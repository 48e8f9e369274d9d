"""The built-in layouts as the last build compiled them."""

import marshal
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from generator.render.environment import COMPILED_LAYOUTS
from generator.site.sealed import SealedFile


@contextmanager
def compiled_layouts(root: Path) -> Iterator[None]:
    file = SealedFile[tuple[str, str], bytes](root, "layouts")
    kept = file.read()
    for key, code in kept.items():
        COMPILED_LAYOUTS.code.setdefault(key, marshal.loads(code))
    yield
    if COMPILED_LAYOUTS.code.keys() != kept.keys():
        file.write({key: marshal.dumps(code) for key, code in COMPILED_LAYOUTS.code.items()})
