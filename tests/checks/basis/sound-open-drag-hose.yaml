# Right: passes with supply hose of 6 inch and drag hose of 5 or 5.5 inch.
language: en
project: {title: drag-open (invented)}
lines:
  - name: Line
    fluid: {type: cattle-slurry, dry_matter: 6 %}
    flow: 140 m3/h
    route:
      - {pump: any, drive: tractor}
      - {pipe: supply-hose, length: 800 m, rise: 2 m}
      - {pipe: drag-hose, length: 400 m}
      - distributor
