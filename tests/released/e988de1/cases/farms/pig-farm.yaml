# An invented pig farm, with an invented pump.
format: 1
language: nl
project:
  title: {nl: Mestleiding van varkensstal naar bassin, en: Slurry line from pig house to lagoon}
  client: {nl: Voorbeeldbedrijf vleesvarkens (verzonnen), en: Example pig farm (invented)}
  reference: 2026-042
lines:
  - name: {nl: Stal naar bassin, en: House to lagoon}
    fluid:
      type: pig-slurry
      dry_matter: 5.5 %
      temperature: 15 °C
    range:
      dry_matter: [4 %, 7 %]
    flow: 40 m3/h
    volume: 4500 m3
    route:
      - name: {nl: Zuigleiding, en: Suction line}
        pipe: PE100 140 PN10
        length: 4 m
        rise: 1.5 m
        fittings: [inlet, foot-valve, bend-90]
      - pump: centrifugal
        name: {nl: Snijpomp (verzonnen), en: Chopper pump (invented)}
        curve: pig-farm-pump.csv
        curve_speed: 1450 rpm
        speed: 1400 rpm
        head_factor: 95 %
        efficiency_factor: 90 %
        power: 5.5 kW
      - name: {nl: Persleiding, en: Discharge line}
        pipe: PE100 125 PN10
        length: 350 m
        profile:
          - {distance: 0 m, elevation: 12.0 m}
          - {distance: 15 m, elevation: 11.2 m}
          - {distance: 140 m, elevation: 12.4 m}
          - {distance: 210 m, elevation: 13.6 m}
          - {distance: 330 m, elevation: 12.6 m}
          - {distance: 350 m, elevation: 14.5 m}
        fittings:
          - {type: air-valve, at: 210 m}
          - gate-valve
          - {type: bend-45, count: 4}
          - {type: bend-90, count: 2}
          - exit
