"""What an import passes over, so that nothing is lost in silence."""

_EXAMPLES = 3


class Skipped:
    """Counts each kind of thing, and names the first few."""

    def __init__(self) -> None:
        self._examples: dict[str, list[str]] = {}

    def add(self, what: str, example: object) -> None:
        self._examples.setdefault(what, []).append(str(example))

    def lines(self) -> list[str]:
        lines = []
        for what, examples in self._examples.items():
            shown = examples[:_EXAMPLES]
            if len(examples) > _EXAMPLES:
                shown.append("...")
            lines.append(f"{what} ({len(examples)}): {'; '.join(shown)}")
        return lines
