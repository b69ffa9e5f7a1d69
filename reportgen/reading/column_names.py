"""The names that people and instruments give to the columns of a table, in Dutch and English."""

import re
import unicodedata
from collections.abc import Collection
from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

from reportgen.language.terms import all_names, squeezed
from reportgen.reading.numbers import WITHOUT_VAT
from reportgen.reading.raw import normal_key
from reportgen.reading.table_kind import Subject
from reportgen.units import find_unit

_NAMES = {
    "flow": "debiet capaciteit volumestroom q flow_rate",
    "head": "opvoerhoogte drukhoogte stijghoogte h",
    "efficiency": "rendement η eta",
    "npsh": "npshr npsh_r",
    "distance": "afstand",
    "elevation": "hoogte hoogteligging maaiveld maaiveldhoogte peil niveau height level z",
    "velocity": "snelheid stroomsnelheid v",
    "pressure": "druk p",
    "outlet_pressure": "einddruk uitlaatdruk",
    "dry_matter": "droge_stof drogestof drogestofgehalte droge_stofgehalte droge_stof_gehalte ds solids",
    "temperature": "temperatuur temp temp.",
    "at": "bij leiding meetpunt",
    "shear_rate": "afschuifsnelheid",
    "shear_stress": "afschuifspanning schuifspanning",
    "viscosity": "viscositeit schijnbare_viscositeit apparent_viscosity",
    "yield_stress": "zwichtspanning",
    "consistency": "consistentie consistentie_index consistentieindex k",
    "flow_index": "stromingsindex n",
    "density": "dichtheid soortelijke_massa",
    "discharge": "afvoer debiet flow q",
    "fraction": "fractie aandeel",
    "result": "resultaat",
    "printed": "gedrukt gepubliceerd",
    "tolerance": "tolerantie",
    "source": "bron",
    "corrected": "gecorrigeerd",
    "reason": "reden",
    "item": """omschrijving artikelomschrijving artikelnaam benaming description artikel onderdeel product
        naam article part name""",
    "price": """prijs stukprijs eenheidsprijs verkoop verkoopprijs nettoprijs netto_prijs meterprijs tarief
        prijs_per_eenheid prijs/eenheid prijs_per_meter prijs_per_stuk unit_price price_per_unit
        sales_price prijs_per_m prijs/m price_per_m price_per_metre price_per_meter price_per_piece""",
    "unit": "eenheid eenh eenh. per",
    "size": "maat diameter afmeting ø",
    "grade": "klasse drukklasse class pn",
    "length": "lengte",
    "vat": "btw",
    "name": "naam knoop knooppunt streng node link id",
    "from": "van begin beginknoop start from_node node1",
    "to": "naar tot eind eindknoop end to_node node2",
    "demand": "afname verbruik debiet flow",
    "at_pressure": "bij_druk",
    "min_pressure": "minimumdruk minimale_druk min_druk min._druk minimum_pressure benodigde_druk",
    "part": "onderdeel",
    "outfall": "uitloop vrije_uitloop",
    "zeta": "ζ",
    "easting": "x",
    "northing": "y",
}
# These columns of a table of links also take every name that the key has in a case.
_NAMED_AS_KEYS = """pipe fittings profile pump bore material roughness wall rating lay_flat zeta curve drive
    max_pressure equipment pressure_loss at_flow"""
_FLOW = """capacity discharge delivery volumeflow volumeflowrate volumetricflow volumetricflowrate
    flowrate pumpflow vdot qv opbrengst doorstroming pompdebiet volumenstrom forderstrom fordermenge
    durchfluss debit"""
# These count only if no column has a name from above and the unit fits. They have no spaces or accents.
_SYNONYMS: dict[Subject, dict[str, str]] = {
    "rheogram": {
        "shear_rate": """shearrate rate shear strainrate shearstrainrate rateofshear sr gp gammadot gamma
            γ ɣ d schuifsnelheid snelheidsgradient scherrate schergeschwindigkeit""",
        "shear_stress": "shearstress stress ss tau τ sigma σ spanning schubspannung",
        "viscosity": "visc eta η mu μ shearviscosity dynamicviscosity appviscosity viskositat",
    },
    "curve": {
        "flow": _FLOW,
        "head": """totalhead totaldynamichead tdh pumphead differentialhead diffhead deliveryhead hmt hm
            hman forderhohe manometrischeopvoerhoogte totaleopvoerhoogte pressure druk p dp
            differentialpressure""",
        "efficiency": "eff pumpefficiency pumpeff hydraulicefficiency etapump pomprendement wirkungsgrad",
        "npsh": "npshrequired requirednpsh npshreq npsh3",
        "power": """power shaftpower absorbedpower powerabsorbed brakepower pumppower bhp bkw p p2 pshaft
            pas powerp2 shaftpowerp2 vermogen asvermogen asvermogenp2 vermogenp2 opgenomenvermogen
            pompvermogen wellenleistung leistung""",
    },
    "profile": {
        "distance": """dist chainage station stationing stationering metrering kilometrering
            cumulativedistance cumdist totaldistance horizontaldistance distancefromstart
            afstandvanafbegin cumulatieveafstand""",
        "elevation": """elev ele alt altitude h groundelevation groundlevel groundheight terrainheight
            terrainelevation surfaceelevation reducedlevel rl mv nap hoogtenap hoogtetovnap
            ahn terreinhoogte zcoord
            zcoordinate zcoordinaat pointz hohe""",
        "easting": "easting east e oost xcoord xcoordinate xcoordinaat pointx rdx xrd",
        "northing": "northing north n noord ycoord ycoordinate ycoordinaat pointy rdy yrd",
        "latitude": "lat breedtegraad",
        "longitude": "lon lng long lengtegraad",
    },
    "log": {
        "flow": _FLOW,
        "pressure": """press pres dischargepressure pumppressure linepressure gaugepressure persdruk
            pompdruk leidingdruk manometer manometerdruk""",
    },
    "links": {"power": "vermogen motorvermogen"},
    "slurries": {"dry_matter": "totalsolids ts dm"},
}
# Beside a description, a column with one of these names holds article numbers.
_MAYBE_ARTICLE_NUMBERS = ("artikel", "article", "product", "item", "part")
_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\(([^()]*(?:\([^()]*\))?[^()]*)\)")
_WITH_UNIT = re.compile(r"(.*?)\s*(?:\[(.*)\]|\((.*)\))", re.DOTALL)
_STATISTIC = re.compile(
    r"^(?:avg|average|mean|measured|gem|gemiddelde?|gemeten)(?=.)|(?<=.)(?:avg|mean|gem)$"
)
# The wide form of a slurry table has a column of viscosities for each shear rate.
AT_SHEAR_RATE = re.compile(r"(?:viscosity|viscositeit)\s+(?:at|bij)\s+(.+)", re.IGNORECASE)
_MAX_LENGTH = 100


class Match(IntEnum):
    """The way in which a header names its column, from the most certain to the least."""

    NAME = 0
    SYMBOL = 1
    SYNONYM = 2
    # The name has a label beside it, as in `Head 2900 rpm`, where series stand side by side.
    LABELLED = 3


class Meaning(NamedTuple):
    key: str
    match: Match
    label: str = ""


@cache
def _names_of(key: str) -> list[str]:
    key_names = all_names("key", key) if key in _NAMED_AS_KEYS.split() else []
    return [*_NAMES.get(key, "").split(), *key_names]


def column_key(name: str, keys: Collection[str]) -> str | None:
    """Return the one of `keys` that a Dutch or English name stands for, if any."""
    name = normal_key(unicodedata.normalize("NFKC", name).strip(" :'\u200b\ufeff"))
    if name in keys:
        return name
    return next((key for key in keys if name in _names_of(key)), None)


@lru_cache(maxsize=4096)
def names_and_units(header: str) -> tuple[tuple[str, str], ...]:
    """Return the ways to split a header into a name and a unit. The unit may be empty."""
    header = " ".join(WITHOUT_VAT.sub(" ", header).split())
    if len(header) > _MAX_LENGTH:
        return ()
    splits = []
    for brackets in reversed(list(_BRACKETS.finditer(header))):
        if find_unit(unit := brackets[1] or brackets[2] or ""):
            before, after = header[: brackets.start()].strip(), header[brackets.end() :].strip()
            splits.append((f"{before} {after}".strip(), unit))
    if with_unit := _WITH_UNIT.fullmatch(header):
        return (*splits, (with_unit[1], with_unit[2] or with_unit[3] or ""))
    splits.append((header, ""))
    for gap in re.finditer("[ _/]|(?=%$)", header):
        rest = header[gap.end() :]
        spellings = (rest, rest.replace("_", "/"), rest.replace("_", " "))
        if unit := next(filter(find_unit, spellings), ""):
            splits.append((re.sub(r"(?:[ _]in|\s*[,/_])$", "", header[: gap.start()]), unit))
    return tuple(splits)


@lru_cache(maxsize=4096)
def meanings(name: str, keys: tuple[str, ...], subject: Subject) -> tuple[Meaning, ...]:
    """Return what a header without its unit may stand for, the most certain first."""
    options = list(_whole_meanings(name, keys, subject))
    for gap in re.finditer(r"[ _.,@(-]+|(?<=[^\W\d])(?=\d)", name):
        left, right = name[: gap.start()], name[gap.end() :].rstrip(")")
        for quantity, label in ((left, right), (right, left)):
            for key, match, _ in _whole_meanings(quantity, keys, subject) if label else ():
                # In `Debiet Q` the second word is no label, but names the quantity again.
                is_repeated = any(other.key == key for other in _whole_meanings(label, keys, subject))
                options.append(Meaning(key, match) if is_repeated else Meaning(key, Match.LABELLED, label))
    return tuple(sorted(options, key=lambda option: (option.match, len(option.label))))


@lru_cache(maxsize=4096)
def _whole_meanings(name: str, keys: tuple[str, ...], subject: Subject) -> tuple[Meaning, ...]:
    """Return what the name stands for if no part of it is a label."""
    synonym_of = _keys_by_word(keys, subject).get(_STATISTIC.sub("", squeezed(name)), ())
    options = [Meaning(key, Match.SYNONYM) for key in synonym_of]
    # A power is only an extra beside an efficiency, so it never counts as certain.
    if options and (key := column_key(name, keys)) and key != "power":
        is_symbol = len(name.strip()) == 1 or squeezed(name) in _MAYBE_ARTICLE_NUMBERS
        options.insert(0, Meaning(key, Match.SYMBOL if is_symbol else Match.NAME))
    return tuple(options)


@cache
def _keys_by_word(keys: tuple[str, ...], subject: Subject) -> dict[str, list[str]]:
    keys_by_word: dict[str, list[str]] = {}
    for key in keys:
        names = [key, *_names_of(key), *_SYNONYMS.get(subject, {}).get(key, "").split()]
        for word in set(map(squeezed, names)):
            keys_by_word.setdefault(word, []).append(key)
    return keys_by_word
