"""A piece of equipment with a rated loss, such as a macerator or a meter.

It stores no liquid, so in a transient it is a loss within the pipe or the pump beside it.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from reportgen.case import route
from reportgen.formula.formula import Worksheet, given
from reportgen.formula.symbols import ASSUMPTION, CASE
from reportgen.hydraulics.components.component import SAMPLE_FLOWS, Component, HeadLaw
from reportgen.hydraulics.components.item import Item
from reportgen.hydraulics.liquid import Properties
from reportgen.physics.fittings import EQUIPMENT_LOSS
from reportgen.physics.glossary import SYMBOLS

if TYPE_CHECKING:
    from reportgen.hydraulics.solution import Installation


@dataclass(eq=False)
class Equipment(Component):
    given: route.Equipment

    @property
    def name(self) -> str:
        return self.given.equipment

    @property
    def label(self) -> str:
        return self.name

    def loss(self, flow: float, sheet: Worksheet | None = None) -> float:
        """Return its loss in Pa at this flow in its link. Without `at_flow` that is the same at any flow."""
        rated = self.given
        if not rated.at_flow:
            source = ASSUMPTION if rated.pressure_loss is None else CASE
            return float(given(sheet, SYMBOLS["dp_e"], rated.rated_loss if flow else 0.0, source))
        return float(EQUIPMENT_LOSS(sheet, dp_0=rated.rated_loss, Q=flow * self.share, Q_0=rated.at_flow))

    def head_law(self, installation: "Installation", fluid: Properties, margin: float) -> HeadLaw:
        usual = self.given.at_flow or installation.pipework.pipes[0].section.area
        least = 0.0 if self.given.at_flow else (1 + margin) * self.given.rated_loss

        def drop(flow: float) -> float:
            return math.copysign((1 + margin) * self.loss(abs(flow)), flow)

        return HeadLaw(drop, (-least, least), usual, lambda: (share * usual for share in SAMPLE_FLOWS))

    def parts(self) -> Iterator[Item]:
        if not self.given.existing:
            yield Item("equipment", self.name, own_price=self.given.price)
