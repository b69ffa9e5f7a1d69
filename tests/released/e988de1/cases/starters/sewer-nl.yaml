# Een verzonnen voorbeeld. Vul uw eigen gegevens in en maak het dossier met "reportgen build".
# Zet bij elk getal de eenheid. Spring in met spaties; wat na een # staat is commentaar.
# "reportgen list sleutels" toont alles wat u kunt opgeven.
formaat: 1
taal: nl  # nl, en

project:
  titel: Riolering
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
  - naam: Stal naar kelder
    mest:
      soort: varkensdrijfmest  # zie "reportgen list mest"
      droge_stof: 6 %
    tracé:  # in de stroomrichting
      - buis: PVC 200 SN8  # zie "reportgen list buizen"
        lengte: 45 m
        afschot: 10 mm/m
