"""The base class of pipes, pumps and equipment, and the head law that each gives the solver."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from reportgen.case.graph import FlatLink
from reportgen.hydraulics.components.item import Item
from reportgen.hydraulics.liquid import Properties
from reportgen.messages import Message

if TYPE_CHECKING:
    from reportgen.hydraulics.solution import Installation

# A flow of less than this share of the usual one counts as no flow.
CREEP = 1e-8
# The flows at which a head law is first tabulated, as shares of its usual flow.
SAMPLE_FLOWS = (CREEP, 1e-4, 0.02, 0.2, 0.6, 1.2, 2.5, 6.0, 100.0)
# Two flows that differ by this share lie on the two sides of a jump in the loss.
JUMP_WIDTH = 1e-7


class HeadLaw(NamedTuple):
    """How the head drops over a component, in Pa. The flow is negative from its end to its start.

    `at_rest` holds the least and the greatest drop that move nothing. `samples` gives the positive flows at
    which a table of the law should start.
    """

    drop: Callable[[float], float]
    at_rest: tuple[float, float]
    usual_flow: float
    samples: Callable[[], Iterable[float]]
    allows_forward: bool = True
    allows_backward: bool = True


@dataclass(eq=False)
class Component(ABC):
    """An element of a route, in its place between the vertices `start` and `end`.

    `position` is its index in the route, and `number` counts the components of its own kind from 1.
    `distance` (along its link) and `level` are those of its start. It carries `share` of the flow in its
    link, which is less than all of it behind a branch or a tap.
    """

    position: int
    number: int
    link: FlatLink
    start: int
    end: int
    distance: float
    level: float
    share: float

    length = rise = 0.0
    is_one_way = False

    @property
    @abstractmethod
    def name(self) -> str:
        """The name that the results give it."""

    @property
    @abstractmethod
    def label(self) -> Message | str:
        """The name that a sentence gives it."""

    @abstractmethod
    def head_law(self, installation: "Installation", fluid: Properties, margin: float) -> HeadLaw:
        """Return its law for this fluid, with the margin on any loss."""

    def head_behind(self, head: float, installation: "Installation", fluid: Properties, top: bool) -> float:
        """Return the head at its end while nothing flows, given the head at its start.

        With `top`, a centrifugal pump gives the highest point of its curve.
        """
        return head

    @abstractmethod
    def parts(self) -> Iterator[Item]:
        """Yield what must be bought for it."""
