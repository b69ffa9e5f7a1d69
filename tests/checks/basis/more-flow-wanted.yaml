# Right: the pressure, pump and motor that 70 m3/h takes in this pipe.
project: {titel: Bestaande leiding (verzonnen)}
leidingen:
  - naam: Bestaande leiding
    mest: rundveedrijfmest
    debiet: 70 m3/uur
    metingen: [{debiet: 35 m3/uur, druk: 3.4 bar}]
    kalibreren: ja
    tracé:
      - {pomp: lobbenpomp, debiet: 35 m3/uur, max druk: 5 bar, vermogen: 7.5 kW}
      - {buis: PVC 125 PN10, lengte: 320 m, stijging: 4 m, hulpstukken: [4 bochten, afsluiter, uitloop]}
