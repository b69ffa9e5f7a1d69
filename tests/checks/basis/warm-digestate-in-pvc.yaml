# Right: fails (material); the catalogue has no rating for PVC at 55 °C.
language: en
project: {title: digestate-55C-pvc (invented)}
lines:
  - name: Line
    fluid: {type: digestate, dry_matter: 6 %, temperature: 55 °C}
    interlocked: true
    route:
      - {pump: displacement, flow: 40 m3/h, max_pressure: 6 bar, efficiency: 60 %, npsh: 3 m}
      - {pipe: PVC 125 PN10, length: 250 m, rise: 6 m, fittings: [4 bends, exit]}
