"""A small job that passes, with a price for every part. The expected amounts are worked out by hand."""

import reportgen
from tests.report.pages import text_of
from tests.support import CATTLE, LOBE, document, line, pipe, write

PUMP = LOBE | {"max_pressure": "6 bar", "power": "22 kW"}
MAIN = pipe("200 m", "PVC 160 PN10", name="Main", rise="2 m", fittings=["2 bends", "gate-valve", "exit"])
PRICES = {
    "PVC 160 PN10": "21.37 EUR/m",
    "bend 90 160": "77.13 EUR",
    "gate valve 160": "419.17 EUR",
    "pump": "7919.19 EUR",
    "motor 22 kW": "6373.73 EUR",
    "relief valve": "781.31 EUR",
    "interlock": "491.93 EUR",
}
# 200 × 21.37 + 2 × 77.13 + 419.17 + 7919.19 + 6373.73 + 781.31 + 491.93
SUBTOTAL = 20413.59
PARTIES = {
    "project": {
        "title": "Silo",
        "client": "Farm",
        "client_address": "7 Farm Lane",
        "reference": "2026-1",
        "date": "2026-12-25",
    },
    "contractor": {"name": "Firm", "address": "1 Firm Road", "registration": "01234567"},
}


def design(*route, **keys):
    return line(*(route or (PUMP, MAIN)), **{"fluid": CATTLE, "interlocked": True, "brief": True} | keys)


def job(*lines, **keys):
    return document(*(lines or [design()]), **{"prices": PRICES, "vat": "21 %"} | PARTIES | keys)


def worked_out(folder, case, name="case.yaml"):
    return reportgen.calculate(reportgen.load_case(write(folder / name, case)))


def printed(results, kind, language="en"):
    page = reportgen.render_html(results, language, document=kind)
    return text_of(page[page.index("<body") :])


def rows(results):
    return [(part.item, part.size, part.quantity) for part in results.parts]
