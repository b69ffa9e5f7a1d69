# An invented drag-hose set, with invented pumps and hoses.
format: 1
language: nl
project:
  title: {nl: "Sleepslang van 1,5 km met tussenpomp", en: 1.5 km drag hose with a booster}
  client: {nl: Voorbeeld loonbedrijf (verzonnen), en: Example contractor (invented)}
  reference: 2026-043
lines:
  - name: {nl: Silo naar perceel, en: Silo to field}
    fluid:
      type: cattle-slurry
      dry_matter: 6 %
      temperature: 10 °C
    range:
      dry_matter: [5 %, 7 %]
    flow: 110 m3/h
    closing_time: 30 s
    volume: 1200 m3
    route:
      - name: {nl: Zuigleiding, en: Suction line}
        pipe: PE100 225 PN10
        length: 6 m
        rise: -1 m
        fittings: [inlet, gate-valve]
      - pump: centrifugal
        name: {nl: Hoofdpomp (verzonnen), en: Main pump (invented)}
        drive: tractor
        power: 110 pk
        curve:
          - {flow: 0 m3/h, head: 80 m}
          - {flow: 80 m3/h, head: 76 m, efficiency: 46 %, npsh: 2.5 m}
          - {flow: 160 m3/h, head: 66 m, efficiency: 62 %, npsh: 3.6 m}
          - {flow: 240 m3/h, head: 46 m, efficiency: 57 %, npsh: 6 m}
      - name: {nl: Aanvoerslang, en: Supply hose}
        pipe: {bore: 152 mm, roughness: 0.05 mm, rating: 14 bar, lay_flat: true}
        length: 1000 m
        rise: 3 m
        fittings:
          - {type: quick-coupler, spacing: 200 m}
      - pump: centrifugal
        name: {nl: Tussenpomp (verzonnen), en: Booster (invented)}
        drive: diesel
        curve:
          - {flow: 0 m3/h, head: 50 m}
          - {flow: 80 m3/h, head: 47 m, efficiency: 48 %, npsh: 2.2 m}
          - {flow: 160 m3/h, head: 38 m, efficiency: 63 %, npsh: 3.2 m}
          - {flow: 240 m3/h, head: 23 m, efficiency: 52 %, npsh: 5.5 m}
      - name: {nl: Sleepslang, en: Drag hose}
        pipe: {bore: 127 mm, roughness: 0.05 mm, rating: 14 bar, surge_rating: 21 bar, lay_flat: true}
        length: 500 m
        rise: 1 m
        fittings:
          - {type: quick-coupler, count: 2}
          - ball-valve
          - exit
      - equipment: {nl: Snijverdeler, en: Distributor}
        pressure_loss: 0.8 bar
        at_flow: 150 m3/h
