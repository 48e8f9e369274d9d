"""Prints pip constraints that hold every direct dependency at the lower bound that pyproject.toml states."""

import re
import sys
import tomllib
from pathlib import Path

pyproject = Path(__file__).parents[1] / "pyproject.toml"
project = tomllib.loads(pyproject.read_text(encoding="utf-8"))["project"]

# The other extras are for developers, who get the newest versions.
for requirement in project["dependencies"] + project["optional-dependencies"]["export"]:
    bound = re.match(r"([\w.-]+).*?>=\s*([\w.]+)", requirement)
    if bound is None:
        sys.exit(f"pyproject.toml: '{requirement}' needs a lower bound, written with >=")
    print(f"{bound[1]}=={bound[2]}")
