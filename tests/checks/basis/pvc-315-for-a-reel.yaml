# Right: PVC 160 PN16, with a slow valve or an interlock as the condition.
project: {titel: Haspel (verzonnen)}
leidingen:
  - naam: Bron naar haspel
    medium: water
    debiet: 66 m3/uur
    tracé:
      - {pomp: centrifugaalpomp}
      - {buis: PE100 110 PN16, lengte: 24 m, stijging: 12 m, hulpstukken: [terugslagklep, bocht]}
      - {buis: PVC, lengte: 600 m, hulpstukken: [3 t-stuk-doorgaand, t-stuk-aftakking, afsluiter]}
      - {apparaat: haspel met turbine, drukverlies: 0.8 bar}
      - {buis: PE100 110 PN16, lengte: 500 m, hulpstukken: [{soort: spuitmond, binnendiameter: 28 mm}]}
