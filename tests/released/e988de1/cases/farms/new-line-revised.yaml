# The next revision of new-line.yaml, on the same invented farm.
format: 1
language: nl
project:
  title: {nl: Nieuwe mestleiding naar de silo, en: New slurry line to the silo}
  client: {nl: Voorbeeldbedrijf melkvee (verzonnen), en: Example dairy farm (invented)}
  reference: 2026-047
  revision: B
  date: "2026-12-22"
  previous: new-line.yaml
  changes: {nl: De silo komt 140 m verder weg., en: The silo will stand 140 m further away.}
lines:
  - name: {nl: Kelder naar silo, en: Pit to silo}
    fluid: {type: cattle-slurry, dry_matter: 8 %}
    flow: 60 m3/h
    route:
      - {pipe: PVC, length: 5 m, rise: 2 m, fittings: [inlet, bend-90]}
      - pump: any
      - {pipe: PVC, length: 320 m, rise: 5 m, fittings: [{type: bend-90, count: 4}, gate-valve, exit]}
