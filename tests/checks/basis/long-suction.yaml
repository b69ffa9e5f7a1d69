# Right: fails (cavitation), with a wider or shorter suction pipe as the remedy.
language: en
project: {title: long-suction-thick (invented)}
lines:
  - name: Line
    fluid: {type: cattle-slurry, dry_matter: 9 %}
    interlocked: true
    route:
      - {pipe: PVC 110 PN10, length: 60 m, rise: 3.5 m, fittings: [inlet, 3 bends]}
      - {pump: displacement, flow: 60 m3/h, max_pressure: 6 bar, efficiency: 60 %, npsh: 3 m}
      - {pipe: PVC 160 PN10, length: 60 m, rise: 5 m, fittings: [exit]}
