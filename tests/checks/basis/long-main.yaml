# Right: 60 m3/h up to about 7.7 % dry matter. On very thick slurry a closure just exceeds PN10, so it fails
# with the stated 20 s; the remedies are a lower relief setting or an interlock.
language: en
project: {title: long-main-160-lobe (invented)}
lines:
  - name: Line
    fluid: {type: cattle-slurry, dry_matter: 7 %}
    closing_time: 20 s
    route:
      - {pipe: PVC 160 PN10, length: 4 m, rise: 1.5 m, fittings: [inlet, bend-90]}
      - {pump: displacement, flow: 60 m3/h, max_pressure: 7 bar, power: 22 kW, efficiency: 60 %, npsh: 3 m}
      - {pipe: PVC 160 PN10, length: 1000 m, rise: 5 m, fittings: [6 bends, gate-valve, exit]}
