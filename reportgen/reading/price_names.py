"""The words by which a price list says what kind of prices it has, in Dutch and English."""

import re
from enum import IntEnum
from functools import lru_cache

from reportgen.reading.numbers import WITHOUT_VAT


class PriceBasis(IntEnum):
    """The kinds of price that a list may have side by side. The first that it has is the client's."""

    SELLING = 0
    PLAIN = 1
    GROSS = 2
    # Beside any other price, this is what the contractor pays.
    NET = 3


_BASES = {
    PriceBasis.GROSS: r"bruto|gross|catalog(?:us|ue)?|advies|consument(?:en)?|winkel|particulier"
    r"|(?:recommended )?retail|\b(?:rrp|msrp|list)\b|lij?st(?=pri)",
    PriceBasis.NET: r"netto|nett?(?![a-z])",
    PriceBasis.SELLING: r"verkoop|\bvk\b|selling|sales?(?![a-z])",
}
_BASIS_OR_YEAR = re.compile("|".join([*_BASES.values(), r"\b20\d\d\b"]), re.IGNORECASE)
_PRICE = r"prijs|prijzen|price|tarie[fv]|bedrag"
_PURCHASE = r"inkoop|purchase|\bcost|kostprij"
PACKS = r"doos|ds|dozen|dozijn|box|bx|pak|pack|pk|verpakking|zak|bag|pallet|bundel|bundle|paar|pair"
_UNIT_OF_PRICE = re.compile(r"\W*(?:in )?(?:euro?)?\W*(?:(?:/|per )\w+\W*)?", re.IGNORECASE)

_PRICE_OR_DISCOUNT = re.compile(
    rf"^(?!.*(?:{_PURCHASE})).*(?:{_PRICE}|korting|discount|rabat)", re.IGNORECASE
)
PURCHASE_SHEET = re.compile(rf"{_PURCHASE}|\b(?:{_BASES[PriceBasis.NET]})", re.IGNORECASE)
# The name of the price's column may say that it is the price of one.
PER_PIECE = re.compile(r"stuk|piece|each|\bst\b|\bpc\b", re.IGNORECASE)
PER_METRE = re.compile(r"met(?:er|re)|(?:/|per) ?m1?\b", re.IGNORECASE)
# This finds the length in a unit such as "rol 100 m".
LENGTH = re.compile(
    r"(?:(?P<number>\d(?:[\d., ]{0,9}\d)?) ?|\b)(?:strekkende )?"
    r"(?P<unit>[mck]m|m[1¹]?|lm|mtr|meters?|metres?)(?![\w²³])",
    re.IGNORECASE,
)
# A column of this name counts what is in a pack.
PACK_COLUMN = re.compile(
    r"(?:aantal|stuks|qty|quantity|pcs|pieces)(?: (?:per|in|/).*)?|hoeveelheid|inhoud|verpakking\w*|vp?e"
    r"|\w+eenheid|uom|pe|(?:prijs|price) ?(?:per|unit|basis)|pack(?:age|aging)?(?: ?(?:size|qty|quantity))?",
    re.IGNORECASE,
)
# Anywhere else, only a text like "per 10 st", "per doos van 10" or "/100 m" tells of a pack.
PER_PACK = re.compile(
    rf"(?:\bper (?:(?:{PACKS}|rol|roll|lengte|length) (?:van |of |à )?)?|/ ?(?=\d+ ?[a-z]))"
    r"(\d{1,3}|1000) ?(?:(?:st|stuks|pcs|m|meter|metres?)\b|$)",
    re.IGNORECASE,
)
CURRENCY_COLUMN = re.compile(r"valuta\w*|munt\w*|curr?(?:ency)?|ccy", re.IGNORECASE)
OTHER_CURRENCY = re.compile(r"\b(?:USD|GBP|CHF|DKK|SEK|PLN|[Dd]ollars?|[Pp]ounds|[Pp]onden)\b|[$£]")

# "BTW-nummer" and "VAT no." belong to the firm's address.
_VAT = r"\b(?:b\.?t\.?w|v\.?a\.?t|omzetbelasting|mwst)\b(?!\W{0,3}(?:n[or]|num|id|reg))"
_INCLUDING = r"(?<!not )(?<!niet )\bin[ck](?:l|lusi[ev][ef]|lud(?:ing|es?))?\b"
# Words may stand between, as in "incl. transport and 21 % VAT", but not one that turns the sense round.
_NO_DENIAL = r"(?!\bex|zonder|without|\b(?:not?|niet|geen|plus)\b|\+)."
_BETWEEN = rf"(?:{_NO_DENIAL}){{0,30}}?"
# This finds "incl. 21 % btw", "prices with VAT" and "VAT included".
INCLUDES_VAT = re.compile(
    rf"{_INCLUDING}{_BETWEEN}{_VAT}|(?:^|(?:{_PRICE}){_BETWEEN})\b(?:met|with)\b[\W\d]*{_VAT}"
    rf"|^(?:{_NO_DENIAL})*?{_VAT}[\W\d]{{0,9}}(?:is |zijn |are )?"
    r"(?:(?:in)?begrepen|included|inclusi|incl\W*$)|\b(?:tvac|ttc)\b",
    re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def price_basis(header: str) -> PriceBasis:
    bases = (basis for basis, words in _BASES.items() if re.search(words, header, re.IGNORECASE))
    return next(bases, PriceBasis.PLAIN)


@lru_cache(maxsize=4096)
def as_plain_price(header: str) -> str:
    """Return a header such as `Bruto 2027 (€)` as `price (€)`. One that names no basis stays as it is."""
    if price_basis(header) is PriceBasis.PLAIN:
        return header
    rest = " ".join(_BASIS_OR_YEAR.sub("", header).split()).strip("-_., ")
    if re.search(_PRICE, rest, re.IGNORECASE):
        return rest
    # A gross weight is no price.
    return f"price {rest}".strip() if _UNIT_OF_PRICE.fullmatch(WITHOUT_VAT.sub("", rest)) else header


def is_price_name(header: str) -> bool:
    """Return whether this names a discount, or any price but a purchase price."""
    return _PRICE_OR_DISCOUNT.search(as_plain_price(header)) is not None
