# One invented hose set on four fields. Of the pump, only its tractor is known.
format: 1
language: nl
project:
  title: {nl: Sleepslangen op vier percelen, en: Drag hosing on four fields}
  client: {nl: Voorbeeld loonbedrijf (verzonnen), en: Example contractor (invented)}
  reference: 2026-049
diesel_price: 1.45 EUR/l
lines:
  - name: {nl: Slangenset, en: Hose set}
    fluid: {type: cattle-slurry, dry_matter: 7.5 %, dilution: "1:2"}
    route:
      - {pump: centrifugal, drive: tractor, power: 180 pk}
      - {name: {nl: Aanvoer, en: Supply}, pipe: supply-hose 152}
      - {pipe: drag-hose 102, length: 300 m}
      - equipment: {nl: Snijverdeler, en: Distributor}
    situations:
      - {name: {nl: Huiskavel, en: Home field}, volume: 600 m3, route: {Supply: {length: 200 m}}}
      - {name: {nl: Achter de sloot, en: Past the ditch}, volume: 450 m3, route: {Supply: {length: 600 m}}}
      - {name: {nl: De es, en: The rise}, volume: 400 m3, route: {Supply: {length: 1000 m, rise: 6 m}}}
      - {name: {nl: Veldkavel, en: Far field}, volume: 350 m3, route: {Supply: {length: 1400 m}}}
