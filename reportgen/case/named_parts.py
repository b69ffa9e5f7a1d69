"""Tells whether the name of an extra is that of a part which the program would list by itself.

It must name the part itself. "Motor cable" and "Mixer with motor" do not, and in doubt the part is listed.
"""

import re

_NAMES = {
    "motor": r"(?:elektro|electro|e-|reductie|draaistroom|gear)?motor(?:s|en|reductor(?:en)?)?",
    "engine": r"dieselmotor(?:en)?|engines?",
    "relief-valve": r"(?:overdruk|veiligheids)(?:beveiliging|klep|ventiel)\w*|(?:relief|safety) valves?",
    "slow-valve": r"traagsluiters?|(?:traag|langzaam) ?sluitende \w+|slow(?:[- ]closing)? (?:valve|closer)s?",
    "interlock": r"\w*vergrendeling|interlock",
    "tee": r"t-?stuk(?:ken)?|tees?",
}
_ADJECTIVES = r"(?:(?:new|nieuwe|electric|elektrische|diesel|gear|geared|pressure|pvc|pe|\d+ ?[x×]?) )*"
# A name may go on with a size or a remark, or tell where on this installation the part goes.
_ON_THE_LINE = r"(?:de |the |a )?(?:p[ou]mp|afsluiter|valve)"
_AFTER = rf"(?: ?[\d(].*| inbegrepen| included| (?:voor|for|van|of|op|on|tussen|between) {_ON_THE_LINE}.*)?"
_FOR_SOMETHING_ELSE = re.compile(rf"\b(?:voor|for) (?!{_ON_THE_LINE})")
_AND = re.compile(r", | (?:en|and|\+|&) ")
_WITH = re.compile(r",? (?:met|with|incl\.?|inclusief|including) ")


def names_part(name: str, part_type: str) -> bool:
    if part_type not in _NAMES:
        return False
    main, *added = _WITH.split(" ".join(name.casefold().split()))
    # What comes with a pump or its motor is part of this installation too.
    is_pump_set = re.search(r"p[ou]mp\b", main) or _is_called(main, "motor")
    items = (item for clause in [main, *(added if is_pump_set else [])] for item in _AND.split(clause))
    return any(_is_called(item, part_type) for item in items)


def _is_called(item: str, part_type: str) -> bool:
    is_named = re.fullmatch(f"{_ADJECTIVES}(?:{_NAMES[part_type]}){_AFTER}", item)
    return bool(is_named) and not _FOR_SOMETHING_ELSE.search(item)
