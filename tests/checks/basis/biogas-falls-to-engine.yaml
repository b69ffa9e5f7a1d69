# Right: warns (condensate); the low point is the end of the line and has no trap.
language: en
project: {title: biogas-falls-to-engine (invented)}
lines:
  - name: Line
    fluid: {type: gas, gas: biogas, temperature: 38 °C}
    flow: 150 Nm3/h
    inlet_pressure: 80 mbar
    outlet_pressure: 50 mbar
    route:
      - {pipe: PE100 110 PN10, length: 300 m, rise: -4 m, fittings: [4 bends, butterfly-valve]}
