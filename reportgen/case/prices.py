"""The price list of a case, and how its items are told from one another."""

import copy
import re
from collections.abc import Iterable
from itertools import product
from typing import Annotated, Any, NamedTuple, Self

from reportgen.case.fields import FreeText, Quantity, Rows
from reportgen.case.quantities import Price
from reportgen.case.section import Section
from reportgen.catalog.pipes import standard_name
from reportgen.reading.numbers import Amount, as_written
from reportgen.reading.raw import Items, Keys, Scalar
from reportgen.reading.table_kind import TableKind

ItemKey = tuple[str, ...]

# A price list adds these words to a name, but they do not tell one part from another.
_FILLER = (
    "mm ø d dn u gr graden deg degrees buis drukbuis persbuis rioolbuis pipe pressure platte lay flat tpu "
    "grijs zwart blauw bruin grey black blue messing rvs brass stainless"
)
_SAME_WORDS = {"sleepslang": "drag hose", "aanvoerslang": "supply hose", "hdpe": "pe", "tyleen": "pe"}
_SAME_WORDS |= dict.fromkeys(("mestpomp", "pomp"), "pump")
_REWRITES = (
    (r"(?<=pe)[ -]?100(?!\d)", ""),
    # Drop a wall after the size, and write a class in bar or as an SDR as its PN.
    (r"(?<=\d) ?[x×] ?\d+\.\d", ""),
    (r"(\d+(?:\.\d)?) ?bar\b", r"pn \1"),
    (r"((?:hd)?pe\b.*)sdr ?17\b", r"\1 pn 10"),
    (r"((?:hd)?pe\b.*)sdr ?13.6\b", r"\1 pn 12.5"),
    (r"((?:hd)?pe\b.*)sdr ?11\b", r"\1 pn 16"),
)
_LENGTH_UNIT = re.compile(r"(?:per |/)?(\d+(?:[.,]\d+)?)? ?(?:m|m1|meter|metre|mtr|strekkende meter)\.?")


def item_key(*parts: str) -> ItemKey:
    """Return a key for an item's name that is the same in any word order, letter case and punctuation."""
    text = standard_name(" ".join(parts).strip()).casefold().replace(",", ".")
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    tokens = re.findall(r"\d+(?:\.\d+)?|ø|[^\W\d_]+", text)
    words = " ".join(_SAME_WORDS.get(token, token) for token in tokens).split()
    # A word may come twice, in the name and in a column. But a bend's second 90 is its size.
    size = ["90"] if words.count("90") > 1 and {"bend", "bocht"} & set(words) else []
    return tuple(sorted([*set(words).difference(_FILLER.split()), *size]))


class PriceRow(Section):
    """One row of a price list. A heading, or an item that is `on request`, has no price."""

    IS_ROW = True
    TABLE = TableKind(required=("item", "price"), is_stock=True)

    item: FreeText | None = None
    size: FreeText | None = None
    grade: FreeText | None = None
    price: Price | None = None
    unit: FreeText | None = None
    length: FreeText | None = None
    vat: FreeText | None = None

    @classmethod
    def from_shorthand(cls, data: Any) -> Any:
        price = data.get("price") if isinstance(data, Keys) else None
        is_words = isinstance(price, Scalar) and price.place.column and not re.search(r"\d", price)
        return data.without("price") if is_words else data

    @property
    def keys(self) -> set[ItemKey]:
        """Return the item's key in each of its languages, with its `size` and `grade` included."""
        grade = self.grade or ""
        if grade[:1].isdigit() and grade[-1].isdigit():
            grade = f"PN{grade}"
        names = (self.item, *self.item.versions.values()) if self.item else ()
        return {item_key(name, self.size or "", grade) for name in names}

    def price_for(self, is_length: bool) -> float | None:
        """Return the price in euros per metre if `is_length`, and otherwise per piece.

        Return None if the row has no such price. A zero means unknown, and a price with VAT is not used.
        """
        if not self.price or "incl" in (self.vat or "").lower():
            return None
        metres = _LENGTH_UNIT.fullmatch((self.unit or "").lower())
        is_per_metre = metres or self.price.unit.dimension == "price-per-length"
        if not is_length:
            return None if is_per_metre else float(self.price)
        if is_per_metre:
            return self.price / ((metres and _number(metres[1])) or 1.0)
        if self.length:
            # A bare length is taken in metres.
            is_metres = any(_LENGTH_UNIT.fullmatch(self.length.lower() + unit) for unit in ("", " m"))
            return self.price / piece if is_metres and (piece := _number(self.length)) else None
        return None if self.unit or self.price.unit.dimension == "price-each" else float(self.price)


def _number(text: str | None) -> float | None:
    numbers = as_written(text or "")
    return numbers[0] if numbers and numbers[0] > 0 else None


def is_priced_as(price: Amount, is_length: bool) -> bool:
    """Return whether the price's unit allows it to be per metre if `is_length`, or else per piece."""
    return price.unit.dimension != ("price-each" if is_length else "price-per-length")


class Extra(Section):
    """An item of a quotation besides the parts of the design, such as digging."""

    item: FreeText
    quantity: Annotated[Amount, Quantity("1", 0.001, 1e6, usual=(1, 1e6), also=("length",))] = Amount(1.0)
    price: Price | None = None


class PriceTable(Section):
    """The price list of one case file or defaults file."""

    prices: Annotated[tuple[PriceRow, ...], Rows(PriceRow)] = ()

    @classmethod
    def from_shorthand(cls, data: Any) -> Any:
        """Return the data with a mapping of item to price written out as rows."""
        if isinstance(data, Keys) and isinstance(pairs := data.get("prices"), Keys):
            data["prices"] = Items(pairs.place)
            for item, price in pairs.items():
                row = Keys.under("item", Scalar(item.replace("_", " "), pairs.places[item]))
                row.put("price", price, pairs.places[item])
                data["prices"].append(row)
        return data


class Use(NamedTuple):
    """The purpose of a look-up: a part to buy, or else a `pipe` to compare, or a `fitting` on that pipe."""

    pipe: Any = None
    fitting: Any = None


class PriceList:
    """All price tables of a case, nearest first. The nearest table that has an item gives its price.

    `taken` has the rows that gave a price so far, by use, each as the index of its table and its own index.
    `lookups` has the arguments of every call of `prices_of` so far.
    """

    def __init__(self, tables: Iterable[PriceTable]) -> None:
        self.tables = tuple(tables)
        self.taken: dict[Use, set[tuple[int, int]]] = {}
        self.lookups: set[tuple[tuple[ItemKey, ...], bool]] = set()
        self._use = Use()
        self._by_item: list[dict[ItemKey, dict[int, PriceRow]]] = [{} for _ in self.tables]
        for table, rows in zip(self.tables, self._by_item, strict=True):
            for index, row in enumerate(table.prices):
                for key in row.keys if row.price is not None else ():
                    rows.setdefault(key, {})[index] = row

    def __bool__(self) -> bool:
        return any(self._by_item)

    def comparing(self, pipe: Any, fitting: Any = None) -> Self:
        """Return the same list, recording its look-ups as a comparison that the dossier may not show."""
        same = copy.copy(self)
        same._use = Use(pipe, fitting)
        return same

    def prices_of(self, keys: Iterable[ItemKey], is_length: bool) -> list[float]:
        """Return the price of the first key that is listed, or several prices if its rows disagree."""
        keys, taken = tuple(keys) if self else (), self.taken.setdefault(self._use, set())
        self.lookups.add((keys, is_length))
        for (number, table), key in product(enumerate(self._by_item), keys):
            rows = table.get(key, {}).items()
            prices = {index: price for index, row in rows if (price := row.price_for(is_length))}
            if prices:
                taken.update((number, index) for index in prices)
                return sorted(set(prices.values()))
        return []
