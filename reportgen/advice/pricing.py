"""Looks up what the parts cost."""

from reportgen.case.prices import Extra, PriceList, is_priced_as, item_key
from reportgen.hydraulics.components.item import Item, Spec, size_names
from reportgen.language.catalogues import LANGUAGES
from reportgen.language.wording import Wording


def priced(item: Item, prices: PriceList) -> Item:
    """Return the item with its own price, or with that of the first of its sizes and names that is listed."""
    is_length = item.unit == "m"
    if item.own_price is not None and is_priced_as(item.own_price, is_length):
        return item._replace(prices=[float(item.own_price)])
    if not prices:
        return item
    wordings = [Wording(language) for language in LANGUAGES]
    names = [name for name in item.listed_as or [item.name] if name is not None]
    keys = (
        item_key(words.say(name), words.say(size))
        for size in item.listed_sizes
        for name in names
        for words in wordings
    )
    return item._replace(prices=prices.prices_of(keys, is_length))


def listed_price(spec: Spec, prices: PriceList) -> float | None:
    """Return the price of a metre of this pipe."""
    return priced(Item("pipe", "", unit="m", listed_as=size_names(spec)[:2]), prices).price


def is_listed_in_its_class(spec: Spec, prices: PriceList) -> bool:
    return bool(priced(Item("pipe", size_names(spec)[0], unit="m"), prices).prices)


def extra_item(extra: Extra, prices: PriceList) -> Item:
    item = Item(
        "extra",
        extra.item,
        "",
        float(extra.quantity),
        "m" if extra.quantity.unit.dimension == "length" else "",
    )
    return priced(item, prices) if extra.price is None else item._replace(prices=[float(extra.price)])
