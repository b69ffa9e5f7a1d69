# Een verzonnen voorbeeld. Vul uw eigen gegevens in en maak het dossier met "reportgen build".
# Zet bij elk getal de eenheid. Spring in met spaties; wat na een # staat is commentaar.
# "reportgen list sleutels" toont alles wat u kunt opgeven.
formaat: 1
taal: nl  # nl, en

project:
  titel: Waterleidingnet
  opdrachtgever: Voorbeeldbedrijf (verzonnen)
  revisie: A
  # locatie:
  # kenmerk:
  # datum: 2027-01-31

# Uw huisstijl. Zet die in een _defaults.yaml, dan geldt hij voor de hele map.
# installateur:
#   naam: Uw bedrijf
#   logo: logo.png
#   kleur: "#1f5c46"

netwerken:
  - naam: Drinkwater
    medium: water
    min_druk: 1,5 bar  # wat elk afnamepunt nodig heeft
    sluittijd: 2 s  # de kortste sluittijd van een kraan
    knopen:  # een knoop heeft een vaste "druk", een "afname", een "vrije_uitloop: ja" of niets daarvan
      - {naam: Meter, hoogte: 0 m, druk: 3,5 bar}
      - {naam: A, hoogte: 0,5 m}
      - {naam: B, hoogte: 1,5 m, afname: 40 l/min}
      - {naam: C, hoogte: 1,5 m, afname: 40 l/min}
      - {naam: D, hoogte: 3 m, afname: 20 l/min}
    strengen:  # maat en drukklasse worden gekozen; of noem ze zelf, zie "reportgen list buizen"
      - {van: Meter, naar: A, buis: PE100, lengte: 60 m, hulpstukken: [kogelafsluiter]}
      - {van: A, naar: B, buis: PE100, lengte: 40 m}
      - {van: B, naar: C, buis: PE100, lengte: 30 m}
      - {van: A, naar: C, buis: PE100, lengte: 55 m}
      - {van: A, naar: D, buis: PE100, lengte: 120 m}
    situaties:  # welke afnamepunten open staan, en welke strengen dicht zijn
      - {naam: Alles open}
      - {naam: Eén kant dicht, open: [B, C], dicht: [A-B]}
