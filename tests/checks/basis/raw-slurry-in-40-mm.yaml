# Right: warns (least-bore).
language: en
project: {title: raw-slurry-in-40mm (invented)}
lines:
  - name: Line
    fluid: {type: cattle-slurry, dry_matter: 7 %}
    interlocked: true
    route:
      - {pump: displacement, flow: 3 m3/h, max_pressure: 12 bar, efficiency: 50 %, npsh: 3 m}
      - {pipe: PE100 40 PN16, length: 50 m, rise: 2 m, fittings: [4 knieën, exit]}
