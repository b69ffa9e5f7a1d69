# Right: the lowest pressure is 3.42 bar at H3.
formaat: 1
taal: nl

project:
  titel: Ringleiding (verzonnen)
  revisie: A
  datum: 25-12-2026

netwerken:
  - naam: Ring
    medium: water
    min_druk: 3 bar
    sluittijd: 2 s
    knopen:
      - {naam: Put, hoogte: 0 m, druk: 0 bar}
      - {naam: Pers, hoogte: 0,5 m}
      - {naam: H1, hoogte: 1,5 m, afname: 60 m3/h}
      - {naam: H2, hoogte: 1,5 m, afname: 60 m3/h}
      - {naam: H3, hoogte: 3 m, afname: 60 m3/h}
      - naam: Pomp uit
        hoogte: 0 m
    strengen:
      - {van: Pomp uit, naar: Pers, buis: PVC 125 PN10, lengte: 20 m, hulpstukken: [kogelafsluiter]}
      - {van: Pers, naar: H1, buis: PVC 110 PN10, lengte: 300 m}
      - {van: H1, naar: H2, buis: PVC 110 PN10, lengte: 300 m}
      - {van: H2, naar: H3, buis: PVC 110 PN10, lengte: 300 m}
      - {van: H3, naar: Pers, buis: PVC 110 PN10, lengte: 400 m}
      - {van: Put , naar: Pomp uit , pomp: centrifugaalpomp, karakteristiek: [{debiet: 0 m3/h, opvoerhoogte: 50 m }, {debiet: 60 m3/h, opvoerhoogte: 44 m }, {debiet: 120 m3/h, opvoerhoogte: 26 m }]}
    situaties:
      - naam: Alleen H1
        open: [H1]
      - naam: Alleen H2
        open: [H2]
      - naam: Alleen H3
        open: [H3]
