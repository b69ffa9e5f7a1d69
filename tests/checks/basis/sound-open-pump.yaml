# Right: passes, with a closing time as a condition.
language: en
project: {title: cellar-silo-160-no-curve (invented)}
lines:
  - name: Line
    fluid: {type: cattle-slurry, dry_matter: 8 %}
    flow: 100 m3/h
    route:
      - {pump: centrifugal}
      - {pipe: PVC 160 PN10, length: 150 m, rise: 6 m, fittings: [4 bends, gate-valve, exit]}
