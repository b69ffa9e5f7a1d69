# Een verzonnen voorbeeld. Vervang de getallen door uw eigen en voer "reportgen build" uit op dit bestand.
# Elke grootheid krijgt een eenheid. Spring in met spaties; wat na een # staat is commentaar.
format: 1
language: nl  # nl, en

project:
  title: Mestleiding van kelder naar silo
  client: Voorbeeldbedrijf (verzonnen)
  revision: A
  # location:
  # reference:
  # date: 2027-01-31

# Uw huisstijl. In een _defaults.yaml naast uw casussen geldt die voor allemaal.
# contractor:
#   name: Uw bedrijf
#   logo: logo.png
#   colour: "#1f5c46"

energy_price: 0,25 EUR/kWh

lines:
  - name: Kelder naar silo
    fluid:
      type: cattle-slurry  # zie "reportgen list slurries --lang nl"
      dry_matter: 7 %
      temperature: 10 °C
    range:  # de toetsen nemen hiervan het ongunstigste
      dry_matter: [6 %, 8 %]
      temperature: [5 °C, 20 °C]
    closing_time: 10 s  # van de snelste afsluiter
    volume: 2500 m3  # voor draaiuren en energiekosten
    route:  # in de stroomrichting
      - name: Zuigleiding
        pipe: PVC 160 PN10  # zie "reportgen list pipes --lang nl"
        length: 5 m
        rise: 2 m  # hoogte van het einde min die van het begin
        fittings: [inlet, bend-90]  # zie "reportgen list fittings --lang nl"
      - pump: displacement
        flow: 50 m3/h
        efficiency: 60 %
        max_pressure: 6 bar  # insteldruk van de overdrukbeveiliging
        npsh: 3 m  # vereiste zuigreserve, volgens de fabrikant
      - name: Persleiding
        pipe: PVC 125 PN10
        length: 200 m
        rise: 4,5 m
        fittings:
          - {type: bend-90, count: 3}
          - gate-valve
          - exit
