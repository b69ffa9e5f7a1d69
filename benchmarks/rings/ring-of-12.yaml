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
      - {name: H5, elevation: 0.2 m, demand: 100 m3/h, min_pressure: 2 bar}
      - {name: H6, elevation: 1.2 m, demand: 100 m3/h, min_pressure: 2 bar}
      - {name: H7, elevation: 2.8 m, demand: 100 m3/h, min_pressure: 2 bar}
      - {name: H8, elevation: 2.4 m, demand: 100 m3/h, min_pressure: 2 bar}
      - {name: H9, elevation: 2.3 m, demand: 100 m3/h, min_pressure: 2 bar}
      - {name: H10, elevation: 0.7 m, demand: 100 m3/h, min_pressure: 2 bar}
      - {name: H11, elevation: 1.6 m, demand: 100 m3/h, min_pressure: 2 bar}
      - {name: H12, elevation: 0.8 m, demand: 100 m3/h, min_pressure: 2 bar}
    links:
      - {from: Pit, to: H0, pump: any}
      - {from: H0, to: H1, pipe: PVC, length: 91 m, fittings: [gate-valve]}
      - {from: H1, to: H2, pipe: PVC, length: 132 m, fittings: [gate-valve]}
      - {from: H2, to: H3, pipe: PVC, length: 86 m, fittings: [gate-valve]}
      - {from: H3, to: H4, pipe: PVC, length: 96 m, fittings: [gate-valve]}
      - {from: H4, to: H5, pipe: PVC, length: 93 m, fittings: [gate-valve]}
      - {from: H5, to: H6, pipe: PVC, length: 140 m, fittings: [gate-valve]}
      - {from: H6, to: H7, pipe: PVC, length: 139 m, fittings: [gate-valve]}
      - {from: H7, to: H8, pipe: PVC, length: 81 m, fittings: [gate-valve]}
      - {from: H8, to: H9, pipe: PVC, length: 133 m, fittings: [gate-valve]}
      - {from: H9, to: H10, pipe: PVC, length: 121 m, fittings: [gate-valve]}
      - {from: H10, to: H11, pipe: PVC, length: 131 m, fittings: [gate-valve]}
      - {from: H11, to: H12, pipe: PVC, length: 96 m, fittings: [gate-valve]}
      - {from: H12, to: H0, pipe: PVC, length: 131 m, fittings: [gate-valve]}
    situations:
      - {name: S0, open: [H1]}
      - {name: S1, open: [H2]}
      - {name: S2, open: [H3]}
      - {name: S3, open: [H4]}
      - {name: S4, open: [H5]}
      - {name: S5, open: [H6]}
      - {name: S6, open: [H7]}
      - {name: S7, open: [H8]}
      - {name: S8, open: [H9]}
      - {name: S9, open: [H10]}
      - {name: S10, open: [H11]}
      - {name: S11, open: [H12]}
