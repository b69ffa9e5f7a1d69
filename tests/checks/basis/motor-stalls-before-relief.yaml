# Right: warns (drive-power); the relief setting takes 22 kW and the motor has 5.5.
language: en
project: {title: motor-stalls-before-relief (invented)}
lines:
  - name: Line
    fluid: {type: pig-slurry, dry_matter: 5 %}
    interlocked: true
    route:
      - {pump: displacement, flow: 60 m3/h, max_pressure: 8 bar, power: 5.5 kW, efficiency: 60 %, npsh: 3 m}
      - {pipe: PVC 160 PN10, length: 150 m, rise: 5 m, fittings: [4 bends, exit]}
