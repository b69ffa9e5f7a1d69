# An invented farm: slurry, water, biogas and drains in one dossier. Pump and readings are invented too.
# The old drain is there to show a warning: it has silted up.
format: 1
language: nl
project:
  title: {nl: Leidingwerk en drainage van het hele bedrijf, en: Pipework and drains of the whole farm}
  client: {nl: Voorbeeldbedrijf met vergister (verzonnen), en: Example farm with a digester (invented)}
  reference: 2026-045
lines:
  - name: {nl: Mest naar vergister, en: Slurry to digester}
    fluid: {type: cattle-slurry, dry_matter: 7.5 %, temperature: 12 °C}
    range: {dry_matter: [7 %, 8 %]}
    volume: 5000 m3
    route:
      - pump: displacement
        name: {nl: Wormpomp (verzonnen), en: Screw pump (invented)}
        flow: 25 m3/h
        efficiency: 55 %
        max_pressure: 4 bar
        npsh: 2.5 m
      - pipe: PE100 110 PN10
        length: 120 m
        rise: 6 m
        fittings: [{type: bend-90, count: 3}, gate-valve, exit]
  - name: {nl: Drinkwater naar stal, en: Drinking water to barn}
    fluid: {type: water, temperature: 10 °C}
    flow: 9 m3/h
    inlet_pressure: 3 bar
    outlet_pressure: 1.5 bar
    route:
      - pipe: PE100 63 PN10
        length: 80 m
        fittings: [inlet, ball-valve, swing-check-valve]
      - pipe: PE100 63 PN10
        length: 160 m
        rise: 1.5 m
        flow: 6 m3/h
        fittings: [tee-run, {type: bend-90, count: 3}, exit]
  - name: {nl: Biogas naar WKK, en: Biogas to engine}
    fluid: {type: gas, gas: biogas, methane: 58 %, temperature: 25 °C}
    flow: 120 Nm3/h
    inlet_pressure: 80 mbar
    outlet_pressure: 60 mbar
    route:
      - pipe: PE100 110 PN10
        length: 300 m
        rise: -1.5 m
        fittings: [inlet, {type: bend-90, count: 4}, butterfly-valve, condensate-trap, exit]
      - equipment: {nl: Koolfilter, en: Carbon filter}
        pressure_loss: 5 mbar
        at_flow: 150 m3/h
drains:
  - name: {nl: Oude drainreeks, en: Old drain}
    bore: 50 mm
    length: 180 m
    material: clay
    readings:
      - {distance: 45 m, head: 6.0 cm, discharge: 0.25 l/s}
      - {distance: 90 m, head: 9.4 cm, discharge: 0.25 l/s}
      - {distance: 150 m, head: 10.3 cm, discharge: 0.25 l/s}
  - name: {nl: Nieuwe drainreeks, en: New drain}
    bore: 48.2 mm
    length: 280 m
    material: plastic
    spacing: 12 m
    fall: 15 cm
