import pint
import pytest

from reportgen.units import UNITS, find_unit, is_bare_gallon, round_down, round_up

REGISTRY = pint.UnitRegistry()
REGISTRY.define("EUR = [money]")
IN_PINT = {
    "USgal": "US_liquid_gallon",
    "impgal": "imperial_gallon",
    "USgpm": "US_liquid_gallon/min",
    "Nm3": "m**3",
    "mH2O": "meter_H2O",
    "cmH2O": "centimeter_H2O",
    "mmH2O": "millimeter_H2O",
    "ftH2O": "foot_H2O",
    "cfm": "ft**3/min",
    "cfs": "ft**3/s",
    "pk": "metric_horsepower",
    "ct": "EUR/100",
    "rev": "1",
    "rpm": "1/min",
    "100 m": "(100*m)",
    "s^n": "s",
    "%": "percent",
    "h": "hour",
    "P": "poise",
    "year": "1",
    "pc": "1",
    "EUR each": "EUR",
    "acre": "43560*ft**2",
}
OWN_SCALES = ("temperature", "angle", "engler", "redwood", "saybolt")


def spelled_for_pint(name):
    def factor(part):
        return IN_PINT.get(part) or (f"{part[:-1]}**{part[-1]}" if part[-1] in "23" else part)

    return "/".join("(" + "*".join(map(factor, part.split("."))) + ")" for part in name.split("/"))


@pytest.mark.parametrize(
    "unit", [it for it in UNITS.values() if it.dimension not in OWN_SCALES], ids=lambda it: it.name
)
def test_factor_agrees_with_pint(unit):
    assert unit.factor == pytest.approx(
        REGISTRY.Quantity(REGISTRY(spelled_for_pint(unit.name))).to_base_units().magnitude, rel=1e-6
    )


@pytest.mark.parametrize(("name", "in_pint"), [("K", "K"), ("°F", "degF"), ("°R", "degR")])
def test_temperatures_agree_with_pint(name, in_pint):
    assert UNITS[name].to_si(300) == pytest.approx(REGISTRY.Quantity(300, in_pint).to("degC").magnitude)


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("m³/uur", "m3/h"),
        ("M3/H", "m3/h"),
        ("m3 per uur", "m3/h"),
        ("mwk", "mH2O"),
        ("PK", "pk"),
        ("mPa·s", "mPa.s"),
        ("MPa", "MPa"),
        ("mPa", "mPa"),
        ("ºC", "°C"),
        ("s⁻¹", "1/s"),
        ("Pa·sⁿ", "Pa.s^n"),
        ("Nm³/h", "Nm3/h"),
    ],
)
def test_spellings(written, name):
    assert find_unit(written).name == name


def test_what_is_ambiguous_is_no_unit():
    assert find_unit("mpa") is None
    assert find_unit("gal/min") is None
    assert is_bare_gallon("gpm")


def test_rounding_goes_the_safe_way():
    assert (round_up(6.21), round_up(6.2), round_down(0.0679), round_down(120)) == (6.3, 6.2, 0.067, 120)
