language: en
project: {title: Ring main (invented)}
networks:
  - name: Ring
    fluid: cattle slurry, 7 %
    closing_time: 10 s
    nodes:
      - {name: Pit, elevation: 0 m, pressure: 0 bar}
      - {name: H0, elevation: 0 m}
      - {name: H1, elevation: 0.7 m, demand: 100 m3/h, min_pressure: 2 bar}
      - {name: H2, elevation: 0.3 m, demand: 100 m3/h, min_pressure: 2 bar}
      - {name: H3, elevation: 1.2 m, demand: 100 m3/h, min_pressure: 2 bar}
      - {name: H4, elevation: 0.5 m, demand: 100 m3/h, min_pressure: 2 bar}
    links:
      - {from: Pit, to: H0, pump: any}
      - {from: H0, to: H1, pipe: PVC, length: 84 m, fittings: [gate-valve]}
      - {from: H1, to: H2, pipe: PVC, length: 81 m, fittings: [gate-valve]}
      - {from: H2, to: H3, pipe: PVC, length: 105 m, fittings: [gate-valve]}
      - {from: H3, to: H4, pipe: PVC, length: 115 m, fittings: [gate-valve]}
      - {from: H4, to: H0, pipe: PVC, length: 138 m, fittings: [gate-valve]}
    situations:
      - {name: S0, open: [H1]}
      - {name: S1, open: [H2]}
      - {name: S2, open: [H3]}
      - {name: S3, open: [H4]}
