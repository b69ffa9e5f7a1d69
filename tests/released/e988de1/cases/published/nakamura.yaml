# Reproduces table 3 and figures 9 to 12 of Nakamura, Miyazaki and Monma.
format: 1
language: en
project:
  title: {nl: "Nakamura: 26 proeven met rundveemest in een leiding van 631 m", en: "Nakamura: 26 runs with dairy slurry in a 631 m pipeline"}
  notes:
    nl: >-
      De mestgegevens zijn die van de auteurs. Hun K staat in dyn·sⁿ/cm², tien keer de SI-waarde. De
      bochten tellen als ζ = 1,1, afgeleid uit hun kolom met bochtverliezen. Vergelijking 15 is gebruikt
      met de exponent 1 − n/2 en de constante 0,8; de vorm in het gebruikte exemplaar geeft hun tabel
      niet. Proef 7 (λ = 0,007) ligt binnen de afleesfout van de manometers en is gemarkeerd. De
      tolerantie is de helft van het laatste gedrukte cijfer; voor de gemeten λ komt daar de afronding
      van het bochtverlies (0,005 m) bij.
    en: >-
      The slurry data is the authors' own. Their K is in dyn·sⁿ/cm², ten times the SI value. The bends
      count as ζ = 1.1, inferred from their column of bend losses. Equation 15 is used with the exponent
      1 − n/2 and the constant 0.8; the form in the copy used does not give their table. Run 7 (λ =
      0.007) lies within the error of the gauges, and is flagged. The tolerance is half the last printed
      digit; for the measured λ the rounding of the bend loss (0.005 m) is added.
lines:
  - name: {nl: "Proefleiding in Teshio", en: "The Teshio pipeline"}
    checks: false
    method: nakamura
    fluid: {type: cattle-slurry, source: nakamura, dry_matter: 2.4 %, temperature: 8 °C}
    velocity: 0.84 m/s
    route:
      - pipe: {bore: 125 mm, material: pvc}
        length: 631 m
        rise: 2.16 m
        fittings:
          - {type: custom, zeta: 1.1, name: {nl: "Bochten", en: "Bends"}}
    measurements: nakamura-table-3.csv
    charts:
      - {type: measured-friction, title: {nl: "Figuur 9 van het artikel", en: "The paper's figure 9"}}
      - {type: loss-dry-matter, velocities: [1 m/s], title: {nl: "Figuur 10 van het artikel", en: "The paper's figure 10"}}
      - {type: critical-velocity, bores: [75 mm, 100 mm, 125 mm], temperatures: [15 °C], title: {nl: "Figuur 11 van het artikel", en: "The paper's figure 11"}}
      - {type: transport-efficiency, temperatures: [15 °C], title: {nl: "Figuur 12 van het artikel", en: "The paper's figure 12"}}
published:
  - {result: "lines[0].measurements[0].consistency", printed: 0.462 dyn.s^n/cm2, tolerance: 0.0005, source: {nl: "Tabel 3, proef 1: K", en: "Table 3, run 1: K"}}
  - {result: "lines[0].measurements[0].flow_index", printed: 0.620, tolerance: 0.0005, source: {nl: "Tabel 3, proef 1: n", en: "Table 3, run 1: n"}}
  - {result: "lines[0].measurements[0].reynolds", printed: 9539, tolerance: 0.5, source: {nl: "Tabel 3, proef 1: Re", en: "Table 3, run 1: Re"}}
  - {result: "lines[0].measurements[0].friction_factor", printed: 0.025, tolerance: 0.0005, source: {nl: "Tabel 3, proef 1: λ", en: "Table 3, run 1: λ"}}
  - {result: "lines[0].measurements[0].measured_friction_factor", printed: 0.029, tolerance: 0.00053, source: {nl: "Tabel 3, proef 1: gemeten λ", en: "Table 3, run 1: measured λ"}}
  - {result: "lines[0].measurements[1].reynolds", printed: 7712, tolerance: 0.5, source: {nl: "Tabel 3, proef 2: Re", en: "Table 3, run 2: Re"}}
  - {result: "lines[0].measurements[1].friction_factor", printed: 0.026, tolerance: 0.0005, source: {nl: "Tabel 3, proef 2: λ", en: "Table 3, run 2: λ"}}
  - {result: "lines[0].measurements[1].measured_friction_factor", printed: 0.032, tolerance: 0.00054, source: {nl: "Tabel 3, proef 2: gemeten λ", en: "Table 3, run 2: measured λ"}}
  - {result: "lines[0].measurements[2].reynolds", printed: 5186, tolerance: 0.5, source: {nl: "Tabel 3, proef 3: Re", en: "Table 3, run 3: Re"}}
  - {result: "lines[0].measurements[2].friction_factor", printed: 0.030, tolerance: 0.0005, source: {nl: "Tabel 3, proef 3: λ", en: "Table 3, run 3: λ"}}
  - {result: "lines[0].measurements[2].measured_friction_factor", printed: 0.037, tolerance: 0.00057, source: {nl: "Tabel 3, proef 3: gemeten λ", en: "Table 3, run 3: measured λ"}}
  - {result: "lines[0].measurements[3].consistency", printed: 0.698 dyn.s^n/cm2, tolerance: 0.0005, source: {nl: "Tabel 3, proef 4: K", en: "Table 3, run 4: K"}}
  - {result: "lines[0].measurements[3].flow_index", printed: 0.596, tolerance: 0.0005, source: {nl: "Tabel 3, proef 4: n", en: "Table 3, run 4: n"}}
  - {result: "lines[0].measurements[3].reynolds", printed: 5567, tolerance: 0.5, source: {nl: "Tabel 3, proef 4: Re", en: "Table 3, run 4: Re"}}
  - {result: "lines[0].measurements[3].friction_factor", printed: 0.029, tolerance: 0.0005, source: {nl: "Tabel 3, proef 4: λ", en: "Table 3, run 4: λ"}}
  - {result: "lines[0].measurements[3].measured_friction_factor", printed: 0.024, tolerance: 0.00054, source: {nl: "Tabel 3, proef 4: gemeten λ", en: "Table 3, run 4: measured λ"}}
  - {result: "lines[0].measurements[4].reynolds", printed: 4310, tolerance: 0.5, source: {nl: "Tabel 3, proef 5: Re", en: "Table 3, run 5: Re"}}
  - {result: "lines[0].measurements[4].friction_factor", printed: 0.031, tolerance: 0.0005, source: {nl: "Tabel 3, proef 5: λ", en: "Table 3, run 5: λ"}}
  - {result: "lines[0].measurements[4].measured_friction_factor", printed: 0.024, tolerance: 0.00055, source: {nl: "Tabel 3, proef 5: gemeten λ", en: "Table 3, run 5: measured λ"}}
  - {result: "lines[0].measurements[5].reynolds", printed: 3718, tolerance: 0.5, source: {nl: "Tabel 3, proef 6: Re", en: "Table 3, run 6: Re"}}
  - {result: "lines[0].measurements[5].friction_factor", printed: 0.033, tolerance: 0.0005, source: {nl: "Tabel 3, proef 6: λ", en: "Table 3, run 6: λ"}}
  - {result: "lines[0].measurements[5].measured_friction_factor", printed: 0.024, tolerance: 0.00057, source: {nl: "Tabel 3, proef 6: gemeten λ", en: "Table 3, run 6: measured λ"}}
  - {result: "lines[0].measurements[6].reynolds", printed: 2613, tolerance: 0.5, source: {nl: "Tabel 3, proef 7: Re", en: "Table 3, run 7: Re"}}
  - {result: "lines[0].measurements[6].friction_factor", printed: 0.037, tolerance: 0.0005, source: {nl: "Tabel 3, proef 7: λ", en: "Table 3, run 7: λ"}}
  - {result: "lines[0].measurements[6].measured_friction_factor", printed: 0.007, tolerance: 0.00061, source: {nl: "Tabel 3, proef 7: gemeten λ", en: "Table 3, run 7: measured λ"}}
  - {result: "lines[0].measurements[7].consistency", printed: 2.62 dyn.s^n/cm2, tolerance: 0.005, source: {nl: "Tabel 3, proef 8: K", en: "Table 3, run 8: K"}}
  - {result: "lines[0].measurements[7].flow_index", printed: 0.517, tolerance: 0.0005, source: {nl: "Tabel 3, proef 8: n", en: "Table 3, run 8: n"}}
  - {result: "lines[0].measurements[7].reynolds", printed: 1987, tolerance: 0.5, source: {nl: "Tabel 3, proef 8: Re", en: "Table 3, run 8: Re"}}
  - {result: "lines[0].measurements[7].friction_factor", printed: 0.032, tolerance: 0.0005, source: {nl: "Tabel 3, proef 8: λ", en: "Table 3, run 8: λ"}}
  - {result: "lines[0].measurements[7].measured_friction_factor", printed: 0.024, tolerance: 0.00054, source: {nl: "Tabel 3, proef 8: gemeten λ", en: "Table 3, run 8: measured λ"}}
  - {result: "lines[0].measurements[8].reynolds", printed: 1746, tolerance: 0.5, source: {nl: "Tabel 3, proef 9: Re", en: "Table 3, run 9: Re"}}
  - {result: "lines[0].measurements[8].friction_factor", printed: 0.037, tolerance: 0.0005, source: {nl: "Tabel 3, proef 9: λ", en: "Table 3, run 9: λ"}}
  - {result: "lines[0].measurements[8].measured_friction_factor", printed: 0.020, tolerance: 0.00054, source: {nl: "Tabel 3, proef 9: gemeten λ", en: "Table 3, run 9: measured λ"}}
  - {result: "lines[0].measurements[9].reynolds", printed: 1089, tolerance: 0.5, source: {nl: "Tabel 3, proef 10: Re", en: "Table 3, run 10: Re"}}
  - {result: "lines[0].measurements[9].friction_factor", printed: 0.059, tolerance: 0.0005, source: {nl: "Tabel 3, proef 10: λ", en: "Table 3, run 10: λ"}}
  - {result: "lines[0].measurements[9].measured_friction_factor", printed: 0.030, tolerance: 0.00058, source: {nl: "Tabel 3, proef 10: gemeten λ", en: "Table 3, run 10: measured λ"}}
  - {result: "lines[0].measurements[10].reynolds", printed: 893, tolerance: 0.5, source: {nl: "Tabel 3, proef 11: Re", en: "Table 3, run 11: Re"}}
  - {result: "lines[0].measurements[10].friction_factor", printed: 0.072, tolerance: 0.0005, source: {nl: "Tabel 3, proef 11: λ", en: "Table 3, run 11: λ"}}
  - {result: "lines[0].measurements[10].measured_friction_factor", printed: 0.028, tolerance: 0.00061, source: {nl: "Tabel 3, proef 11: gemeten λ", en: "Table 3, run 11: measured λ"}}
  - {result: "lines[0].measurements[11].consistency", printed: 3.93 dyn.s^n/cm2, tolerance: 0.005, source: {nl: "Tabel 3, proef 12: K", en: "Table 3, run 12: K"}}
  - {result: "lines[0].measurements[11].flow_index", printed: 0.503, tolerance: 0.0005, source: {nl: "Tabel 3, proef 12: n", en: "Table 3, run 12: n"}}
  - {result: "lines[0].measurements[11].reynolds", printed: 1766, tolerance: 0.5, source: {nl: "Tabel 3, proef 12: Re", en: "Table 3, run 12: Re"}}
  - {result: "lines[0].measurements[11].friction_factor", printed: 0.036, tolerance: 0.0005, source: {nl: "Tabel 3, proef 12: λ", en: "Table 3, run 12: λ"}}
  - {result: "lines[0].measurements[11].measured_friction_factor", printed: 0.045, tolerance: 0.00053, source: {nl: "Tabel 3, proef 12: gemeten λ", en: "Table 3, run 12: measured λ"}}
  - {result: "lines[0].measurements[12].reynolds", printed: 1402, tolerance: 0.5, source: {nl: "Tabel 3, proef 13: Re", en: "Table 3, run 13: Re"}}
  - {result: "lines[0].measurements[12].friction_factor", printed: 0.046, tolerance: 0.0005, source: {nl: "Tabel 3, proef 13: λ", en: "Table 3, run 13: λ"}}
  - {result: "lines[0].measurements[12].measured_friction_factor", printed: 0.057, tolerance: 0.00054, source: {nl: "Tabel 3, proef 13: gemeten λ", en: "Table 3, run 13: measured λ"}}
  - {result: "lines[0].measurements[13].reynolds", printed: 911, tolerance: 0.5, source: {nl: "Tabel 3, proef 14: Re", en: "Table 3, run 14: Re"}}
  - {result: "lines[0].measurements[13].friction_factor", printed: 0.070, tolerance: 0.0005, source: {nl: "Tabel 3, proef 14: λ", en: "Table 3, run 14: λ"}}
  - {result: "lines[0].measurements[13].measured_friction_factor", printed: 0.082, tolerance: 0.00057, source: {nl: "Tabel 3, proef 14: gemeten λ", en: "Table 3, run 14: measured λ"}}
  - {result: "lines[0].measurements[14].consistency", printed: 5.64 dyn.s^n/cm2, tolerance: 0.005, source: {nl: "Tabel 3, proef 15: K", en: "Table 3, run 15: K"}}
  - {result: "lines[0].measurements[14].flow_index", printed: 0.486, tolerance: 0.0005, source: {nl: "Tabel 3, proef 15: n", en: "Table 3, run 15: n"}}
  - {result: "lines[0].measurements[14].reynolds", printed: 1315, tolerance: 0.5, source: {nl: "Tabel 3, proef 15: Re", en: "Table 3, run 15: Re"}}
  - {result: "lines[0].measurements[14].friction_factor", printed: 0.049, tolerance: 0.0005, source: {nl: "Tabel 3, proef 15: λ", en: "Table 3, run 15: λ"}}
  - {result: "lines[0].measurements[14].measured_friction_factor", printed: 0.044, tolerance: 0.00053, source: {nl: "Tabel 3, proef 15: gemeten λ", en: "Table 3, run 15: measured λ"}}
  - {result: "lines[0].measurements[15].reynolds", printed: 1042, tolerance: 0.5, source: {nl: "Tabel 3, proef 16: Re", en: "Table 3, run 16: Re"}}
  - {result: "lines[0].measurements[15].friction_factor", printed: 0.061, tolerance: 0.0005, source: {nl: "Tabel 3, proef 16: λ", en: "Table 3, run 16: λ"}}
  - {result: "lines[0].measurements[15].measured_friction_factor", printed: 0.053, tolerance: 0.00054, source: {nl: "Tabel 3, proef 16: gemeten λ", en: "Table 3, run 16: measured λ"}}
  - {result: "lines[0].measurements[16].reynolds", printed: 790, tolerance: 0.5, source: {nl: "Tabel 3, proef 17: Re", en: "Table 3, run 17: Re"}}
  - {result: "lines[0].measurements[16].friction_factor", printed: 0.081, tolerance: 0.0005, source: {nl: "Tabel 3, proef 17: λ", en: "Table 3, run 17: λ"}}
  - {result: "lines[0].measurements[16].measured_friction_factor", printed: 0.072, tolerance: 0.00055, source: {nl: "Tabel 3, proef 17: gemeten λ", en: "Table 3, run 17: measured λ"}}
  - {result: "lines[0].measurements[17].reynolds", printed: 674, tolerance: 0.5, source: {nl: "Tabel 3, proef 18: Re", en: "Table 3, run 18: Re"}}
  - {result: "lines[0].measurements[17].friction_factor", printed: 0.095, tolerance: 0.0005, source: {nl: "Tabel 3, proef 18: λ", en: "Table 3, run 18: λ"}}
  - {result: "lines[0].measurements[17].measured_friction_factor", printed: 0.069, tolerance: 0.00057, source: {nl: "Tabel 3, proef 18: gemeten λ", en: "Table 3, run 18: measured λ"}}
  - {result: "lines[0].measurements[18].consistency", printed: 7.16 dyn.s^n/cm2, tolerance: 0.005, source: {nl: "Tabel 3, proef 19: K", en: "Table 3, run 19: K"}}
  - {result: "lines[0].measurements[18].flow_index", printed: 0.467, tolerance: 0.0005, source: {nl: "Tabel 3, proef 19: n", en: "Table 3, run 19: n"}}
  - {result: "lines[0].measurements[18].reynolds", printed: 997, tolerance: 0.5, source: {nl: "Tabel 3, proef 19: Re", en: "Table 3, run 19: Re"}}
  - {result: "lines[0].measurements[18].friction_factor", printed: 0.064, tolerance: 0.0005, source: {nl: "Tabel 3, proef 19: λ", en: "Table 3, run 19: λ"}}
  - {result: "lines[0].measurements[18].measured_friction_factor", printed: 0.048, tolerance: 0.00053, source: {nl: "Tabel 3, proef 19: gemeten λ", en: "Table 3, run 19: measured λ"}}
  - {result: "lines[0].measurements[19].reynolds", printed: 667, tolerance: 0.5, source: {nl: "Tabel 3, proef 20: Re", en: "Table 3, run 20: Re"}}
  - {result: "lines[0].measurements[19].friction_factor", printed: 0.096, tolerance: 0.0005, source: {nl: "Tabel 3, proef 20: λ", en: "Table 3, run 20: λ"}}
  - {result: "lines[0].measurements[19].measured_friction_factor", printed: 0.077, tolerance: 0.00055, source: {nl: "Tabel 3, proef 20: gemeten λ", en: "Table 3, run 20: measured λ"}}
  - {result: "lines[0].measurements[20].reynolds", printed: 567, tolerance: 0.5, source: {nl: "Tabel 3, proef 21: Re", en: "Table 3, run 21: Re"}}
  - {result: "lines[0].measurements[20].friction_factor", printed: 0.113, tolerance: 0.0005, source: {nl: "Tabel 3, proef 21: λ", en: "Table 3, run 21: λ"}}
  - {result: "lines[0].measurements[20].measured_friction_factor", printed: 0.082, tolerance: 0.00057, source: {nl: "Tabel 3, proef 21: gemeten λ", en: "Table 3, run 21: measured λ"}}
  - {result: "lines[0].measurements[21].reynolds", printed: 386, tolerance: 0.5, source: {nl: "Tabel 3, proef 22: Re", en: "Table 3, run 22: Re"}}
  - result: lines[0].measurements[21].friction_factor
    printed: 0.029
    corrected: 0.166
    tolerance: 0.0005
    source: {nl: "Tabel 3, proef 22: λ", en: "Table 3, run 22: λ"}
    reason:
      nl: "De stroming is laminair en 64 / 386 = 0,166."
      en: "The flow is laminar, and 64 / 386 = 0.166."
  - {result: "lines[0].measurements[21].measured_friction_factor", printed: 0.103, tolerance: 0.00061, source: {nl: "Tabel 3, proef 22: gemeten λ", en: "Table 3, run 22: measured λ"}}
  - {result: "lines[0].measurements[22].consistency", printed: 22.2 dyn.s^n/cm2, tolerance: 0.05, source: {nl: "Tabel 3, proef 23: K", en: "Table 3, run 23: K"}}
  - {result: "lines[0].measurements[22].flow_index", printed: 0.410, tolerance: 0.0005, source: {nl: "Tabel 3, proef 23: n", en: "Table 3, run 23: n"}}
  - {result: "lines[0].measurements[22].reynolds", printed: 318, tolerance: 0.5, source: {nl: "Tabel 3, proef 23: Re", en: "Table 3, run 23: Re"}}
  - {result: "lines[0].measurements[22].friction_factor", printed: 0.202, tolerance: 0.0005, source: {nl: "Tabel 3, proef 23: λ", en: "Table 3, run 23: λ"}}
  - {result: "lines[0].measurements[22].measured_friction_factor", printed: 0.227, tolerance: 0.00054, source: {nl: "Tabel 3, proef 23: gemeten λ", en: "Table 3, run 23: measured λ"}}
  - {result: "lines[0].measurements[23].reynolds", printed: 273, tolerance: 0.5, source: {nl: "Tabel 3, proef 24: Re", en: "Table 3, run 24: Re"}}
  - {result: "lines[0].measurements[23].friction_factor", printed: 0.235, tolerance: 0.0005, source: {nl: "Tabel 3, proef 24: λ", en: "Table 3, run 24: λ"}}
  - {result: "lines[0].measurements[23].measured_friction_factor", printed: 0.245, tolerance: 0.00055, source: {nl: "Tabel 3, proef 24: gemeten λ", en: "Table 3, run 24: measured λ"}}
  - {result: "lines[0].measurements[24].reynolds", printed: 231, tolerance: 0.5, source: {nl: "Tabel 3, proef 25: Re", en: "Table 3, run 25: Re"}}
  - {result: "lines[0].measurements[24].friction_factor", printed: 0.277, tolerance: 0.0005, source: {nl: "Tabel 3, proef 25: λ", en: "Table 3, run 25: λ"}}
  - {result: "lines[0].measurements[24].measured_friction_factor", printed: 0.290, tolerance: 0.00057, source: {nl: "Tabel 3, proef 25: gemeten λ", en: "Table 3, run 25: measured λ"}}
  - {result: "lines[0].measurements[25].reynolds", printed: 155, tolerance: 0.5, source: {nl: "Tabel 3, proef 26: Re", en: "Table 3, run 26: Re"}}
  - {result: "lines[0].measurements[25].friction_factor", printed: 0.414, tolerance: 0.0005, source: {nl: "Tabel 3, proef 26: λ", en: "Table 3, run 26: λ"}}
  - {result: "lines[0].measurements[25].measured_friction_factor", printed: 0.417, tolerance: 0.00061, source: {nl: "Tabel 3, proef 26: gemeten λ", en: "Table 3, run 26: measured λ"}}
  - result: lines[0].measurements[25].measured_friction_head
    printed: 8.94 m
    corrected: 18.94 m
    tolerance: 0.01
    source: {nl: "Tabel 3, proef 26: wrijvingshoogte", en: "Table 3, run 26: friction head"}
    reason:
      nl: "De manometers geven (3,45 − 1,20) · 10 / 1,066 − 2,16 − 0,01 = 18,94 m; de gedrukte λ past daarbij."
      en: "The gauges give (3.45 − 1.20) · 10 / 1.066 − 2.16 − 0.01 = 18.94 m, which the printed λ matches."
