# Reproduces values printed in IMAG's report on slurry in straight pipes.
format: 1
language: nl
project:
  title: {nl: "IMAG figuur 1 tot en met 6: ontwerpgrafieken", en: "IMAG figures 1 to 6: design charts"}
  notes:
    nl: >-
      Dit zijn grafieken van dezelfde soort als in het rapport, geen kopieën. De rundveemest is die van
      Nakamura, niet van het IMAG; de varkensmest is geïnterpoleerd tussen de twee viscositeiten in
      bijlage 3 van het IMAG. De correctiefactoren van figuur 1 zijn berekend als de afschuifsnelheid
      bij 8v/d = 1 s⁻¹. Van het rapport waren niet beschikbaar: bijlage 1, voorbeeld 1 en 2,
      vergelijking 11, 15 en 16, de inhoud van tabel 7 en de figuren.
    en: >-
      These charts are of the same kind as the report's, not copies. The cattle slurry is Nakamura's,
      not IMAG's; the pig slurry is interpolated between the two viscosities in IMAG's appendix 3. The
      correction factors of figure 1 are computed as the shear rate at 8v/d = 1 s⁻¹. These parts of the
      report were not available: appendix 1, examples 1 and 2, equations 11, 15 and 16, the body of
      table 7, and the figures.
line_defaults:
  checks: false
  brief: true
  method: imag
  velocity: 0.01 m/s
  route:
    - {pipe: {bore: 80 mm, roughness: 0.25 mm}, length: 1 m}
lines:
  - name: {nl: "Rundveemest van Nakamura", en: "Nakamura's cattle slurry"}
    fluid: {type: cattle-slurry, dry_matter: 7 %, temperature: 15 °C}
    velocity: 1 m/s
    route: &rig
      - {pipe: {bore: 90 mm, roughness: 0.25 mm}, length: 100 m}
    charts:
      - {type: shear-rate, bores: &bores [72.5 mm, 90 mm, 150 mm], title: {nl: "Naar IMAG-figuur 1", en: "After IMAG's figure 1"}}
      - {type: friction-diagram, title: {nl: "Naar IMAG-figuur 2", en: "After IMAG's figure 2"}}
      - {type: loss-velocity, bores: *bores, title: {nl: "Naar IMAG-figuur 3", en: "After IMAG's figure 3"}}
      - {type: water-ratio, bores: *bores, title: {nl: "Naar IMAG-figuur 4", en: "After IMAG's figure 4"}}
  - name: {nl: "Varkensmest van het IMAG", en: "IMAG's pig slurry"}
    fluid: {type: pig-slurry, dry_matter: 7 %, temperature: 15 °C}
    velocity: 1 m/s
    route: *rig
    charts:
      - {type: loss-velocity, bores: *bores, title: {nl: "Naar IMAG-figuur 5", en: "After IMAG's figure 5"}}
      - {type: water-ratio, bores: *bores, title: {nl: "Naar IMAG-figuur 6", en: "After IMAG's figure 6"}}
  - name: {nl: "n = 1,0", en: "n = 1.0"}
    fluid: {type: power-law, consistency: 1 Pa.s^n, flow_index: 1.0, density: 1000 kg/m3}
  - name: {nl: "n = 0,9", en: "n = 0.9"}
    fluid: {type: power-law, consistency: 1 Pa.s^n, flow_index: 0.9, density: 1000 kg/m3}
  - name: {nl: "n = 0,8", en: "n = 0.8"}
    fluid: {type: power-law, consistency: 1 Pa.s^n, flow_index: 0.8, density: 1000 kg/m3}
  - name: {nl: "n = 0,7", en: "n = 0.7"}
    fluid: {type: power-law, consistency: 1 Pa.s^n, flow_index: 0.7, density: 1000 kg/m3}
  - name: {nl: "n = 0,6", en: "n = 0.6"}
    fluid: {type: power-law, consistency: 1 Pa.s^n, flow_index: 0.6, density: 1000 kg/m3}
  - name: {nl: "n = 0,5", en: "n = 0.5"}
    fluid: {type: power-law, consistency: 1 Pa.s^n, flow_index: 0.5, density: 1000 kg/m3}
  - name: {nl: "n = 0,4", en: "n = 0.4"}
    fluid: {type: power-law, consistency: 1 Pa.s^n, flow_index: 0.4, density: 1000 kg/m3}
published:
  - {result: "lines[2].pipes[0].wall_shear_rate", printed: 1.00, tolerance: 0.005, source: {nl: "Figuur 1: factor bij n = 1,0", en: "Figure 1: factor at n = 1.0"}}
  - {result: "lines[3].pipes[0].wall_shear_rate", printed: 1.03, tolerance: 0.005, source: {nl: "Figuur 1: factor bij n = 0,9", en: "Figure 1: factor at n = 0.9"}}
  - {result: "lines[4].pipes[0].wall_shear_rate", printed: 1.06, tolerance: 0.005, source: {nl: "Figuur 1: factor bij n = 0,8", en: "Figure 1: factor at n = 0.8"}}
  - {result: "lines[5].pipes[0].wall_shear_rate", printed: 1.11, tolerance: 0.005, source: {nl: "Figuur 1: factor bij n = 0,7", en: "Figure 1: factor at n = 0.7"}}
  - {result: "lines[6].pipes[0].wall_shear_rate", printed: 1.17, tolerance: 0.005, source: {nl: "Figuur 1: factor bij n = 0,6", en: "Figure 1: factor at n = 0.6"}}
  - {result: "lines[7].pipes[0].wall_shear_rate", printed: 1.25, tolerance: 0.005, source: {nl: "Figuur 1: factor bij n = 0,5", en: "Figure 1: factor at n = 0.5"}}
  - {result: "lines[8].pipes[0].wall_shear_rate", printed: 1.38, tolerance: 0.005, source: {nl: "Figuur 1: factor bij n = 0,4", en: "Figure 1: factor at n = 0.4"}}
