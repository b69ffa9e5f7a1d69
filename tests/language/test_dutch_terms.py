"""One word for one thing: the Dutch catalogues keep to the fixed terms."""

import re

import pytest

from reportgen.language.catalogues import FOLDER, catalogue

# The term catalogue lists the synonyms that a case may use.
EXEMPT = {"term"}
DOMAINS = sorted(path.stem for path in FOLDER.glob("nl/*.po") if path.stem not in EXEMPT)

# Each fixed term, with a pattern for the words that it replaces.
REJECTED = {
    "werkpunt": r"bedrijfspunt|werkingspunt",
    "binnendiameter": r"inwendig|binnenmaat|(benodigde|schone) diameter",
    "buitendiameter": r"uitwendig|buitenmaat",
    "invoerbestand": r"casus",
    "drijfmest": r"mengmest",
    "debiet": r"volumestroom|doorzet\b",
    "opvoerhoogte": r"pomphoogte",
    "drukklasse": r"druktrap",
    "waterslag": r"waterhamer",
    "drogestofgehalte": r"droge[ -]stof[ -]?gehalte|ds-gehalte",
    "leidingdeel": r"\bleiding \{number\}|leidingsectie|buisdeel",
    "hulpstuk": r"appendage|\bfitting",
    "overgangsgebied": r"\bsprong\b|transitie",
    "pompkarakteristiek": r"pompcurve|pompkromme",
    "leidingkarakteristiek": r"systeemcurve|systeemkarakteristiek|leidingcurve",
    "overdrukbeveiliging": r"overdrukklep|overdrukventiel|veiligheidsklep",
    "inlaatdruk": r"voordruk",
    "wrijvingscoëfficiënt": r"wrijvingsfactor",
    "zwichtspanning": r"vloeigrens|vloeispanning",
    "koolstofdioxide": r"kooldioxide",
}


def prose(pattern):
    """Without the keys and choices that it quotes, which are the case file's words."""
    return re.sub(r'"[^"]*"|\{@[^}]*\}', "", pattern)


@pytest.mark.parametrize("domain", DOMAINS)
def test_no_message_has_a_synonym_of_a_fixed_term(domain):
    faults = [
        f'{code}: write "{term}" for "{match[0]}"'
        for code, pattern in catalogue("nl", domain).items()
        for term, synonyms in REJECTED.items()
        if (match := re.search(synonyms, prose(pattern), re.IGNORECASE))
    ]
    assert faults == []
