format: 1
language: en
project: {title: Lines that go wrong (invented)}
lines:
  - name: No delivery
    fluid: {type: water}
    checks: false
    route:
      - {pump: centrifugal, curve: [{flow: 0 m3/h, head: 10 m}, {flow: 100 m3/h, head: 5 m}]}
      - {pipe: PVC 125 PN10, length: 100 m, rise: 30 m}
  - name: Below the curve
    fluid: {type: water}
    checks: false
    route:
      - {pump: centrifugal, curve: [{flow: 50 m3/h, head: 10 m}, {flow: 100 m3/h, head: 5 m}]}
      - {pipe: PVC 125 PN10, length: 100 m, rise: 9.5 m}
  - name: Beyond the curve
    fluid: {type: water}
    checks: false
    route:
      - {pump: centrifugal, curve: [{flow: 0 m3/h, head: 40 m}, {flow: 40 m3/h, head: 30 m}]}
      - {pipe: PVC 125 PN10, length: 100 m}
  - name: In the jump
    fluid: {type: newtonian, viscosity: 100 mPa.s, density: 1000 kg/m3}
    checks: false
    route:
      - {pump: centrifugal, curve: [{flow: 0 m3/h, head: 10.5 m}, {flow: 200 m3/h, head: 9.5 m}]}
      - {pipe: {bore: 100 mm, roughness: 0 mm}, length: 100 m}
  - name: No rating
    fluid: {type: gas, gas: air}
    flow: 50 m3/h
    inlet_pressure: 80 mbar
    route:
      - {pipe: {bore: 100 mm, roughness: 0 mm}, length: 100 m}
published:
  - {result: "lines[2].flow", printed: 50 m3/h, tolerance: 1 %, source: Invented}
