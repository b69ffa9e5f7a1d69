language: nl
project:
  title: {nl: Persleiding van kelder naar silo, en: Slurry line from pit to silo}
  client: {nl: Voorbeeldbedrijf melkvee (verzonnen), en: Example dairy farm (invented)}
  client_address:
    nl: |-
      Voorbeelddijk 7
      0000 BB Voorbeelddorp
    en: |-
      7 Example Lane
      Exampleton
  reference: 2026-141
  revision: A
  date: 2026-11-02
quotation: {discount: 2 %}
lines:
  - name: {nl: Kelder naar silo, en: Pit to silo}
    fluid: cattle-slurry
    flow: 90 m3/h
    volume: 4500 m3/year
    route:
      - name: {nl: Zuigleiding, en: Suction line}
        pipe: PVC 200 PN10
        length: 4 m
        rise: 2 m
        fittings: [inlet, bend]
      - {pump: any}
      - name: {nl: Erf, en: Yard}
        pipe: PVC 160 PN10
        length: 150 m
        fittings: [2 bends, gate-valve]
      - name: {nl: Wegkruising, en: Road crossing}
        pipe: PE100 180 PN10
        length: 24 m
        profile:
          - {distance: 0 m, elevation: 0 m}
          - {distance: 6 m, elevation: -1.5 m}
          - {distance: 18 m, elevation: -1.5 m}
          - {distance: 24 m, elevation: 0 m}
      - name: {nl: Naar silo, en: To the silo}
        pipe: PVC 160 PN10
        length: 200 m
        fittings: [bend]
      - name: {nl: Stijgleiding, en: Riser}
        pipe: PVC 160 PN10
        length: 6 m
        rise: 6 m
        fittings: [2 bends, gate-valve, exit]
    extras:
      - item: {nl: Gestuurde boring onder de weg, en: Drilling under the road}
        quantity: 24 m
        price: 95 EUR/m
      - item: {nl: KLIC-melding en vergunning, en: Utility search and permit}
        price: 450 EUR
