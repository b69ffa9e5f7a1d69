# Right: passes with PVC 160 PN10, a relief setting near 4.5 bar and 15 kW.
language: en
project: {title: cellar-silo-open (invented)}
lines:
  - name: Line
    fluid: cattle-slurry
    flow: 60 m3/h
    route:
      - {pipe: PVC, length: 4 m, rise: 2 m, fittings: [inlet, bend-90]}
      - {pump: any}
      - {pipe: PVC, length: 250 m, rise: 5 m, fittings: [4 bends, gate-valve, exit]}
