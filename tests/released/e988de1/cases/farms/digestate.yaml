# An invented digester, with invented pumps, readings and route. The existing line's gauge serves the new one.
format: 1
language: nl
project:
  title: {nl: Digestaat naar het nieuwe bassin, en: Digestate to the new basin}
  client: {nl: Voorbeeldvergister (verzonnen), en: Example digester (invented)}
  reference: 2026-046
lines:
  - name: {nl: Naar het bassin, en: To the basin}
    fluid: {type: digestate, dry_matter: 7.5 %, temperature: 25 °C, calibrated_by: Bestaande leiding}
    closing_time: 20 s
    route:
      - {pump: displacement, flow: 45 m3/h, max_pressure: 6 bar, efficiency: 60 %, npsh: 3 m}
      - pipe: PE100 125 PN10
        profile: digestate-route.gpx
        fittings: [{type: bend-45, count: 2}, gate-valve, exit]
  - name: {nl: Bestaande leiding, en: Existing line}
    fluid: {type: digestate, dry_matter: 7.5 %, temperature: 25 °C}
    flow: 35 m3/h
    checks: false
    measurements: digestate-log.csv
    calibrate: true
    route:
      - {pipe: PVC 110 PN10, length: 150 m, rise: 2 m, fittings: [{type: bend-90, count: 2}, exit]}
