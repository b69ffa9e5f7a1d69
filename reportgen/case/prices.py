"""The price list of a case, and how its items are told from one another."""

import re
from collections.abc import Iterable
from typing import Annotated, Any

from reportgen.case.fields import FreeText, Rows
from reportgen.case.quantities import Price
from reportgen.case.section import Section
from reportgen.reading.numbers import Amount
from reportgen.reading.raw import Items, Keys, Scalar
from reportgen.reading.table_kind import TableKind

ItemKey = tuple[str, ...]

# Words that a price list adds to a name, and that tell nothing.
_FILLER = frozenset(
    ("mm", "buis", "drukbuis", "rioolbuis", "pipe", "graden", "deg", "degrees", "dn", "d", "ø", "u")
)
_SAME_WORDS = {"sleepslang": "drag hose", "aanvoerslang": "supply hose", "hdpe": "pe", "tyleen": "pe"}
_PER_METRE = ("m", "m1", "meter", "metre", "mtr", "strekkende meter")


def item_key(*parts: str) -> ItemKey:
    """The same in any order, letter case and punctuation."""
    text = re.sub(r"(?<=pe)[ -]?100(?!\d)", "", " ".join(parts).casefold().replace(",", "."))
    words = (_SAME_WORDS.get(word, word) for word in re.findall(r"\d+(?:\.\d+)?|ø|[^\W\d_]+", text))
    return tuple(sorted(word for each in words for word in each.split() if word not in _FILLER))


class PriceRow(Section):
    """A heading, or an item that is `on request`, has no price."""

    IS_ROW = True
    TABLE = TableKind(required=("item", "price"))

    item: FreeText | None = None
    price: Price | None = None
    unit: FreeText | None = None

    @classmethod
    def from_shorthand(cls, data: Any) -> Any:
        price = data.get("price") if isinstance(data, Keys) else None
        is_words = isinstance(price, Scalar) and price.place.column and not re.search(r"\d", price)
        return data.without("price") if is_words else data

    @property
    def keys(self) -> set[ItemKey]:
        return {item_key(name) for name in (self.item, *self.item.versions.values())} if self.item else set()

    def fits(self, is_length: bool) -> bool:
        """A pipe that is priced by the piece has no price per metre."""
        if self.unit:
            return is_length == (re.sub(r"^(per |/)", "", self.unit.lower()) in _PER_METRE)
        return is_priced_as(self.price, is_length)


def is_priced_as(price: Amount | None, is_length: bool) -> bool:
    return price is not None and price.unit.dimension != ("price-each" if is_length else "price-per-length")


class PriceTable(Section):
    prices: Annotated[tuple[PriceRow, ...], Rows(PriceRow)] = ()

    @classmethod
    def from_shorthand(cls, data: Any) -> Any:
        """`item: price`, a line each."""
        if isinstance(data, Keys) and isinstance(pairs := data.get("prices"), Keys):
            data["prices"] = Items(
                pairs.place,
                (Keys.under("item", Scalar(it.replace("_", " "), pairs.places[it])) for it in pairs),
            )
            for row, (item, price) in zip(data["prices"], pairs.items(), strict=True):
                row.put("price", price, pairs.places[item])
        return data


class PriceList:
    """The tables come nearest first, and the nearest that has an item holds."""

    def __init__(self, tables: Iterable[PriceTable]) -> None:
        self._tables: list[dict[ItemKey, list[PriceRow]]] = []
        for table in tables:
            rows: dict[ItemKey, list[PriceRow]] = {}
            self._tables.append(rows)
            for row in (it for it in table.prices if it.price is not None):
                for key in row.keys:
                    rows.setdefault(key, []).append(row)

    def __bool__(self) -> bool:
        return any(self._tables)

    def prices_of(self, keys: Iterable[ItemKey], is_length: bool) -> list[float]:
        """By the first of the keys that is listed. There are several if its rows disagree."""
        keys = list(keys) if self else []
        for rows in (table.get(key, ()) for table in self._tables for key in keys):
            if found := sorted(
                {float(row.price) for row in rows if row.price is not None and row.fits(is_length)}
            ):
                return found
        return []
