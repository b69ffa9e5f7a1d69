# Reproduces values printed in IMAG's report on slurry in straight pipes.
format: 1
language: nl
project:
  title: {nl: "IMAG voorbeeld 3: kippenmest in een leiding van 90 mm", en: "IMAG example 3: hen slurry in a 90 mm pipe"}
  notes:
    nl: >-
      De mestgegevens zijn die van het IMAG zelf, voor kippenmest met 17,4 % droge stof. Het rapport
      rekent door met afgeronde tussenwaarden (245 mPa·s is ±0,2 %, Re 386 is ±0,13 %); daaruit volgt de
      tolerantie van 0,35 %. Van het rapport waren niet beschikbaar: bijlage 1, voorbeeld 1 en 2,
      vergelijking 11, 15 en 16, de inhoud van tabel 7 en de figuren.
    en: >-
      The slurry data is IMAG's own, for hen slurry of 17.4 % dry matter. The report carries rounded
      figures forward (245 mPa·s is ±0.2 %, Re 386 is ±0.13 %), which gives the tolerance of 0.35 %.
      These parts of the report were not available: appendix 1, examples 1 and 2, equations 11, 15 and
      16, the body of table 7, and the figures.
line_defaults:
  checks: false
  velocity: 1 m/s
  fluid:
    type: herschel-bulkley
    yield_stress: 4.78 Pa
    consistency: 0.86 Pa.s^n
    flow_index: 0.68
    density: 1050 kg/m3
  route:
    - {pipe: {bore: 90 mm, roughness: 0.25 mm}, length: 1 m}
lines:
  - name: {nl: "Met de directe formule", en: "By the direct formula"}
    method: imag-direct
  - name: {nl: "Met de wrijvingscoëfficiënt", en: "By the friction factor"}
    method: imag
published:
  - {result: "lines[0].flow", printed: 22.9 m3/h, tolerance: 0.05, source: {nl: "Voorbeeld 3: debiet", en: "Example 3: flow"}}
  - {result: "lines[0].pipes[0].reynolds", printed: 428, tolerance: 0.5, source: {nl: "Voorbeeld 3: Re′, directe formule", en: "Example 3: Re′, direct formula"}}
  - {result: "lines[0].pipes[0].gradient", printed: 1083 Pa/m, tolerance: 0.35 %, source: {nl: "Voorbeeld 3: verlies, directe formule", en: "Example 3: loss, direct formula"}}
  - {result: "lines[1].pipes[0].wall_shear_rate", printed: 99.3 1/s, tolerance: 0.05, source: {nl: "Voorbeeld 3: afschuifsnelheid", en: "Example 3: shear rate"}}
  - {result: "lines[1].pipes[0].apparent_viscosity", printed: 245 mPa.s, tolerance: 0.35 %, source: {nl: "Voorbeeld 3: schijnbare viscositeit", en: "Example 3: apparent viscosity"}}
  - {result: "lines[1].pipes[0].reynolds", printed: 386, tolerance: 0.35 %, source: {nl: "Voorbeeld 3: Re′", en: "Example 3: Re′"}}
  - {result: "lines[1].pipes[0].friction_factor", printed: 0.1659, tolerance: 0.35 %, source: {nl: "Voorbeeld 3: λ", en: "Example 3: λ"}}
  - result: lines[1].pipes[0].gradient
    printed: 989 Pa/m
    corrected: 968 Pa/m
    tolerance: 0.35 %
    source: {nl: "Voorbeeld 3: verlies, met λ", en: "Example 3: loss, by λ"}
    reason:
      nl: "De eigen getallen van het rapport geven 0,1659 / 0,09 · 1050 / 2 = 968. Deze methode ligt dus ruim 10 % onder de directe formule, niet 9 %."
      en: "The report's own figures give 0.1659 / 0.09 · 1050 / 2 = 968. So this method lies a good 10 % below the direct formula, not 9 %."
