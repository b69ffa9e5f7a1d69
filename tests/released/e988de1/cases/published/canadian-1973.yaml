# Reproduces table 1 and figures 3, 4, 5 and 7 of Canadian Agricultural Engineering 15(2), 1973.
format: 1
language: en
project:
  title: {nl: "Canadees onderzoek uit 1973: 29 proeven met rundveemest", en: "The Canadian study of 1973: 29 runs with dairy slurry"}
  notes:
    nl: >-
      De mestgegevens zijn die van het onderzoek zelf. De diameters van 2,9 en 3,9 inch staan er niet in
      en zijn uit de tabel afgeleid. De gemeten verliezen zijn door de auteurs al voor de koppelingen
      gecorrigeerd. De tabel rondt m′ af op twee of drie cijfers en Re op honderdtallen; de toleranties
      zijn 2,1 % voor Re, 0,4 % voor f en 3 % of 0,01 ft voor het verlies. Voor r komt bij de eigen
      afronding (0,0005) de spreiding door de afgeronde debieten (0,0005); met de gedrukte
      voorspellingen is r 0,8129. De figuren van het artikel gaan tot 20 % droge stof, de tabel en dus
      deze grafieken tot 10,5 %.
    en: >-
      The slurry data is the study's own. The bores of 2.9 and 3.9 in are not stated, and were inferred
      from its table. The authors had already corrected the measured losses for the couplers. The table
      rounds m′ to two or three digits and Re to hundreds; the tolerances are 2.1 % for Re, 0.4 % for f,
      and 3 % or 0.01 ft for the loss. For r, the scatter from the rounded flows (0.0005) adds to its
      own rounding (0.0005); with the printed predictions r is 0.8129. The paper's figures reach 20 %
      dry matter; its table, and so these charts, 10.5 %.
line_defaults:
  checks: false
  method: dodge-metzner
lines:
  - name: {nl: "Aluminium buis van 3 inch", en: "Aluminium pipe of 3 inch"}
    fluid: {type: cattle-slurry, source: canadian-1973, dry_matter: 10.5 %, temperature: 20 °C}
    flow: 0.235 ft3/s
    route:
      - {pipe: {bore: 2.9 in, material: aluminium}, length: 100 ft}
    measurements: canadian-3-inch.csv
    charts:
      - {type: parameters, title: {nl: "Figuur 3 van het artikel", en: "The paper's figure 3"}}
      - {type: loss-flow, dry_matters: [0.1 %, 5 %, 10 %], title: {nl: "Figuur 4 van het artikel", en: "The paper's figure 4"}}
  - name: {nl: "Aluminium buis van 4 inch", en: "Aluminium pipe of 4 inch"}
    fluid: {type: cattle-slurry, source: canadian-1973, dry_matter: 3.9 %, temperature: 20 °C}
    flow: 0.145 ft3/s
    route:
      - {pipe: {bore: 3.9 in, material: aluminium}, length: 100 ft}
    measurements: canadian-4-inch.csv
    charts:
      - {type: loss-flow, dry_matters: [0.1 %, 5 %, 10 %], title: {nl: "Figuur 5 van het artikel", en: "The paper's figure 5"}}
published:
  - {result: "accuracy.correlation", printed: 0.813, tolerance: 0.001, source: {nl: "Correlatie r over 29 proeven (figuur 7)", en: "Correlation r over 29 runs (figure 7)"}}
  - {result: "lines[0].accuracy.mean_deviation", printed: 26 %, tolerance: 0.5, source: {nl: "Gemiddelde afwijking, 3 inch", en: "Mean deviation, 3 in"}}
  - {result: "lines[0].measurements[0].reynolds", printed: 4300, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 1: Re", en: "Table 1, 3 in, run 1: Re"}}
  - {result: "lines[0].measurements[0].fanning_factor", printed: 0.00728, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 1: f", en: "Table 1, 3 in, run 1: f"}}
  - {result: "lines[0].measurements[0].predicted", printed: 4.79 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 1: verlies", en: "Table 1, 3 in, run 1: loss"}}
  - {result: "lines[0].measurements[1].reynolds", printed: 40400, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 2: Re", en: "Table 1, 3 in, run 2: Re"}}
  - {result: "lines[0].measurements[1].fanning_factor", printed: 0.00479, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 2: f", en: "Table 1, 3 in, run 2: f"}}
  - {result: "lines[0].measurements[1].predicted", printed: 4.61 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 2: verlies", en: "Table 1, 3 in, run 2: loss"}}
  - {result: "lines[0].measurements[2].reynolds", printed: 52100, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 3: Re", en: "Table 1, 3 in, run 3: Re"}}
  - {result: "lines[0].measurements[2].fanning_factor", printed: 0.00472, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 3: f", en: "Table 1, 3 in, run 3: f"}}
  - {result: "lines[0].measurements[2].predicted", printed: 3.46 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 3: verlies", en: "Table 1, 3 in, run 3: loss"}}
  - {result: "lines[0].measurements[3].reynolds", printed: 18400, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 4: Re", en: "Table 1, 3 in, run 4: Re"}}
  - {result: "lines[0].measurements[3].fanning_factor", printed: 0.00539, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 4: f", en: "Table 1, 3 in, run 4: f"}}
  - {result: "lines[0].measurements[3].predicted", printed: 4.79 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 4: verlies", en: "Table 1, 3 in, run 4: loss"}}
  - {result: "lines[0].measurements[4].reynolds", printed: 43100, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 5: Re", en: "Table 1, 3 in, run 5: Re"}}
  - {result: "lines[0].measurements[4].fanning_factor", printed: 0.00486, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 5: f", en: "Table 1, 3 in, run 5: f"}}
  - {result: "lines[0].measurements[4].predicted", printed: 3.20 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 5: verlies", en: "Table 1, 3 in, run 5: loss"}}
  - {result: "lines[0].measurements[5].reynolds", printed: 67300, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 6: Re", en: "Table 1, 3 in, run 6: Re"}}
  - {result: "lines[0].measurements[5].fanning_factor", printed: 0.00454, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 6: f", en: "Table 1, 3 in, run 6: f"}}
  - {result: "lines[0].measurements[5].predicted", printed: 3.72 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 6: verlies", en: "Table 1, 3 in, run 6: loss"}}
  - {result: "lines[0].measurements[6].reynolds", printed: 78000, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 7: Re", en: "Table 1, 3 in, run 7: Re"}}
  - {result: "lines[0].measurements[6].fanning_factor", printed: 0.00448, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 7: f", en: "Table 1, 3 in, run 7: f"}}
  - {result: "lines[0].measurements[6].predicted", printed: 3.56 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 7: verlies", en: "Table 1, 3 in, run 7: loss"}}
  - {result: "lines[0].measurements[7].reynolds", printed: 19900, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 8: Re", en: "Table 1, 3 in, run 8: Re"}}
  - {result: "lines[0].measurements[7].fanning_factor", printed: 0.00528, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 8: f", en: "Table 1, 3 in, run 8: f"}}
  - {result: "lines[0].measurements[7].predicted", printed: 5.30 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 8: verlies", en: "Table 1, 3 in, run 8: loss"}}
  - {result: "lines[0].measurements[8].reynolds", printed: 15300, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 9: Re", en: "Table 1, 3 in, run 9: Re"}}
  - {result: "lines[0].measurements[8].fanning_factor", printed: 0.00567, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 9: f", en: "Table 1, 3 in, run 9: f"}}
  - {result: "lines[0].measurements[8].predicted", printed: 3.73 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 9: verlies", en: "Table 1, 3 in, run 9: loss"}}
  - {result: "lines[0].measurements[9].reynolds", printed: 135100, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 10: Re", en: "Table 1, 3 in, run 10: Re"}}
  - {result: "lines[0].measurements[9].fanning_factor", printed: 0.0041, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 10: f", en: "Table 1, 3 in, run 10: f"}}
  - {result: "lines[0].measurements[9].predicted", printed: 5.59 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 10: verlies", en: "Table 1, 3 in, run 10: loss"}}
  - {result: "lines[0].measurements[10].reynolds", printed: 53600, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 11: Re", en: "Table 1, 3 in, run 11: Re"}}
  - {result: "lines[0].measurements[10].fanning_factor", printed: 0.00499, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 11: f", en: "Table 1, 3 in, run 11: f"}}
  - {result: "lines[0].measurements[10].predicted", printed: 1.15 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 11: verlies", en: "Table 1, 3 in, run 11: loss"}}
  - {result: "lines[0].measurements[11].reynolds", printed: 65000, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 12: Re", en: "Table 1, 3 in, run 12: Re"}}
  - {result: "lines[0].measurements[11].fanning_factor", printed: 0.00449, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 12: f", en: "Table 1, 3 in, run 12: f"}}
  - {result: "lines[0].measurements[11].predicted", printed: 4.88 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 12: verlies", en: "Table 1, 3 in, run 12: loss"}}
  - {result: "lines[0].measurements[12].reynolds", printed: 24100, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 13: Re", en: "Table 1, 3 in, run 13: Re"}}
  - {result: "lines[0].measurements[12].fanning_factor", printed: 0.00558, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 13: f", en: "Table 1, 3 in, run 13: f"}}
  - {result: "lines[0].measurements[12].predicted", printed: 1.40 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 13: verlies", en: "Table 1, 3 in, run 13: loss"}}
  - {result: "lines[0].measurements[13].reynolds", printed: 16300, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 14: Re", en: "Table 1, 3 in, run 14: Re"}}
  - {result: "lines[0].measurements[13].fanning_factor", printed: 0.00542, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 14: f", en: "Table 1, 3 in, run 14: f"}}
  - {result: "lines[0].measurements[13].predicted", printed: 5.89 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 14: verlies", en: "Table 1, 3 in, run 14: loss"}}
  - {result: "lines[0].measurements[14].reynolds", printed: 25700, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 15: Re", en: "Table 1, 3 in, run 15: Re"}}
  - {result: "lines[0].measurements[14].fanning_factor", printed: 0.00509, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 15: f", en: "Table 1, 3 in, run 15: f"}}
  - {result: "lines[0].measurements[14].predicted", printed: 5.10 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 15: verlies", en: "Table 1, 3 in, run 15: loss"}}
  - {result: "lines[0].measurements[15].reynolds", printed: 18000, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 16: Re", en: "Table 1, 3 in, run 16: Re"}}
  - {result: "lines[0].measurements[15].fanning_factor", printed: 0.00577, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 16: f", en: "Table 1, 3 in, run 16: f"}}
  - {result: "lines[0].measurements[15].predicted", printed: 1.83 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 16: verlies", en: "Table 1, 3 in, run 16: loss"}}
  - {result: "lines[0].measurements[16].reynolds", printed: 75200, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 17: Re", en: "Table 1, 3 in, run 17: Re"}}
  - {result: "lines[0].measurements[16].fanning_factor", printed: 0.00443, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 17: f", en: "Table 1, 3 in, run 17: f"}}
  - {result: "lines[0].measurements[16].predicted", printed: 4.44 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 17: verlies", en: "Table 1, 3 in, run 17: loss"}}
  - {result: "lines[0].measurements[17].reynolds", printed: 43400, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 18: Re", en: "Table 1, 3 in, run 18: Re"}}
  - {result: "lines[0].measurements[17].fanning_factor", printed: 0.005, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 18: f", en: "Table 1, 3 in, run 18: f"}}
  - {result: "lines[0].measurements[17].predicted", printed: 1.95 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 18: verlies", en: "Table 1, 3 in, run 18: loss"}}
  - {result: "lines[0].measurements[18].reynolds", printed: 9300, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 19: Re", en: "Table 1, 3 in, run 19: Re"}}
  - {result: "lines[0].measurements[18].fanning_factor", printed: 0.00601, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 19: f", en: "Table 1, 3 in, run 19: f"}}
  - {result: "lines[0].measurements[18].predicted", printed: 6.03 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 19: verlies", en: "Table 1, 3 in, run 19: loss"}}
  - {result: "lines[0].measurements[19].reynolds", printed: 18300, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 20: Re", en: "Table 1, 3 in, run 20: Re"}}
  - {result: "lines[0].measurements[19].fanning_factor", printed: 0.00535, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 20: f", en: "Table 1, 3 in, run 20: f"}}
  - {result: "lines[0].measurements[19].predicted", printed: 5.37 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 20: verlies", en: "Table 1, 3 in, run 20: loss"}}
  - {result: "lines[0].measurements[20].reynolds", printed: 122500, tolerance: 2.1 %, source: {nl: "Tabel 1, 3 inch, proef 21: Re", en: "Table 1, 3 in, run 21: Re"}}
  - {result: "lines[0].measurements[20].fanning_factor", printed: 0.00414, tolerance: 0.4 %, source: {nl: "Tabel 1, 3 inch, proef 21: f", en: "Table 1, 3 in, run 21: f"}}
  - {result: "lines[0].measurements[20].predicted", printed: 5.64 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 3 inch, proef 21: verlies", en: "Table 1, 3 in, run 21: loss"}}
  - {result: "lines[1].measurements[0].reynolds", printed: 9600, tolerance: 2.1 %, source: {nl: "Tabel 1, 4 inch, proef 1: Re", en: "Table 1, 4 in, run 1: Re"}}
  - {result: "lines[1].measurements[0].fanning_factor", printed: 0.00682, tolerance: 0.4 %, source: {nl: "Tabel 1, 4 inch, proef 1: f", en: "Table 1, 4 in, run 1: f"}}
  - {result: "lines[1].measurements[0].predicted", printed: 0.40 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 4 inch, proef 1: verlies", en: "Table 1, 4 in, run 1: loss"}}
  - {result: "lines[1].measurements[1].reynolds", printed: 16200, tolerance: 2.1 %, source: {nl: "Tabel 1, 4 inch, proef 2: Re", en: "Table 1, 4 in, run 2: Re"}}
  - {result: "lines[1].measurements[1].fanning_factor", printed: 0.00623, tolerance: 0.4 %, source: {nl: "Tabel 1, 4 inch, proef 2: f", en: "Table 1, 4 in, run 2: f"}}
  - {result: "lines[1].measurements[1].predicted", printed: 0.30 ftH2O, tolerance: 0.01, source: {nl: "Tabel 1, 4 inch, proef 2: verlies", en: "Table 1, 4 in, run 2: loss"}}
  - {result: "lines[1].measurements[2].reynolds", printed: 28300, tolerance: 2.1 %, source: {nl: "Tabel 1, 4 inch, proef 3: Re", en: "Table 1, 4 in, run 3: Re"}}
  - {result: "lines[1].measurements[2].fanning_factor", printed: 0.00563, tolerance: 0.4 %, source: {nl: "Tabel 1, 4 inch, proef 3: f", en: "Table 1, 4 in, run 3: f"}}
  - {result: "lines[1].measurements[2].predicted", printed: 0.33 ftH2O, tolerance: 0.01, source: {nl: "Tabel 1, 4 inch, proef 3: verlies", en: "Table 1, 4 in, run 3: loss"}}
  - {result: "lines[1].measurements[3].reynolds", printed: 12200, tolerance: 2.1 %, source: {nl: "Tabel 1, 4 inch, proef 4: Re", en: "Table 1, 4 in, run 4: Re"}}
  - {result: "lines[1].measurements[3].fanning_factor", printed: 0.00711, tolerance: 0.4 %, source: {nl: "Tabel 1, 4 inch, proef 4: f", en: "Table 1, 4 in, run 4: f"}}
  - {result: "lines[1].measurements[3].predicted", printed: 0.05 ftH2O, tolerance: 0.01, source: {nl: "Tabel 1, 4 inch, proef 4: verlies", en: "Table 1, 4 in, run 4: loss"}}
  - {result: "lines[1].measurements[4].reynolds", printed: 48600, tolerance: 2.1 %, source: {nl: "Tabel 1, 4 inch, proef 5: Re", en: "Table 1, 4 in, run 5: Re"}}
  - {result: "lines[1].measurements[4].fanning_factor", printed: 0.0047, tolerance: 0.4 %, source: {nl: "Tabel 1, 4 inch, proef 5: f", en: "Table 1, 4 in, run 5: f"}}
  - {result: "lines[1].measurements[4].predicted", printed: 2.05 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 4 inch, proef 5: verlies", en: "Table 1, 4 in, run 5: loss"}}
  - {result: "lines[1].measurements[5].reynolds", printed: 12300, tolerance: 2.1 %, source: {nl: "Tabel 1, 4 inch, proef 6: Re", en: "Table 1, 4 in, run 6: Re"}}
  - {result: "lines[1].measurements[5].fanning_factor", printed: 0.00674, tolerance: 0.4 %, source: {nl: "Tabel 1, 4 inch, proef 6: f", en: "Table 1, 4 in, run 6: f"}}
  - {result: "lines[1].measurements[5].predicted", printed: 0.17 ftH2O, tolerance: 0.01, source: {nl: "Tabel 1, 4 inch, proef 6: verlies", en: "Table 1, 4 in, run 6: loss"}}
  - {result: "lines[1].measurements[6].reynolds", printed: 98000, tolerance: 2.1 %, source: {nl: "Tabel 1, 4 inch, proef 7: Re", en: "Table 1, 4 in, run 7: Re"}}
  - {result: "lines[1].measurements[6].fanning_factor", printed: 0.00429, tolerance: 0.4 %, source: {nl: "Tabel 1, 4 inch, proef 7: f", en: "Table 1, 4 in, run 7: f"}}
  - {result: "lines[1].measurements[6].predicted", printed: 2.06 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 4 inch, proef 7: verlies", en: "Table 1, 4 in, run 7: loss"}}
  - {result: "lines[1].measurements[7].reynolds", printed: 119000, tolerance: 2.1 %, source: {nl: "Tabel 1, 4 inch, proef 8: Re", en: "Table 1, 4 in, run 8: Re"}}
  - {result: "lines[1].measurements[7].fanning_factor", printed: 0.00421, tolerance: 0.4 %, source: {nl: "Tabel 1, 4 inch, proef 8: f", en: "Table 1, 4 in, run 8: f"}}
  - {result: "lines[1].measurements[7].predicted", printed: 1.95 ftH2O, tolerance: 3 %, source: {nl: "Tabel 1, 4 inch, proef 8: verlies", en: "Table 1, 4 in, run 8: loss"}}
