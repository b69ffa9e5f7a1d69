"""Edits a line as a reader would who follows a printed remedy. It goes by the English words alone."""

import copy
import re

from reportgen.language.wording import Wording
from tests.support import centrifugal

KEYS = {
    "relief": "max_pressure",
    "Run ": "speed",
    "a motor": "power",
    "a tractor": "power",
    "an engine": "power",
    "flywheel": "run_down",
    "to close": "closing_time",
    "Hold back": "outlet_pressure",
    "at the inlet": "inlet_pressure",
    "Dilute": "dry_matter",
}
VALVES = {
    "a foot valve": "foot-valve",
    "a check valve": "swing-check-valve",
    "closes by itself": "self-closing-valve",
}


def number(quantity):
    return float(quantity.split()[0])


def mended(design, remedy):
    design = copy.deepcopy(design)
    for change in remedy.changes:
        follow(design, Wording("en").say(change).replace("\u00a0", " "))
    return design


def named(design, sentence, name):
    """The pipes of this name, on the side of the first pump that the sentence speaks of."""
    route = design["route"]
    first = next((at for at, element in enumerate(route) if "pump" in element), 0)
    side = route[:first] if "suction side" in sentence else route if "For " in sentence else route[first:]
    pipes = [element for element in side if "pipe" in element]
    return [
        it
        for it in pipes
        if it["pipe"] == name or ("bore" in it["pipe"] and name.endswith(it["pipe"]["bore"]))
    ]


def follow(design, sentence):
    route = design["route"]
    pumps = [element for element in route if "pump" in element]
    pumps = [pumps[int(which[1]) - 1]] if (which := re.search(r"\bP(\d)", sentence)) else pumps
    figures = re.findall(r"[\d.]+ (?:m³/h|bar|mbar|rpm|kW|m|s|%)(?!\w)", sentence)
    if swap := re.search(r"se (.*) instead of (.*)\.", sentence):
        for element in named(design, sentence, swap[2]):
            own = "Ø" in swap[1] and {**element["pipe"], "bore": swap[1].partition("Ø ")[2]}
            element["pipe"] = own or swap[1]
    elif rated := re.match(r"For (.*), use a pipe", sentence):
        for element in named(design, sentence, rated[1]):
            element["pipe"] = {
                **element["pipe"],
                "surge_rating" if "surge" in sentence else "rating": figures[0],
            }
    elif fitted := re.match(r"Fit (?:an? )?(air valve|condensate trap)", sentence):
        for places, pipe in re.findall(r"((?:[\d.]+ m,? )+)along pipe (\d+)", sentence):
            fittings = [it for it in route if "pipe" in it][int(pipe) - 1].setdefault("fittings", [])
            fittings += [{"type": fitted[1], "at": at} for at in re.findall(r"[\d.]+ m", places)]
    elif valve := next((type for words, type in VALVES.items() if words in sentence), None):
        for pipe in re.findall(r"pipe (\d+)", sentence):
            [it for it in route if "pipe" in it][int(pipe) - 1].setdefault("fittings", []).insert(0, valve)
    elif "self-priming" in sentence:
        pumps[0]["self_priming"] = True
    elif "with the margin: for P" in sentence:
        for key in pumps[0].keys() - {"pump", "drive"}:
            del pumps[0][key]
    elif "nearer to its source" in sentence:
        before, after = (route[route.index(pumps[0]) + step] for step in (-1, 1))
        after["length"] = f"{number(after['length']) + number(before['length']) - number(figures[0])} m"
        before["length"] = figures[0]
    elif fall := re.search(r"a fall of at least (.*)\.", sentence):
        for element in (it for it in route if "slope" in it):
            element["slope"] = fall[1]
    elif "interlocked" in sentence:
        design["interlocked"] = True
    elif "Set the flow" in sentence or "a larger pump" in sentence:
        (pumps[0] if pumps else design)["flow"] = figures[0]
    elif "Choose a" in sentence:
        head, flow = map(number, figures)
        pumps[0] |= {"curve": centrifugal((0, 1.2 * head), (flow, head), (2 * flow, 0))["curve"]}
        pumps[0].pop("speed", None)
    elif "best efficiency" in sentence:
        flow, head = map(number, figures)
        pumps[0]["curve"] = centrifugal((0, 1.3 * head), (flow, head), (2 * flow, 0.2 * head))["curve"]
        for point, efficiency in zip(pumps[0]["curve"], ("0 %", "65 %", "20 %"), strict=True):
            point["efficiency"] = efficiency
    elif "lower" in sentence or "upstream" in sentence:
        key, at = ("rise" if "lower" in sentence else "length"), route.index(pumps[-1])
        for element, sign in ((route[at - 1], -1), (route[at + 1], 1)):
            element[key] = f"{number(element.get(key, '0')) + sign * number(figures[0]):.2f} m"
    else:
        (key,) = (key for words, key in KEYS.items() if words in sentence)
        on_pump = key in ("max_pressure", "speed", "power", "run_down")
        (pumps[0] if on_pump else design["fluid"] if key == "dry_matter" else design)[key] = figures[0]
