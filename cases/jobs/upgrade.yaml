# An existing line on an invented farm must carry twice the flow. Only what the alternative changes is sold.
language: nl
project:
  title: {nl: Bestaande persleiding naar 70 m³/h, en: An existing slurry line to 70 m³/h}
  client: {nl: Voorbeeldbedrijf melkvee (verzonnen), en: Example dairy farm (invented)}
  client_address: {nl: "Voorbeelddijk 7\n0000 BB Voorbeelddorp", en: "7 Example Lane\nExampleton"}
  reference: 2026-147
  date: "2026-12-14"
quotation:
  show: groups
lines:
  - name: {nl: Kelder naar bassin, en: Pit to lagoon}
    existing: true
    fluid: cattle-slurry
    measurements: [{flow: 35 m3/h, pressure: 3.4 bar}]
    calibrate: true
    route:
      - {pump: displacement, flow: 35 m3/h}
      - {pipe: PVC 125 PN10, length: 320 m, rise: 4 m, fittings: [4 bends, gate-valve, exit]}
    alternatives:
      - name: {nl: Nieuwe pomp, en: New pump}
        flow: 70 m3/h
        route: {pump: {pump: any}}
