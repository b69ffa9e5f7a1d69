# An invented farm. The pipes and the pump are left to the program.
format: 1
language: nl
project:
  title: {nl: Nieuwe mestleiding naar de silo, en: New slurry line to the silo}
  client: {nl: Voorbeeldbedrijf melkvee (verzonnen), en: Example dairy farm (invented)}
  reference: 2026-047
lines:
  - name: {nl: Kelder naar silo, en: Pit to silo}
    fluid: {type: cattle-slurry, dry_matter: 8 %}
    flow: 60 m3/h
    route:
      - {pipe: PVC, length: 5 m, rise: 2 m, fittings: [inlet, bend-90]}
      - pump: any
      - {pipe: PVC, length: 180 m, rise: 5 m, fittings: [{type: bend-90, count: 4}, gate-valve, exit]}
