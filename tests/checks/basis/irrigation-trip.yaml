# Right: the closure fails (12.5 bar in PN10), but the trip peaks near 8.1 bar, as it does in a network with a
# nozzle.
language: en
project: {title: irrigation-125-curve (invented)}
lines:
  - name: Line
    fluid: {type: water}
    outlet_pressure: 7 bar
    closing_time: 20 s
    route:
      - {pump: centrifugal, power: 30 kW, curve: [{flow: 0 m3/h, head: 92 m}, {flow: 30 m3/h, head: 89 m, efficiency: 52 %, npsh: 2 m}, {flow: 60 m3/h, head: 82 m, efficiency: 70 %, npsh: 2.6 m}, {flow: 90 m3/h, head: 68 m, efficiency: 68 %, npsh: 4 m}, {flow: 110 m3/h, head: 54 m, efficiency: 58 %, npsh: 6 m}]}
      - {pipe: PVC 125 PN10, length: 600 m, rise: 1 m, fittings: [3 bends, gate-valve]}
