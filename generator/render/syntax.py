"""Makes Jinja safe for Markdown authors: heading ids, indentation, and text that would be dropped in silence."""

import re
from collections.abc import Iterator
from functools import lru_cache

from jinja2 import Environment, TemplateNotFound, TemplateSyntaxError, nodes
from jinja2.ext import Extension
from jinja2.lexer import Token, TokenStream

from generator.model.errors import did_you_mean, refusal

_HEADING_ID = re.compile(r"\{#([\w-]+(?: +\.[\w-]+)*) *\}")
_INDENTED_CALL = re.compile(r"^([ \t]+)\{%(?=\s*call\b)", re.MULTILINE)
_INDENTATION = re.compile(r"\n([ \t>]+)\Z")


class MarkdownSyntax(Extension):
    def preprocess(self, source: str, name: str | None, filename: str | None = None) -> str:
        # '{#' would open a comment, and Jinja would strip the indentation that puts a table into an admonition.
        return _INDENTED_CALL.sub(r"\1{%+", _HEADING_ID.sub(r"{ #\1 }", source))

    def filter_stream(self, stream: TokenStream) -> Iterator[Token]:
        """Give every line of an indented {{ ... }} the indentation of its first."""
        before, indentation = "", ""
        for token in stream:
            if token.type == "variable_end" and indentation:
                yield from _closing_with_hang(token.lineno, indentation)
            yield token
            if token.type == "variable_begin":
                match = _INDENTATION.search(before)
                indentation = match[1] if match else ""
                if indentation:
                    yield Token(token.lineno, "lparen", "(")
            if token.type == "data":
                before += token.value
            elif token.type == "block_end":
                # A tag on a line of its own takes its line end with it.
                before = "\n"
            else:
                before = ""


def _closing_with_hang(line: int, indentation: str) -> Iterator[Token]:
    """The tokens of `) | hang("  ")`."""
    yield Token(line, "rparen", ")")
    yield Token(line, "pipe", "|")
    yield Token(line, "name", "hang")
    yield Token(line, "lparen", "(")
    yield Token(line, "string", indentation)
    yield Token(line, "rparen", ")")


def check_inheritance(environment: Environment, tree: nodes.Template, name: str, filename: str) -> None:
    """In a template that extends another, Jinja ignores text outside blocks and blocks with unknown names."""
    known = _inherited_blocks(environment, tree, {filename})
    if known is None:
        return
    for node in tree.body:
        if isinstance(node, nodes.Block) and node.name not in known:
            message = (
                f"the layout has no block '{node.name}'. "
                f"{did_you_mean(node.name, known)}Its blocks are: {', '.join(known)}"
            )
            raise TemplateSyntaxError(message, node.lineno, name, filename)
        if (line := _first_output(node)) is not None:
            raise TemplateSyntaxError(
                "this text stands outside every block, so it would not be printed", line, name, filename
            )


def _first_output(node: nodes.Node) -> int | None:
    if isinstance(node, nodes.Block | nodes.Macro | nodes.AssignBlock):
        return None
    if isinstance(node, nodes.Output):
        for piece in node.nodes:
            if not isinstance(piece, nodes.TemplateData):
                return piece.lineno
            if piece.data.strip():
                return piece.lineno + piece.data[: len(piece.data) - len(piece.data.lstrip())].count("\n")
        return None
    for child in node.iter_child_nodes():
        line = _first_output(child)
        if line is not None:
            return line
    return None


def _inherited_blocks(environment: Environment, tree: nodes.Template, seen: set[str]) -> list[str] | None:
    extends = tree.find(nodes.Extends)
    if extends is None or not isinstance(extends.template, nodes.Const) or environment.loader is None:
        return None
    try:
        source, filename, _ = environment.loader.get_source(environment, extends.template.value)
    except TemplateNotFound:
        # Rendering reports this, with its line.
        return None
    if filename in seen:
        raise refusal(f"{filename} extends itself", 'To extend the built-in layout, put "builtin/" before its name.')
    parent = _parsed(environment, source, filename or "")
    inherited = _inherited_blocks(environment, parent, {*seen, filename or ""}) or []
    return list(dict.fromkeys([*inherited, *(block.name for block in parent.find_all(nodes.Block))]))


@lru_cache(maxsize=16)
def _parsed(environment: Environment, source: str, filename: str) -> nodes.Template:
    return environment.parse(source, filename, filename)
