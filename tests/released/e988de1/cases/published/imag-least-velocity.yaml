# Reproduces values printed in IMAG's report on slurry in straight pipes.
format: 1
language: nl
gravity: 10 m/s2
project:
  title: {nl: "IMAG bijlage 3 en tabel 6: minimale stroomsnelheid", en: "IMAG appendix 3 and table 6: least velocity"}
  notes:
    nl: >-
      De viscositeiten zijn die van het IMAG voor varkensmest; het rapport rekent met g = 10 m/s². De v²
      tussen de haken van vergelijking 30 moet v zijn. Tabel 6 (Eckstädt) hangt niet van de viscositeit
      af: de vergelijking toont dat het programma de juiste kolom en rij kiest. De tolerantie is de
      helft van het laatste gedrukte cijfer. Van het rapport waren niet beschikbaar: bijlage 1,
      voorbeeld 1 en 2, vergelijking 11, 15 en 16, de inhoud van tabel 7 en de figuren.
    en: >-
      The viscosities are IMAG's for pig slurry; the report takes g = 10 m/s². The v² in the bracket of
      equation 30 should be v. Table 6 (Eckstädt) does not depend on viscosity: the comparison shows
      that the program picks the right column and row. The tolerance is half the last printed digit.
      These parts of the report were not available: appendix 1, examples 1 and 2, equations 11, 15 and
      16, the body of table 7, and the figures.
line_defaults:
  checks: false
lines:
  - name: {nl: "Varkensmest van 7 %", en: "Pig slurry of 7 %"}
    fluid: {type: newtonian, viscosity: 30 mPa.s, density: 1030 kg/m3}
    velocity: 0.2 m/s
    particle: {size: 400 µm, density: 2500 kg/m3}
    route:
      - {pipe: {bore: 150 mm, roughness: 0.25 mm}, length: 1 m}
  - name: {nl: "Varkensmest van 1 %", en: "Pig slurry of 1 %"}
    fluid: {type: newtonian, viscosity: 4 mPa.s, density: 1030 kg/m3}
    velocity: 0.6 m/s
    particle: {size: 400 µm, density: 2500 kg/m3}
    route:
      - {pipe: {bore: 150 mm, roughness: 0.25 mm}, length: 1 m}
  - name: {nl: "Tabel 6: varkens, ds < 10 %", en: "Table 6: pigs, DM < 10 %"}
    brief: true
    fluid: {type: pig-slurry, dry_matter: 5 %}
    velocity: 1 m/s
    route: &bores
      - {pipe: {bore: 80 mm, roughness: 0.25 mm}, length: 1 m}
      - {pipe: {bore: 100 mm, roughness: 0.25 mm}, length: 1 m}
      - {pipe: {bore: 125 mm, roughness: 0.25 mm}, length: 1 m}
      - {pipe: {bore: 150 mm, roughness: 0.25 mm}, length: 1 m}
      - {pipe: {bore: 175 mm, roughness: 0.25 mm}, length: 1 m}
      - {pipe: {bore: 200 mm, roughness: 0.25 mm}, length: 1 m}
      - {pipe: {bore: 250 mm, roughness: 0.25 mm}, length: 1 m}
      - {pipe: {bore: 300 mm, roughness: 0.25 mm}, length: 1 m}
      - {pipe: {bore: 400 mm, roughness: 0.25 mm}, length: 1 m}
      - {pipe: {bore: 500 mm, roughness: 0.25 mm}, length: 1 m}
  - name: {nl: "Tabel 6: runderen, ds < 6 %", en: "Table 6: cattle, DM < 6 %"}
    brief: true
    fluid: {type: cattle-slurry, dry_matter: 5 %}
    velocity: 1 m/s
    route: *bores
  - name: {nl: "Tabel 6: runderen, ds 6-8 %", en: "Table 6: cattle, DM 6-8 %"}
    brief: true
    fluid: {type: cattle-slurry, dry_matter: 7 %}
    velocity: 1 m/s
    route: *bores
published:
  - {result: "lines[0].pipes[0].deposition_velocity", printed: 0.169 m/s, tolerance: 0.0005, source: {nl: "Bijlage 3: bij 30 mPa·s", en: "Appendix 3: at 30 mPa·s"}}
  - {result: "lines[1].pipes[0].deposition_velocity", printed: 0.6 m/s, tolerance: 0.05, source: {nl: "Bijlage 3: bij 4 mPa·s", en: "Appendix 3: at 4 mPa·s"}}
  - {result: "lines[2].pipes[0].eckstaedt_velocity", printed: 0.38 m/s, tolerance: 0.005, source: {nl: "Tabel 6: varkens, ds < 10 %, 80 mm", en: "Table 6: pigs, DM < 10 %, 80 mm"}}
  - {result: "lines[2].pipes[1].eckstaedt_velocity", printed: 0.45 m/s, tolerance: 0.005, source: {nl: "Tabel 6: varkens, ds < 10 %, 100 mm", en: "Table 6: pigs, DM < 10 %, 100 mm"}}
  - {result: "lines[2].pipes[2].eckstaedt_velocity", printed: 0.55 m/s, tolerance: 0.005, source: {nl: "Tabel 6: varkens, ds < 10 %, 125 mm", en: "Table 6: pigs, DM < 10 %, 125 mm"}}
  - {result: "lines[2].pipes[3].eckstaedt_velocity", printed: 0.60 m/s, tolerance: 0.005, source: {nl: "Tabel 6: varkens, ds < 10 %, 150 mm", en: "Table 6: pigs, DM < 10 %, 150 mm"}}
  - {result: "lines[2].pipes[4].eckstaedt_velocity", printed: 0.65 m/s, tolerance: 0.005, source: {nl: "Tabel 6: varkens, ds < 10 %, 175 mm", en: "Table 6: pigs, DM < 10 %, 175 mm"}}
  - {result: "lines[2].pipes[5].eckstaedt_velocity", printed: 0.75 m/s, tolerance: 0.005, source: {nl: "Tabel 6: varkens, ds < 10 %, 200 mm", en: "Table 6: pigs, DM < 10 %, 200 mm"}}
  - {result: "lines[2].pipes[6].eckstaedt_velocity", printed: 0.80 m/s, tolerance: 0.005, source: {nl: "Tabel 6: varkens, ds < 10 %, 250 mm", en: "Table 6: pigs, DM < 10 %, 250 mm"}}
  - {result: "lines[2].pipes[7].eckstaedt_velocity", printed: 0.90 m/s, tolerance: 0.005, source: {nl: "Tabel 6: varkens, ds < 10 %, 300 mm", en: "Table 6: pigs, DM < 10 %, 300 mm"}}
  - {result: "lines[2].pipes[8].eckstaedt_velocity", printed: 1.00 m/s, tolerance: 0.005, source: {nl: "Tabel 6: varkens, ds < 10 %, 400 mm", en: "Table 6: pigs, DM < 10 %, 400 mm"}}
  - {result: "lines[2].pipes[9].eckstaedt_velocity", printed: 1.10 m/s, tolerance: 0.005, source: {nl: "Tabel 6: varkens, ds < 10 %, 500 mm", en: "Table 6: pigs, DM < 10 %, 500 mm"}}
  - {result: "lines[3].pipes[0].eckstaedt_velocity", printed: 0.32 m/s, tolerance: 0.005, source: {nl: "Tabel 6: runderen, ds < 6 %, 80 mm", en: "Table 6: cattle, DM < 6 %, 80 mm"}}
  - {result: "lines[3].pipes[1].eckstaedt_velocity", printed: 0.36 m/s, tolerance: 0.005, source: {nl: "Tabel 6: runderen, ds < 6 %, 100 mm", en: "Table 6: cattle, DM < 6 %, 100 mm"}}
  - {result: "lines[3].pipes[2].eckstaedt_velocity", printed: 0.40 m/s, tolerance: 0.005, source: {nl: "Tabel 6: runderen, ds < 6 %, 125 mm", en: "Table 6: cattle, DM < 6 %, 125 mm"}}
  - {result: "lines[3].pipes[3].eckstaedt_velocity", printed: 0.45 m/s, tolerance: 0.005, source: {nl: "Tabel 6: runderen, ds < 6 %, 150 mm", en: "Table 6: cattle, DM < 6 %, 150 mm"}}
  - {result: "lines[3].pipes[4].eckstaedt_velocity", printed: 0.48 m/s, tolerance: 0.005, source: {nl: "Tabel 6: runderen, ds < 6 %, 175 mm", en: "Table 6: cattle, DM < 6 %, 175 mm"}}
  - {result: "lines[3].pipes[5].eckstaedt_velocity", printed: 0.50 m/s, tolerance: 0.005, source: {nl: "Tabel 6: runderen, ds < 6 %, 200 mm", en: "Table 6: cattle, DM < 6 %, 200 mm"}}
  - {result: "lines[3].pipes[6].eckstaedt_velocity", printed: 0.55 m/s, tolerance: 0.005, source: {nl: "Tabel 6: runderen, ds < 6 %, 250 mm", en: "Table 6: cattle, DM < 6 %, 250 mm"}}
  - {result: "lines[3].pipes[7].eckstaedt_velocity", printed: 0.58 m/s, tolerance: 0.005, source: {nl: "Tabel 6: runderen, ds < 6 %, 300 mm", en: "Table 6: cattle, DM < 6 %, 300 mm"}}
  - {result: "lines[3].pipes[8].eckstaedt_velocity", printed: 0.65 m/s, tolerance: 0.005, source: {nl: "Tabel 6: runderen, ds < 6 %, 400 mm", en: "Table 6: cattle, DM < 6 %, 400 mm"}}
  - {result: "lines[3].pipes[9].eckstaedt_velocity", printed: 0.70 m/s, tolerance: 0.005, source: {nl: "Tabel 6: runderen, ds < 6 %, 500 mm", en: "Table 6: cattle, DM < 6 %, 500 mm"}}
  - {result: "lines[4].pipes[0].eckstaedt_velocity", printed: 0.18 m/s, tolerance: 0.005, source: {nl: "Tabel 6: runderen, ds 6-8 %, 80 mm", en: "Table 6: cattle, DM 6-8 %, 80 mm"}}
  - {result: "lines[4].pipes[1].eckstaedt_velocity", printed: 0.20 m/s, tolerance: 0.005, source: {nl: "Tabel 6: runderen, ds 6-8 %, 100 mm", en: "Table 6: cattle, DM 6-8 %, 100 mm"}}
  - {result: "lines[4].pipes[2].eckstaedt_velocity", printed: 0.23 m/s, tolerance: 0.005, source: {nl: "Tabel 6: runderen, ds 6-8 %, 125 mm", en: "Table 6: cattle, DM 6-8 %, 125 mm"}}
  - {result: "lines[4].pipes[3].eckstaedt_velocity", printed: 0.26 m/s, tolerance: 0.005, source: {nl: "Tabel 6: runderen, ds 6-8 %, 150 mm", en: "Table 6: cattle, DM 6-8 %, 150 mm"}}
  - {result: "lines[4].pipes[4].eckstaedt_velocity", printed: 0.28 m/s, tolerance: 0.005, source: {nl: "Tabel 6: runderen, ds 6-8 %, 175 mm", en: "Table 6: cattle, DM 6-8 %, 175 mm"}}
  - {result: "lines[4].pipes[5].eckstaedt_velocity", printed: 0.30 m/s, tolerance: 0.005, source: {nl: "Tabel 6: runderen, ds 6-8 %, 200 mm", en: "Table 6: cattle, DM 6-8 %, 200 mm"}}
  - {result: "lines[4].pipes[6].eckstaedt_velocity", printed: 0.33 m/s, tolerance: 0.005, source: {nl: "Tabel 6: runderen, ds 6-8 %, 250 mm", en: "Table 6: cattle, DM 6-8 %, 250 mm"}}
  - {result: "lines[4].pipes[7].eckstaedt_velocity", printed: 0.35 m/s, tolerance: 0.005, source: {nl: "Tabel 6: runderen, ds 6-8 %, 300 mm", en: "Table 6: cattle, DM 6-8 %, 300 mm"}}
  - {result: "lines[4].pipes[8].eckstaedt_velocity", printed: 0.40 m/s, tolerance: 0.005, source: {nl: "Tabel 6: runderen, ds 6-8 %, 400 mm", en: "Table 6: cattle, DM 6-8 %, 400 mm"}}
  - {result: "lines[4].pipes[9].eckstaedt_velocity", printed: 0.45 m/s, tolerance: 0.005, source: {nl: "Tabel 6: runderen, ds 6-8 %, 500 mm", en: "Table 6: cattle, DM 6-8 %, 500 mm"}}
