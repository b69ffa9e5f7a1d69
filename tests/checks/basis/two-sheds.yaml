# Right: 0.86 m/s in the table of sizes, and no warning.
project: {titel: Twee stallen (verzonnen)}
netwerken:
  - naam: Naar vergister
    mest: varkensdrijfmest
    knopen:
      - {naam: Put 1, hoogte: 0 m, druk: 0 bar}
      - {naam: Put 2, hoogte: 0 m, druk: 0 bar}
      - {naam: T, hoogte: 0 m}
      - {naam: Vergister, hoogte: 6 m, vrije uitloop: ja}
    strengen:
      - {naam: Stal 1, van: Put 1, naar: T, tracé: [{pomp: te kiezen}, {buis: PVC, lengte: 60 m}]}
      - {naam: Stal 2, van: Put 2, naar: T, tracé: [{pomp: te kiezen}, {buis: PVC, lengte: 140 m}]}
      - {van: T, naar: Vergister, buis: PVC, lengte: 120 m}
    situaties:
      - {naam: Stal 1 pompt, dicht: [Stal 2], debiet: 25 m3/uur}
      - {naam: Stal 2 pompt, dicht: [Stal 1], debiet: 25 m3/uur}
