# Right: passes, with a closing time of 15 s as a condition and its flow on thick slurry stated.
language: en
project: {title: cellar-silo-160-curve (invented)}
lines:
  - name: Line
    fluid: {type: cattle-slurry, dry_matter: 8 %}
    route:
      - {pump: centrifugal, power: 11 kW, curve: [{flow: 0 m3/h, head: 19 m}, {flow: 50 m3/h, head: 16.5 m, efficiency: 36 %, npsh: 2 m}, {flow: 100 m3/h, head: 13.5 m, efficiency: 50 %, npsh: 2.5 m}, {flow: 150 m3/h, head: 10 m, efficiency: 52 %, npsh: 3.5 m}, {flow: 220 m3/h, head: 4 m, efficiency: 32 %, npsh: 5.5 m}]}
      - {pipe: PVC 160 PN10, length: 80 m, rise: 6 m, fittings: [4 bends, swing-check-valve, gate-valve, exit]}
