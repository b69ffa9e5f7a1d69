"""What people type is understood, and never as something else."""

import pytest

from tests.support import CATTLE, codes, document, line, load, pipe


def read(*route, **keys):
    return load(document(line(*route or [pipe()], flow="30 m3/h", **keys))).lines[0]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("110 mm tyleen", "PE100 110"),
        ("tyleenslang 32", "PE100 32"),
        ("HDPE ø110 SDR 11", "PE100 110 PN16"),
        ("PE100 110 PN10 SDR17", "PE100 110 PN10"),
        ("pe100", "PE100"),
        ("pvc-buis 125 mm, 10 bar", "PVC 125 PN10"),
        ("125 pvc pn12,5", "PVC 125 PN12.5"),
        ("PVC 125 x 4,8", "PVC 125 PN10"),
        ("PVC rond 160", "PVC 160"),
        ("PVC125", "PVC 125"),
        ("rioolbuis 200 SN8", "PVC 200 SN8"),
        ("5 duim sleepslang", "drag-hose 125"),
        ("5,5-duims sleepslang", "drag-hose 140"),
        ('platte aanvoerslang 6"', "supply-hose 152"),
        ("vijf duim sleepslang", "drag-hose 125"),
        ("sleepslang 127", "drag-hose 125"),
        ("PE100 RC 110 SDR17", "PE100 110 PN10"),
        ("PE40 PN10", "PE100 40 PN10"),
        ({"materiaal": "pvc", "diameter": "160 mm"}, "PVC 160"),
        ("4 inch drag hose", "drag-hose 102"),
    ],
)
def test_pipes(text, name):
    assert read(pipe(spec=text)).pipes[0].pipe.name == name


@pytest.mark.parametrize(
    ("written", "fittings"),
    [
        (["4 bochten"], [("bend-90", 4, None)]),
        (["6x bocht 90", "2x bocht-45"], [("bend-90", 6, None), ("bend-45", 2, None)]),
        (["2 bochten van 45 graden"], [("bend-45", 2, None)]),
        (["bocht 30°", "3 x 60° bends"], [("bend", 1, 30), ("bend", 3, 60)]),
        (["90 graden bocht", "45 degree bend"], [("bend-90", 1, None), ("bend-45", 1, None)]),
        (
            ["90 bocht", "45 bend", "30 bochten"],
            [("bend-90", 1, None), ("bend-45", 1, None), ("bend-90", 30, None)],
        ),
        (
            ["4 knietjes", "2 ellebogen", "2 mitres"],
            [("elbow", 4, None), ("elbow", 2, None), ("mitre", 2, None)],
        ),
        (["twee haakse bochten"], [("bend-90", 2, None)]),
        (["bocht 90 (4x)", "bocht 45 x2"], [("bend-90", 4, None), ("bend-45", 2, None)]),
        (["3 knieën", "2 kogelkranen"], [("elbow", 3, None), ("ball-valve", 2, None)]),
        (["2 terugslagkleppen", "3 st. schuiven"], [("swing-check-valve", 2, None), ("gate-valve", 3, None)]),
        ("inlaat, 2 bochten en uitloop", [("inlet", 1, None), ("bend-90", 2, None), ("exit", 1, None)]),
        ("be- en ontluchter", [("air-valve", 1, None)]),
        ({"bocht 45": 2, "afsluiter": 1}, [("bend-45", 2, None), ("gate-valve", 1, None)]),
        (
            [{"bocht 90": 3}, {"soort": "bochten", "aantal": 2, "hoek": 30}],
            [("bend-90", 3, None), ("bend", 2, 30)],
        ),
    ],
)
def test_fittings(written, fittings):
    assert [
        (fitting.type, fitting.count, fitting.angle)
        for fitting in read(pipe(fittings=written)).pipes[0].fittings
    ] == fittings


@pytest.mark.parametrize(
    "text", ["bocht 110", "0 bochten", "1,5 bochten", "4 of 5 bochten", "afsluiter 45", "bocht bij verdeler"]
)
def test_a_doubtful_number_beside_a_fitting_is_not_dropped(text):
    assert len(codes(document(line(pipe(fittings=[text]), flow="1 l/s")))) == 1


@pytest.mark.parametrize(
    ("text", "share"),
    [
        ("1 deel water op 2 delen mest", 0.5),
        ("2 delen mest op 1 deel water", 0.5),
        ("één deel water op drie delen drijfmest", 1 / 3),
        ("1 part water to 4 parts slurry", 0.25),
        ("half om half", 1),
    ],
)
def test_dilution(text, share):
    assert read(fluid=CATTLE | {"dilution": text}).dilution == pytest.approx(share)


@pytest.mark.parametrize(
    ("keys", "kind", "dry_matter", "is_typical"),
    [
        ({"fluid": "rundveedrijfmest"}, "cattle-slurry", 0.085, True),
        ({"fluid": {"soort": "zeugenmest"}}, "sow-slurry", 0.039, True),
        ({"fluid": "Varkensmest, 6,5% ds"}, "pig-slurry", 0.065, False),
        ({"fluid": "digestaat (7 % droge stof)"}, "digestate", 0.07, False),
        ({"fluid": "rundveemest", "droge stof": "6 procent"}, "cattle-slurry", 0.06, False),
    ],
)
def test_a_slurry_by_its_name(keys, kind, dry_matter, is_typical):
    fluid = read(**keys).fluid
    assert (fluid.type, fluid.dry_matter, fluid.is_typical) == (kind, dry_matter, is_typical)


def test_a_typical_slurry_is_diluted_and_stays_assumed():
    fluid = read(fluid={"soort": "rundveemest", "dichtheid": "1 kg/l"}, verdunning="1:1").fluid
    assert fluid.is_typical and fluid.dry_matter == pytest.approx(0.085 / 2)


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"fluid": "kalvermest"}, "dry-matter.veal-slurry"),
        ({"fluid": "kippenmest"}, "dry-matter.hen-slurry"),
        ({"fluid": "rundveemest", "range": {"dry_matter": ["5 %", "7 %"]}}, "missing-value"),
        ({"fluid": "rundveemest 7 %", "ds": "8 %"}, "also-in-fluid"),
    ],
)
def test_no_dry_matter_is_guessed_where_it_would_mislead(keys, code):
    assert codes(document(line(pipe(), flow="1 l/s", **keys))) == [code]


def test_variants_change_a_slurry_and_a_pump_in_other_words():
    situations = [
        {
            "naam": "Dik",
            "droge_stof": "9 %",
            "route": {"pomp": {"pomp": "lobbenpomp", "toerental": "540 toeren"}},
        },
        {"naam": "Warm", "mest": {"soort": "cattle-slurry", "temperatuur": "25 graden"}},
    ]
    pump = {"pump": "displacement", "max_pressure": "5 bar"}
    thick, warm = read(pump, pipe(), fluid="rundveemest 6 %", situations=situations).situations
    assert [(situation.fluid.dry_matter, situation.fluid.temperature) for situation in (thick, warm)] == [
        (0.09, 10),
        (0.06, 25),
    ]
    assert (thick.pumps[0].max_pressure, thick.pumps[0].speed) == (5e5, 9)


def test_a_gas_by_its_name_takes_no_defaults_for_liquids():
    gas = line(pipe(), fluid="biogas, 55 % methaan", flow="100 Nm3/h")
    fluid = load(document(gas, line_defaults={"sluittijd": "5 s"})).lines[0].fluid
    assert (fluid.gas, fluid.methane) == ("biogas", 0.55)


def test_lone_names_in_a_route_and_quantities_in_words():
    in_words = pipe(
        "ca. 200 meter", afschot="5 mm per meter", prijs="€ 14,50 per meter", hulpstukken="2 steenvangers"
    )
    pump, laid, *equipment = read("wormpomp", in_words, "verdeler").route
    assert (pump.pump, laid.length, laid.rise, laid.price) == ("displacement", 200, -1, 14.5)
    assert [device.rated_loss for device in equipment] == [0.1e5, 0.1e5, 0.5e5]


def test_a_meter_stands_before_the_taps_of_its_pipe():
    route = load(document(line(pipe(fittings=["watermeter"], taps="3 stuks à 20 l/min")))).lines[0].route
    assert (route[0].equipment, route[1].taps.count) == ("Watermeter", 3)
