# Right: passes.
language: en
project: {title: drag-6-5-curve (invented)}
lines:
  - name: Line
    fluid: {type: cattle-slurry, dry_matter: 6 %}
    route:
      - {pipe: PE100 200 PN10, length: 5 m, rise: -1 m, fittings: [inlet, gate-valve]}
      - {pump: centrifugal, drive: tractor, power: 150 pk, curve: [{flow: 0 m3/h, head: 98 m}, {flow: 80 m3/h, head: 94 m, efficiency: 48 %, npsh: 2.5 m}, {flow: 160 m3/h, head: 84 m, efficiency: 66 %, npsh: 3.5 m}, {flow: 240 m3/h, head: 66 m, efficiency: 64 %, npsh: 5 m}, {flow: 300 m3/h, head: 46 m, efficiency: 52 %, npsh: 7 m}]}
      - {pipe: supply-hose 152, length: 800 m, rise: 2 m, fittings: [{type: quick-coupler, spacing: 200 m}]}
      - {pipe: drag-hose 125, length: 400 m}
      - distributor
