# Een verzonnen voorbeeld. Vervang de getallen door uw eigen en voer "reportgen build" uit op dit bestand.
# Elke grootheid krijgt een eenheid. Spring in met spaties; wat na een # staat is commentaar.
format: 1
language: nl  # nl, en

project:
  title: Sleepslang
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

lines:
  - name: Silo naar perceel
    fluid:
      type: cattle-slurry  # zie "reportgen list slurries --lang nl"
      dry_matter: 6 %
      temperature: 10 °C
    range:  # de toetsen nemen hiervan het ongunstigste
      dry_matter: [5 %, 7 %]
    flow: 100 m3/h  # wat de pomp ten minste moet leveren
    closing_time: 20 s  # van de snelste afsluiter
    outlet_pressure: 0,5 bar  # nodig bij de verdeler
    route:  # in de stroomrichting
      - name: Zuigleiding
        pipe: PVC 200 PN10  # zie "reportgen list pipes --lang nl"
        length: 5 m
        rise: 1 m  # hoogte van het einde min die van het begin
        fittings: [inlet, bend-90]  # zie "reportgen list fittings --lang nl"
      - pump: centrifugal
        curve:  # van de fabrikant; of de naam van een CSV- of XLSX-bestand
          - {flow: 0 m3/h, head: 95 m}
          - {flow: 80 m3/h, head: 89 m, efficiency: 48 %, npsh: 2,5 m}
          - {flow: 160 m3/h, head: 75 m, efficiency: 62 %, npsh: 3,5 m}
          - {flow: 240 m3/h, head: 50 m, efficiency: 55 %, npsh: 6 m}
      - name: Slang
        # Slangen staan niet in de catalogus: neem deze waarden over van de fabrikant.
        pipe: {bore: 127 mm, roughness: 0,05 mm, wall: 3,5 mm, modulus: 0,3 GPa, rating: 14 bar}
        length: 800 m
        fittings:
          - {type: quick-coupler, count: 4}
          - exit
