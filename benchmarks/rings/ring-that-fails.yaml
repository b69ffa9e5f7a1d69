language: en
project: {title: Ring main that fails (invented)}
networks:
  - name: Ring
    fluid: cattle slurry
    min_pressure: 3 bar
    closing_time: 2 s
    nodes:
      - {name: Pit, elevation: 0 m, pressure: 0 bar}
      - {name: Manifold, elevation: 0.5 m}
      - {name: H1, elevation: 1.5 m, demand: 60 m3/h}
      - {name: H2, elevation: 1.5 m, demand: 60 m3/h}
      - {name: H3, elevation: 3 m, demand: 60 m3/h}
      - {name: Pump outlet, elevation: 0 m}
    links:
      - {from: Pump outlet, to: Manifold, pipe: PVC 125 PN10, length: 20 m, fittings: [ball-valve]}
      - {from: Manifold, to: H1, pipe: PVC 110 PN10, length: 300 m}
      - {from: H1, to: H2, pipe: PVC 110 PN10, length: 300 m}
      - {from: H2, to: H3, pipe: PVC 110 PN10, length: 300 m}
      - {from: H3, to: Manifold, pipe: PVC 110 PN10, length: 400 m}
      - {from: Pit, to: Pump outlet, pump: any}
    situations:
      - {name: Only H1, open: [H1]}
      - {name: Only H2, open: [H2]}
      - {name: Only H3, open: [H3]}
