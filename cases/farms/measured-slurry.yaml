# An invented farm that had its own slurry measured, and read a gauge on the line. All figures are invented.
format: 1
language: en
project:
  title: {nl: Bestaande leiding met gemeten mest, en: Existing line with measured slurry}
  client: {nl: Voorbeeldbedrijf rosékalveren (verzonnen), en: Example veal farm (invented)}
  reference: 2026-044
lines:
  - name: {nl: Put naar vergister, en: Pit to digester}
    fluid:
      type: rheogram
      points: measured-slurry-rheogram.csv
      density: 1025 kg/m3
    closing_time: 10 s
    route:
      - pump: displacement
        name: {nl: Wormpomp (verzonnen), en: Screw pump (invented)}
        displacement: 2 l/rev
        speed: 300 rpm
        efficiency: 55 %
        max_pressure: 5 bar
        npsh: 2.5 m
      - pipe: PVC 110 PN10
        length: 260 m
        rise: 6 m
        fittings: [{type: bend-90, count: 3}, gate-valve, exit]
    measurements:
      - {flow: 18 m3/h, pressure: 2.05 bar}
      - {flow: 27 m3/h, pressure: 2.45 bar}
      - {flow: 36 m3/h, pressure: 2.65 bar}
    calibrate: true
    charts: [loss-velocity, friction-diagram]
