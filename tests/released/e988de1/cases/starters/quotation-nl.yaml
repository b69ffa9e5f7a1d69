# Een verzonnen voorbeeld. Vul uw eigen gegevens in en maak het dossier met "reportgen build".
# Zet bij elk getal de eenheid. Spring in met spaties; wat na een # staat is commentaar.
# "reportgen list sleutels" toont alles wat u kunt opgeven.
formaat: 1
taal: nl  # nl, en

project:
  titel: Mestleiding in twee varianten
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

stroomprijs: 0,28 EUR/kWh
btw: 21 %
prijzen:  # verzonnen; of de naam van een CSV- of XLSX-bestand
  - {omschrijving: PVC 140, prijs: 21,40 EUR/m}
  - {omschrijving: PVC 160, prijs: 27,60 EUR/m}
  - {omschrijving: Pomp, prijs: 7400 EUR}

leidingen:
  - naam: Kelder naar silo
    mest: {soort: rundveedrijfmest, droge_stof: 7 %}  # zie "reportgen list mest"
    debiet: 60 m3/h
    hoeveelheid: 4000 m3/jaar  # voor draaiuren en energiekosten
    tracé:  # in de stroomrichting
      - pomp: te-kiezen  # het dossier noemt de pomp die nodig is; of centrifugaalpomp, lobbenpomp
      - {naam: Persleiding, lengte: 450 m, stijging: 5 m}
    varianten:  # zet bij elke variant wat er anders is, onder de naam van het onderdeel
      - naam: A
        tracé: {Persleiding: {buis: PVC 140}}
      - naam: B
        tracé: {Persleiding: {buis: PVC 160}}
