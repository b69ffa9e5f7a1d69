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

# Words that a price list adds to a name, and that tell nothing of which part it is.
_FILLER = frozenset(
    [
        "mm",
        "ø",
        "d",
        "dn",
        "u",
        "gr",
        "graden",
        "deg",
        "degrees",
        "buis",
        "drukbuis",
        "persbuis",
        "rioolbuis",
        "pipe",
        "pressure",
        "platte",
        "lay",
        "flat",
        "tpu",
        "grijs",
        "zwart",
        "blauw",
        "bruin",
        "grey",
        "black",
        "blue",
        "messing",
        "rvs",
        "brass",
        "stainless",
    ]
)
_SAME_WORDS = {"sleepslang": "drag hose", "aanvoerslang": "supply hose", "hdpe": "pe", "tyleen": "pe"}
_SAME_WORDS |= dict.fromkeys(("mestpomp", "pomp"), "pump")
_REWRITES = (
    (r"(?<=pe)[ -]?100(?!\d)", ""),
    # A wall after the size, and a class in bar.
    (r"(?<=\d) ?[x×] ?\d+\.\d", ""),
    (r"(\d+(?:\.\d)?) ?bar\b", r"pn \1"),
    *(
        (rf"((?:hd)?pe\b.*)sdr ?{ratio}\b", rf"\1 pn {bar}")
        for ratio, bar in ((17, 10), (13.6, 12.5), (11, 16))
    ),
)
_LENGTH_UNIT = re.compile(r"(?:per |/)?(\d+(?:[.,]\d+)?)? ?(?:m|m1|meter|metre|mtr|strekkende meter)\.?")


def item_key(*parts: str) -> ItemKey:
    """The same in any order, letter case and punctuation."""
    text = standard_name(" ".join(parts).strip()).casefold().replace(",", ".")
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    found = (_SAME_WORDS.get(word, word) for word in re.findall(r"\d+(?:\.\d+)?|ø|[^\W\d_]+", text))
    words = [word for each in found for word in each.split()]
    # A word may come twice, in the name and in a column. But a bend's second 90 is its size.
    size = ["90"] if words.count("90") > 1 and {"bend", "bocht"} & set(words) else []
    return tuple(sorted([*set(words) - _FILLER, *size]))


class PriceRow(Section):
    """A heading, or an item that is `on request`, has no price. `size` and `grade` belong to the item."""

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
        grade = (
            f"PN{self.grade}"
            if self.grade and self.grade[-1].isdigit() and self.grade[0].isdigit()
            else self.grade
        )
        names = (self.item, *self.item.versions.values()) if self.item else ()
        return {item_key(name, self.size or "", grade or "") for name in names}

    def price_for(self, is_length: bool) -> float | None:
        """Per metre or each. A zero means that the price is not known, and one with VAT is not used."""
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
            is_metres = any(_LENGTH_UNIT.fullmatch(self.length.lower() + it) for it in ("", " m"))
            return self.price / piece if is_metres and (piece := _number(self.length)) else None
        return None if self.unit or self.price.unit.dimension == "price-each" else float(self.price)


def _number(text: str | None) -> float | None:
    found = as_written(text or "")
    return found[0] if found and found[0] > 0 else None


def is_priced_as(price: Amount, is_length: bool) -> bool:
    return price.unit.dimension != ("price-each" if is_length else "price-per-length")


class Extra(Section):
    """What a quotation has besides the parts of the design, such as digging."""

    item: FreeText
    quantity: Annotated[Amount, Quantity("1", 0.001, 1e6, usual=(1, 1e6), also=("length",))] = Amount(1.0)
    price: Price | None = None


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


class Use(NamedTuple):
    """What a price was looked up for: a part to buy, or else a `pipe` to compare, or a `fitting` on that."""

    pipe: Any = None
    fitting: Any = None


class PriceList:
    """The tables come nearest first, and the nearest that has an item holds.

    `taken` has the rows that gave a price so far, each as the number of its table and its own.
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
        """The same list, for prices that the dossier may well not show."""
        same = copy.copy(self)
        same._use = Use(pipe, fitting)
        return same

    def prices_of(self, keys: Iterable[ItemKey], is_length: bool) -> list[float]:
        """By the first of the keys that is listed. There are several if its rows disagree."""
        keys, taken = tuple(keys) if self else (), self.taken.setdefault(self._use, set())
        self.lookups.add((keys, is_length))
        for (number, table), key in product(enumerate(self._by_item), keys):
            rows = table.get(key, {}).items()
            if found := {index: price for index, row in rows if (price := row.price_for(is_length))}:
                taken.update((number, index) for index in found)
                return sorted(set(found.values()))
        return []
