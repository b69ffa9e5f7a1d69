"""What must be bought for a line, and at what price."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from reportgen.case.labels import designation, fitting_label
from reportgen.case.pipes import Fitting, OwnPipe, Pipe
from reportgen.case.prices import Extra, PriceList, is_priced_as, item_key
from reportgen.case.route import Pump, SpecifiedPump
from reportgen.catalog.pipes import CataloguePipe
from reportgen.hydraulics.layout import Layout, Run
from reportgen.hydraulics.losses import fitting_count
from reportgen.hydraulics.network.layout import NetworkLayout
from reportgen.language.catalogues import LANGUAGES
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.reading.numbers import Amount

Spec = CataloguePipe | OwnPipe
Name = Message | str

# An open end is a loss, but nothing to buy.
_OPEN_ENDS = ("inlet", "inlet-projecting", "inlet-angled", "exit")


class Item(NamedTuple):
    """`prices` is empty if it has none, and has several if the price list disagrees with itself."""

    type: str
    name: Name
    size: Spec | Name
    quantity: float
    unit: str
    prices: list[float]

    @property
    def price(self) -> float | None:
        return self.prices[0] if len(self.prices) == 1 else None


def prices_of(
    prices: PriceList,
    own: Amount | None,
    names: Iterable[Name | None],
    sizes: Iterable[Name] = ("",),
    is_length: bool = False,
) -> list[float]:
    """Its own, or that of the first name that is listed with the first size, in any language."""
    if own is not None and is_priced_as(own, is_length):
        return [float(own)]
    if not prices:
        return []
    wordings, listed = [Wording(language) for language in LANGUAGES], [it for it in names if it is not None]
    keys = (item_key(it.say(name), it.say(size)) for size in sizes for name in listed for it in wordings)
    return prices.prices_of(keys, is_length)


def sizes_in_list(spec: Spec) -> list[Name]:
    """As a price list may have it, the most exact first."""
    if isinstance(spec, CataloguePipe):
        return [spec.name, f"{spec.family} {spec.size}", spec.size]
    return [designation(spec)]


def listed_price(spec: Spec, prices: PriceList) -> float | None:
    found = prices_of(prices, None, sizes_in_list(spec)[:2], is_length=True)
    return found[0] if len(found) == 1 else None


def items_of(layout: Layout, prices: PriceList) -> Iterator[Item]:
    for run in layout.runs:
        yield from _of_pipe(run, prices)
    if isinstance(layout, NetworkLayout):
        yield from _of_nodes(layout, prices)
    for station in layout.stations:
        yield _pump(station.pump, prices)
    for each in (apparatus.equipment for apparatus in layout.apparatus):
        yield Item("equipment", each.equipment, "", 1, "", prices_of(prices, each.price, [each.equipment]))


def valve_count(layout: Layout) -> int:
    """The valves that can stop the flow beyond the pumps. An outlet of a network is one too."""
    runs = [run for run in layout.runs if not run.is_suction]
    valves = sum(fitting.count for run in runs for fitting in run.pipe.fittings if fitting.kind.can_be_closed)
    return valves + (
        sum(bool(node.demand) for node in layout.line.nodes) if isinstance(layout, NetworkLayout) else 0
    )


def closing_items(layout: Layout, time: float | None, prices: PriceList) -> Iterator[Item]:
    """What makes the valves close as the program has specified: an interlock, or a slow closer on each."""
    valves = valve_count(layout)
    if valves and time is None:
        name = Message("name.interlock")
        yield Item("interlock", name, "", 1, "", prices_of(prices, None, [name]))
    elif valves and time:
        name, size = Message("name.slow-valve"), Message("name.amount", value=time, unit="s")
        yield Item("slow-valve", name, size, valves, "", prices_of(prices, None, [name], [size, ""]))


def _of_nodes(layout: NetworkLayout, prices: PriceList) -> Iterator[Item]:
    """The outlets and joints, in the size of the widest pipe there. A tee that a link lists counts once."""
    specs: list[list[Spec]] = [[] for _ in layout.line.nodes]
    for span in layout.line.spans:
        for end, position in ((span.start, span.positions[0]), (span.end, span.positions[-1])):
            specs[end] += [it.pipe] if isinstance(it := layout.line.route[position], Pipe) else []
    listed = {
        end
        for span in layout.line.spans
        for end in (span.start, span.end)
        if any(
            it.kind.rule == "tee"
            for at in span.positions
            for it in getattr(layout.line.route[at], "fittings", ())
        )
    }
    tap, tee = Message("name.tap"), Message("name.tee")
    for number, (node, own) in enumerate(zip(layout.line.nodes, specs, strict=True)):
        widest = max(own, key=lambda it: it.bore or 0.0, default=None)
        sizes = [*(sizes_in_list(widest) if widest else ()), ""]
        if node.demand or node.part or node.price is not None:
            yield Item(
                "tap",
                node.part or tap,
                widest or "",
                1,
                "",
                prices_of(prices, node.price, [node.part or tap], sizes),
            )
        if widest and not node.is_held and not node.outfall:
            if len(own) > 2 and number not in listed:
                yield Item("tee", tee, widest, len(own) - 2, "", prices_of(prices, None, [tee], sizes))
            yield from (_adapter(widest, it, prices) for it in own if it != widest)


def _adapter(spec: Spec, other: Spec, prices: PriceList) -> Item:
    adapter, ends = (
        Message("name.adapter"),
        Message("name.between", first=designation(spec), second=designation(other)),
    )
    both = Message("remedy.and", first=sizes_in_list(spec)[-1], second=sizes_in_list(other)[-1])
    return Item("adapter", adapter, ends, 1, "", prices_of(prices, None, [adapter], [ends, both, ""]))


def _pump(pump: Pump, prices: PriceList) -> Item:
    kind = Message(f"name.pump.{pump.pump}")
    found = prices_of(prices, pump.price, [pump.name, kind, Message("name.pump.any")])
    size = pump.name or (
        Message("name.to-specification") if isinstance(pump, SpecifiedPump) and pump.asked.is_open else ""
    )
    return Item(f"{pump.pump}-pump", kind, size, 1, "", found)


def fitting_item(fitting: Fitting, run: Run, spec: Spec, prices: PriceList) -> Item:
    label = fitting_label(fitting)
    names = [label, Message(f"name.fitting.{fitting.type}"), fitting.type, *fitting.kind.aliases]
    # 61 m at 6.1 m is ten couplers, however the last bit of the division falls.
    count = math.ceil(round(fitting_count(fitting, run), 9))
    found = prices_of(prices, fitting.price, names, [*sizes_in_list(spec), ""])
    return Item(fitting.type, label, spec, count, "", found)


def bought_fittings(run: Run) -> list[Fitting]:
    return [fitting for fitting in run.pipe.fittings if fitting.type not in _OPEN_ENDS]


def _of_pipe(run: Run, prices: PriceList) -> Iterator[Item]:
    pipe, spec = run.pipe, run.pipe.pipe
    names = [*sizes_in_list(spec)[:2], pipe.name if isinstance(spec, OwnPipe) else None]
    found = prices_of(prices, pipe.price, names, is_length=True)
    yield Item(
        "pipe", Message("name.hose" if run.is_lay_flat else "name.pipe"), spec, pipe.length, "m", found
    )
    yield from (fitting_item(fitting, run, spec, prices) for fitting in bought_fittings(run))
    if pipe.taps:
        tap = Message("name.tap")
        yield Item(
            "tap", tap, spec, pipe.taps.count, "", prices_of(prices, None, [tap], [*sizes_in_list(spec), ""])
        )
    if run.following and not run.cone and (other := run.following.pipe.pipe) != spec:
        yield _adapter(spec, other, prices)


def extra_item(extra: Extra, prices: PriceList) -> Item:
    is_length = extra.quantity.unit.dimension == "length"
    found = (
        [float(extra.price)]
        if extra.price is not None
        else prices_of(prices, None, [extra.item], is_length=is_length)
    )
    return Item("extra", extra.item, "", float(extra.quantity), "m" if is_length else "", found)
