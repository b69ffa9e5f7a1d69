# Een verzonnen voorbeeld. Vul uw eigen gegevens in en maak het dossier met "reportgen build".
# Zet bij elk getal de eenheid. Spring in met spaties; wat na een # staat is commentaar.
# "reportgen list sleutels" toont alles wat u kunt opgeven.
formaat: 1
taal: nl  # nl, en

project:
  titel: Drainage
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

drains:
  - naam: Nieuwe drains
    oppervlakte: 6 ha
    materiaal: ribbelbuis  # of klei, of kunststof (gladde buis)
    lengte: 200 m
    drainafstand: 10 m
    verval: 10 cm/100 m  # beschikbare drukhoogte tussen boveneinde en uitmonding
    verzameldrain: {verval: 30 cm}
  - naam: Bestaande drainreeks
    binnendiameter: 50 mm
    lengte: 200 m
    materiaal: klei
    waarnemingen:  # per meetpunt: afstand tot en drukhoogte boven de uitmonding, en de afvoer
      - {afstand: 50 m, drukhoogte: 5,9 cm, afvoer: 0,3 l/s}
      - {afstand: 100 m, drukhoogte: 9,2 cm, afvoer: 0,3 l/s}
