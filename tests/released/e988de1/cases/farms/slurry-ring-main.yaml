# An invented farm and pump: a buried ring main from the silo, with four hydrants for a drag hose.
format: 1
language: nl

project:
  title: {nl: Ringleiding met vier hydranten, en: Ring main with four hydrants}
  client: {nl: Voorbeeldbedrijf (verzonnen), en: Example farm (invented)}
  revision: A

diesel_price: 1.45 EUR/l

networks:
  - name: {nl: Ringleiding, en: Ring main}
    fluid: {type: cattle-slurry, dry_matter: 5 %}
    min_pressure: 3 bar
    closing_time: 20 s
    # Each hydrant feeds a hose and injector that take 120 m3/h at 4 bar.
    nodes:
      - {name: Silo, elevation: 2 m, pressure: 0 bar, x: -260 m, y: 0 m}
      - {name: A, elevation: 0 m, x: 0 m, y: 0 m}
      - {name: H1, elevation: 0.5 m, demand: 120 m3/h, at_pressure: 4 bar, part: Hydrant, x: 220 m, y: 200 m}
      - {name: H2, elevation: 1.5 m, demand: 120 m3/h, at_pressure: 4 bar, part: Hydrant, x: 570 m, y: 180 m}
      - {name: H3, elevation: 1.5 m, demand: 120 m3/h, at_pressure: 4 bar, part: Hydrant, x: 590 m, y: -130 m}
      - {name: H4, elevation: 0.8 m, demand: 120 m3/h, at_pressure: 4 bar, part: Hydrant, x: 250 m, y: -190 m}
    links:
      - name: {nl: Aanvoer, en: Feed}
        from: Silo
        to: A
        route:
          - {pipe: PVC 200 PN10, length: 6 m, rise: -2 m, fittings: [inlet, gate-valve]}
          - pump: centrifugal
            name: {nl: Trekkerpomp (verzonnen), en: Tractor pump (invented)}
            drive: tractor
            npsh: 3 m
            curve:
              - {flow: 0 m3/h, head: 72 m, efficiency: 0 %}
              - {flow: 60 m3/h, head: 69 m, efficiency: 45 %}
              - {flow: 120 m3/h, head: 62 m, efficiency: 60 %}
              - {flow: 180 m3/h, head: 50 m, efficiency: 56 %}
              - {flow: 240 m3/h, head: 32 m, efficiency: 40 %}
          - {pipe: PVC 160 PN16, length: 260 m, fittings: [bend-90]}
      - {from: A, to: H1, pipe: PVC 160 PN16, length: 300 m, fittings: [bend-45, gate-valve]}
      - {from: H1, to: H2, pipe: PVC 160 PN16, length: 350 m, fittings: [bend-45]}
      - {from: H2, to: H3, pipe: PVC 160 PN16, length: 310 m, fittings: [bend-90]}
      - {from: H4, to: H3, pipe: PVC 160 PN16, length: 345 m, fittings: [bend-45]}
      - {from: A, to: H4, pipe: PVC 160 PN16, length: 315 m, fittings: [bend-45, gate-valve]}
    # Near the pump the far side of the ring would run too slowly, so it is shut off.
    situations:
      - {name: Hydrant 1, open: [H1], closed: [A-H4], volume: 900 m3}
      - {name: Hydrant 2, open: [H2], volume: 1200 m3}
      - {name: Hydrant 3, open: [H3], volume: 1100 m3}
      - {name: Hydrant 4, open: [H4], closed: [A-H1], volume: 800 m3}
