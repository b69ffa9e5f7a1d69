# Een verzonnen voorbeeld. Vul uw eigen gegevens in en maak het dossier met "reportgen build".
# Zet bij elk getal de eenheid. Spring in met spaties; wat na een # staat is commentaar.
# "reportgen list sleutels" toont alles wat u kunt opgeven.
formaat: 1
taal: nl  # nl, en

project:
  titel: Biogasleiding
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

leidingen:
  - naam: Vergister naar WKK
    medium:
      soort: gas
      gas: biogas  # lucht, biogas
      methaan: 58 %
      temperatuur: 25 °C
    debiet: 120 Nm3/h  # of m3/h bij de inlaat, of kg/s
    inlaatdruk: 80 mbar  # laat weg om die uit de uitlaatdruk te laten berekenen
    uitlaatdruk: 50 mbar
    tracé:  # in de stroomrichting
      - buis: PE100 110 PN10  # zie "reportgen list buizen"
        lengte: 300 m
        hulpstukken:  # zie "reportgen list hulpstukken"
          - inlaat
          - 4 bochten
          - vlinderklep
          - uitloop
