"""Typed years that cannot go stale, since their sentence takes its figure from that very year.

In "In 2022, emissions were {{ series[2022] }}", it is the latest year that would make the sentence false.
"""

import re
from collections.abc import Iterator

from jinja2 import nodes

# After a full stop, and before an empty line, a heading, a row of a table or an item of a list.
_SENTENCE_END = re.compile(r"(?<=[.!?])(?=\s+[^\sa-z\d])|(?<=[.!?])(?=\s+\Z)|(?=\n[ \t]*(?:\n|[#|]|[-*] ))")
_FOUR_DIGITS = re.compile(r"\b\d{4}\b")


def without_pinned_years(tree: nodes.Template) -> dict[int, str]:
    """Each text of the template by its id, with blanks in place of such years."""
    texts: dict[int, str] = {}
    for output in tree.find_all(nodes.Output):
        # Each piece of text, with the years that its sentence asks the data for.
        pieces: list[tuple[nodes.TemplateData, str, set[int]]] = []
        pinned: set[int] = set()
        for node in output.nodes:
            if not isinstance(node, nodes.TemplateData):
                pinned.update(_years_asked_for(node))
                continue
            for number, text in enumerate(_SENTENCE_END.split(node.data)):
                if number:
                    pinned = set()
                pieces.append((node, text, pinned))
        for data, text, years in pieces:
            texts[id(data)] = texts.get(id(data), "") + _blanked(text, years)
    return texts


def _years_asked_for(expression: nodes.Node) -> Iterator[int]:
    """As in `series[2022]` and `series.change(2019, 2022)`."""
    for node in (expression, *expression.find_all((nodes.Getitem, nodes.Call))):
        arguments: list[nodes.Expr] = []
        if isinstance(node, nodes.Getitem):
            arguments = [node.arg]
        elif isinstance(node, nodes.Call) and isinstance(node.node, nodes.Getattr) and node.node.attr == "change":
            arguments = [*node.args, *(keyword.value for keyword in node.kwargs)]
        for argument in arguments:
            if isinstance(argument, nodes.Const) and isinstance(argument.value, int):
                yield argument.value


def _blanked(text: str, years: set[int]) -> str:
    return _FOUR_DIGITS.sub(lambda digits: " " if int(digits[0]) in years else digits[0], text)
