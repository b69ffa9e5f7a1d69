# Een verzonnen voorbeeld. Vul uw eigen gegevens in en maak het dossier met "reportgen build".
# Zet bij elk getal de eenheid. Spring in met spaties; wat na een # staat is commentaar.
# "reportgen list sleutels" toont alles wat u kunt opgeven.
formaat: 1
taal: nl  # nl, en

project:
  titel: Waterleiding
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
  - naam: Erf naar stal
    medium: water
    inlaatdruk: 3,5 bar  # wat de aansluiting levert
    uitlaatdruk: 1 bar  # wat aan het einde nodig is
    tracé:  # in de stroomrichting
      - buis: PE100  # maat en drukklasse worden gekozen; of noem ze zelf, zie "reportgen list buizen"
        lengte: 60 m
        hulpstukken: [kogelafsluiter]  # zie "reportgen list hulpstukken"
      - buis: PE100
        lengte: 120 m
        tappunten: 12 x 20 l/min  # hoeveel er tegelijk lopen, en het debiet van elk
