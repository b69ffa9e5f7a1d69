# Reproduces values printed in IMAG's report on slurry in straight pipes.
format: 1
language: nl
project:
  title: {nl: "IMAG vergelijking 20: drukstoot bij plotseling sluiten", en: "IMAG equation 20: surge on sudden closure"}
  notes:
    nl: >-
      Het rapport neemt 100 m/s als golfsnelheid voor water in pvc en noemt geen buis; hier is PVC 110
      PN10 met water genomen. De formule van Korteweg geeft daarvoor ruim 340 m/s, en dus een ruim drie
      keer zo grote drukstoot. Ontwerpen worden met Korteweg getoetst. Van het rapport waren niet
      beschikbaar: bijlage 1, voorbeeld 1 en 2, vergelijking 11, 15 en 16, de inhoud van tabel 7 en de
      figuren.
    en: >-
      The report takes 100 m/s as the wave speed for water in PVC and names no pipe; PVC 110 PN10 with
      water is used here. Korteweg's equation gives a good 340 m/s for it, and so more than three times
      the surge. Designs are checked with Korteweg. These parts of the report were not available:
      appendix 1, examples 1 and 2, equations 11, 15 and 16, the body of table 7, and the figures.
lines:
  - name: {nl: "Water in pvc", en: "Water in PVC"}
    checks: false
    fluid: {type: water, temperature: 10 °C}
    velocity: 2 m/s
    closing_time: 0 s
    route:
      - {pipe: PVC 110 PN10, length: 100 m}
published:
  - {result: "lines[0].steps[imag-surge].value", printed: 0.20 MPa, tolerance: 0.005, source: {nl: "Vergelijking 20: Δv = 2 m/s", en: "Equation 20: Δv = 2 m/s"}}
