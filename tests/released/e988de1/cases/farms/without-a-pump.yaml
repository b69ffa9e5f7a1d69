# An invented farm: troughs on the mains, and a sewer that runs on its fall.
format: 1
language: nl
project:
  title: {nl: Drinkwater en riolering van de stal, en: Drinking water and sewer of the barn}
  client: {nl: Voorbeeldbedrijf gemengd (verzonnen), en: Example mixed farm (invented)}
  reference: 2026-050
lines:
  - name: {nl: Drinkbakken, en: Troughs}
    fluid: {type: water}
    inlet_pressure: 3.5 bar
    outlet_pressure: 1 bar
    route:
      - equipment: {nl: Watermeter, en: Water meter}
      - {pipe: PE100, length: 60 m, fittings: [ball-valve, {type: bend-90, count: 3}]}
      - {pipe: PE100, length: 120 m, taps: {count: 12, flow: 20 l/min}}
  - name: {nl: Riool naar de kelder, en: Sewer to the pit}
    fluid: {type: pig-slurry, dry_matter: 6 %}
    route:
      - {pipe: PVC 200 SN8, length: 45 m, slope: 10 mm/m, fittings: [{type: bend-45, count: 2}, gate-valve]}
