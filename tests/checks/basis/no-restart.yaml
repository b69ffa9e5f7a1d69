# Right: fails (pump-duty, restart).
language: en
project: {title: no-restart (invented)}
lines:
  - name: Line
    fluid: {type: bingham, yield_stress: 60 Pa, viscosity: 100 mPa.s, density: 1030 kg/m3}
    interlocked: true
    route:
      - {pump: displacement, flow: 30 m3/h, max_pressure: 6 bar, efficiency: 60 %}
      - {pipe: PVC 160 PN10, length: 600 m, rise: 3 m, fittings: [exit]}
