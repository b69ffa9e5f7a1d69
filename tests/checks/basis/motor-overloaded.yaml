# Right: fails (drive-power), with a larger motor as the remedy.
language: en
project: {title: motor-at-run-out (invented)}
lines:
  - name: Line
    fluid: {type: pig-slurry, dry_matter: 4 %}
    interlocked: true
    route:
      - {pump: centrifugal, power: 7.5 kW, curve: [{flow: 0 m3/h, head: 19 m}, {flow: 50 m3/h, head: 16.5 m, efficiency: 36 %, npsh: 2 m}, {flow: 100 m3/h, head: 13.5 m, efficiency: 50 %, npsh: 2.5 m}, {flow: 150 m3/h, head: 10 m, efficiency: 52 %, npsh: 3.5 m}, {flow: 220 m3/h, head: 4 m, efficiency: 32 %, npsh: 5.5 m}]}
      - {pipe: PVC 160 PN10, length: 40 m, rise: 4 m, fittings: [2 bends, exit]}
