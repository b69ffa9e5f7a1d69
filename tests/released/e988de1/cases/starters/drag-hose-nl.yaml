# Een verzonnen voorbeeld. Vul uw eigen gegevens in en maak het dossier met "reportgen build".
# Zet bij elk getal de eenheid. Spring in met spaties; wat na een # staat is commentaar.
# "reportgen list sleutels" toont alles wat u kunt opgeven.
formaat: 1
taal: nl  # nl, en

project:
  titel: Sleepslang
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

dieselprijs: 1,45 EUR/l

leidingen:
  - naam: Silo naar perceel
    mest:
      soort: rundveedrijfmest  # zie "reportgen list mest"
      droge_stof: 6 %
      verdunning: 1 deel water op 2 delen mest
    hoeveelheid: 1200 m3  # voor draaiuren en energiekosten
    tracé:  # in de stroomrichting
      - pomp: centrifugaalpomp  # zonder "debiet" bij de leiding noemt het dossier het haalbare debiet
        aandrijving: trekker  # elektrisch, trekker of diesel
        vermogen: 180 pk
      - buis: aanvoerslang 6 duim  # zie "reportgen list buizen"
        lengte: 800 m
      - buis: sleepslang 4 duim
        lengte: 300 m
      - apparaat: Verdeler  # voeg "drukverlies" toe als u dat weet
