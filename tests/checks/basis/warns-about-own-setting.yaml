# Right: passes.
project: {titel: Wegkruising (verzonnen)}
leidingen:
  - naam: Kelder naar silo
    mest: rundveedrijfmest
    debiet: 90 m3/uur
    vergrendeld: ja
    tracé:
      - {buis: PVC 200 PN10, lengte: 4 m, stijging: 2 m, hulpstukken: [inlaat, bocht 90]}
      - {pomp: te kiezen}
      - {buis: PVC 200 PN10, lengte: 150 m, hulpstukken: [2 bochten, afsluiter]}
      - {buis: PE100 200 PN10, lengte: 24 m, profiel: [{afstand: 0 m, hoogte: 0 m}, {afstand: 6 m, hoogte: -1.5 m}, {afstand: 18 m, hoogte: -1.5 m}, {afstand: 24 m, hoogte: 0 m}]}
      - {buis: PVC 200 PN10, lengte: 200 m, hulpstukken: [bocht 90]}
      - {buis: PVC 200 PN10, lengte: 6 m, stijging: 6 m, hulpstukken: [2 bochten, afsluiter, uitloop]}
