# Right: the reading was taken on 400 m, so 1800 m needs about 11 bar and fails in PN10.
language: en
project: {title: Existing line (invented)}
lines:
  - name: Line
    fluid: cattle slurry, 8 %
    flow: 60 m3/h
    closing_time: 30 s
    measurements: [{flow: 60 m3/h, pressure: 3.0 bar}]
    calibrate: true
    route:
      - {pump: any}
      - {name: Main, pipe: PVC 160 PN10, length: 400 m, rise: 5 m, fittings: [gate-valve, exit]}
    alternatives:
      - {name: As it is}
      - {name: Extended, route: {Main: {length: 1800 m}}}
