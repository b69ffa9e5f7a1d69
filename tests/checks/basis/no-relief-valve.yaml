# Right: warns that the pump needs a relief valve, gives its setting, and runs every check at that setting.
language: en
project: {title: lobe-no-relief (invented)}
lines:
  - name: Line
    fluid: {type: cattle-slurry, dry_matter: 7 %}
    closing_time: 20 s
    route:
      - {pipe: PVC 160 PN10, length: 4 m, rise: 1.5 m, fittings: [inlet, bend-90]}
      - {pump: displacement, flow: 60 m3/h, power: 30 kW, efficiency: 60 %, npsh: 3 m}
      - {pipe: PVC 160 PN10, length: 200 m, rise: 5 m, fittings: [4 bends, gate-valve, exit]}
