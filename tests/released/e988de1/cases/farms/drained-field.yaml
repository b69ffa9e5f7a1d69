# An invented field, with an invented soil.
format: 1
language: nl
project:
  title: {nl: Drainage van het achterste perceel, en: Drains for the back field}
  client: {nl: Voorbeeldbedrijf akkerbouw (verzonnen), en: Example arable farm (invented)}
  reference: 2026-051
drains:
  - name: {nl: Perceel achter, en: Back field}
    area: 6 ha
    material: corrugated
    length: 200 m
    fall: 10 cm per 100 m
    soil: {conductivity: 0.25 m/day, drain_depth: 1.1 m, water_table: 0.5 m, impervious_layer: 3 m}
    collector: {fall: 30 cm}
