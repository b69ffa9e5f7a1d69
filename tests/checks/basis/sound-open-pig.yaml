# Right: passes with PE100 110 PN10.
language: en
project: {title: pig-pe-open (invented)}
lines:
  - name: Line
    fluid: pig-slurry
    flow: 30 m3/h
    route:
      - {pump: any}
      - {pipe: PE100, length: 300 m, rise: 5 m, fittings: [4 bends, gate-valve, exit]}
