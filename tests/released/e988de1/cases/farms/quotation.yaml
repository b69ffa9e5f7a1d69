# Two designs for an invented farm, with invented prices.
format: 1
language: nl
project:
  title: {nl: Persleiding in twee varianten, en: A slurry line in two alternatives}
  client: {nl: Voorbeeldbedrijf melkvee (verzonnen), en: Example dairy farm (invented)}
  reference: 2026-048
prices: quotation-prices.csv
vat: 21 %
lines:
  - name: {nl: Kelder naar bassin, en: Pit to lagoon}
    fluid: {type: cattle-slurry, dry_matter: 7 %}
    flow: 60 m3/h
    volume: 9000 m3/year
    route:
      - pump: displacement
      - name: {nl: Persleiding, en: Main}
        length: 450 m
        rise: 5 m
        fittings: [{type: bend-90, count: 3}, gate-valve, exit]
    alternatives:
      - name: {nl: Smalle buis, en: Narrow pipe}
        route: {Main: {pipe: PVC 140}}
      - name: {nl: Wijde buis, en: Wide pipe}
        route: {Main: {pipe: PVC 160}}
