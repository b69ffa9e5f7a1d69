format: 1
language: en
project: {title: Designs that go wrong (invented)}
lines:
  - name: No pump
    fluid: {type: cattle-slurry, dry_matter: 6 %}
    flow: 60 m3/h
    route:
      - {pipe: PVC 160 PN10, length: 200 m, rise: 4 m}
  - name: Bursts
    fluid: {type: water}
    route:
      - {pump: displacement, flow: 60 m3/h, max_pressure: 9 bar, efficiency: 60 %, npsh: 3 m}
      - {pipe: PVC 125 PN6, length: 400 m, rise: 4 m, fittings: [gate-valve, exit]}
networks:
  - name: Too little pressure
    fluid: {type: water}
    min_pressure: 3 bar
    closing_time: 2 s
    nodes:
      - {name: Mains, elevation: 0 m, pressure: 3.5 bar}
      - {name: Barn, elevation: 2 m, demand: 60 l/min}
    links:
      - {from: Mains, to: Barn, pipe: PE100 32 PN10, length: 150 m}
