# An invented dairy farm, with an invented pump.
format: 1
language: nl
project:
  title: {nl: Persleiding van mestkelder naar silo, en: Slurry line from pit to silo}
  client: {nl: Voorbeeldbedrijf melkvee (verzonnen), en: Example dairy farm (invented)}
  reference: 2026-041
lines:
  - name: {nl: Kelder naar silo, en: Pit to silo}
    fluid:
      type: cattle-slurry
      dry_matter: 7 %
      temperature: 10 °C
      density: 1020 kg/m3
    range:
      dry_matter: [6 %, 8 %]
      temperature: [5 °C, 20 °C]
    closing_time: 10 s
    volume: 3600 m3
    route:
      - name: {nl: Zuigleiding, en: Suction line}
        pipe: PVC 160 PN10
        length: 6 m
        rise: 2.5 m
        fittings: [inlet, bend-90]
      - pump: displacement
        name: {nl: Lobbenpomp (verzonnen), en: Lobe pump (invented)}
        flow: 60 m3/h
        max_pressure: 7 bar
        power: 22 kW
        efficiency: 60 %
        npsh: 3 m
      - name: {nl: Persleiding, en: Discharge line}
        pipe: PVC 125 PN16  # when the valve closes, the surge comes on top of the relief setting
        length: 420 m
        rise: 5 m
        fittings:
          - {type: bend-90, count: 4}
          - gate-valve
          - exit
