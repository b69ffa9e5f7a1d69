# Right: a relief setting, pipe or closing time with which it cannot burst, or else a failure.
project: {titel: Revisie B (verzonnen)}
leidingen:
  - naam: Kelder naar silo
    mest: rundveedrijfmest
    debiet: 90 m3/uur
    sluittijd: 15 s
    tracé:
      - {buis: PVC 200 PN10, lengte: 4 m, stijging: 2 m, hulpstukken: [inlaat, bocht 90]}
      - {pomp: te kiezen}
      - {buis: PVC 160 PN10, lengte: 150 m, hulpstukken: [2 bochten, afsluiter]}
      - {buis: PVC 160 PN10, lengte: 350 m, stijging: 6 m, hulpstukken: [3 bochten, afsluiter, uitloop]}
