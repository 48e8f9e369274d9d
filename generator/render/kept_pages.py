"""Pages of an earlier build, each with all that it read. One is reused if every answer is still the same."""

import pickle
from dataclasses import dataclass
from typing import cast

from generator.calc.watching.stand_ins import Record
from generator.calc.watching.witness import Witness
from generator.render.engine import Engine
from generator.render.outline import PagePlan
from generator.render.page import Page
from generator.render.prompts import Prompts
from generator.render.stage import Sources, Stage

# The other pages read so much of the inventory that asking it all again takes about as long as rendering them.
KEPT_KINDS = ("chapter",)


@dataclass(frozen=True)
class Order:
    """All that a page is rendered from, apart from what it reads."""

    plan: PagePlan
    layout: str
    manner_of_prompts: tuple[bool, bool]


class KeptPages:
    """Each is pickled with its readings and prompts, so that nothing that is done to a page later can reach it."""

    def __init__(self, earlier: dict[Order, bytes]) -> None:
        self.earlier = earlier
        # Those that hold today, whether reused or new.
        self.current: dict[Order, bytes] = {}


class Reuse:
    """The kept pages against today's sources, which must not change any more."""

    def __init__(self, kept: KeptPages, engine: Engine, sources: Sources, prompts: Prompts) -> None:
        self._kept = kept
        self._engine = engine
        self._sources = sources
        self._prompts = prompts
        self._witness = Witness(**vars(sources))

    def page(self, plan: PagePlan, layout: str) -> Page | None:
        """None if it cannot be rendered from stand-ins."""
        order = Order(plan, layout, self._prompts.manner)
        return self._reused(order) or self._rendered(order)

    def _reused(self, order: Order) -> Page | None:
        kept = self._kept.current.get(order) or self._kept.earlier.get(order)
        if kept is None:
            return None
        readings, page, prompts = pickle.loads(kept)
        if not self._witness.confirms(readings):
            return None
        self._kept.current[order] = kept
        self._prompts.asked += prompts
        return cast(Page, page)

    def _rendered(self, order: Order) -> Page | None:
        record = Record(self._witness)
        stand_ins = Sources(**{name: record.stand_in(source) for name, source in vars(self._sources).items()})
        try:
            page = Stage(self._engine, stand_ins, self._prompts).render(order.plan, order.layout)
        except Exception:
            # If the fault is the page's own, it is met again and reported where the page is rendered as usual.
            self._prompts.asked.clear()
            return None
        if record.is_complete:
            self._kept.current[order] = pickle.dumps((record.readings, page, self._prompts.asked))
        return page
