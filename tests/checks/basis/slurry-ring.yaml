# Right: warns that the far side of the ring is slow, with section valves as the remedy. With the 20 s that it
# states, a closure on water or thin slurry also exceeds PN10; 30 s holds.
language: en
project: {title: slurry-ring-160 (invented)}
networks:
  - name: Ring
    fluid: {type: cattle-slurry, dry_matter: 6 %}
    closing_time: 20 s
    nodes:
      - {name: Silo, elevation: 1 m, pressure: 0 bar}
      - {name: A, elevation: 0 m}
      - {name: H1, elevation: 0 m, demand: 120 m3/h, at_pressure: 4 bar}
      - {name: H2, elevation: 0 m, demand: 120 m3/h, at_pressure: 4 bar}
    links:
      - {from: Silo, to: A, pump: centrifugal, drive: tractor, curve: [{flow: 0 m3/h, head: 72 m}, {flow: 60 m3/h, head: 69 m, efficiency: 45 %}, {flow: 120 m3/h, head: 62 m, efficiency: 60 %}, {flow: 180 m3/h, head: 50 m, efficiency: 56 %}, {flow: 240 m3/h, head: 32 m, efficiency: 40 %}]}
      - {from: A, to: H1, pipe: PVC 160 PN10, length: 400 m}
      - {from: H1, to: H2, pipe: PVC 160 PN10, length: 400 m}
      - {from: A, to: H2, pipe: PVC 160 PN10, length: 500 m}
    situations:
      - {name: One, open: [H1]}
      - {name: Two, open: [H2]}
