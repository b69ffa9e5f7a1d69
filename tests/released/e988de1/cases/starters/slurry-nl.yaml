# Een verzonnen voorbeeld. Vul uw eigen gegevens in en maak het dossier met "reportgen build".
# Zet bij elk getal de eenheid. Spring in met spaties; wat na een # staat is commentaar.
# "reportgen list sleutels" toont alles wat u kunt opgeven.
formaat: 1
taal: nl  # nl, en

project:
  titel: Mestleiding van kelder naar silo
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
  - naam: Kelder naar silo
    mest:
      soort: rundveedrijfmest  # zie "reportgen list mest"
      droge_stof: 7 %
    debiet: 50 m3/h
    tracé:  # in de stroomrichting
      - pomp: te-kiezen  # het dossier noemt de pomp die nodig is; of centrifugaalpomp, lobbenpomp
      - buis: PVC  # maat en drukklasse worden gekozen; of noem ze zelf, zie "reportgen list buizen"
        lengte: 200 m
        stijging: 4,5 m  # hoeveel het eind hoger ligt dan het begin
        hulpstukken: [3 bochten, schuifafsluiter, uitloop]  # zie "reportgen list hulpstukken"
