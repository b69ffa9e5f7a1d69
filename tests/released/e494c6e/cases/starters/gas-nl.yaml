# Een verzonnen voorbeeld. Vervang de getallen door uw eigen en voer "reportgen build" uit op dit bestand.
# Elke grootheid krijgt een eenheid. Spring in met spaties; wat na een # staat is commentaar.
format: 1
language: nl  # nl, en

project:
  title: Biogasleiding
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
  - name: Vergister naar WKK
    fluid:
      type: gas
      gas: biogas  # air, biogas
      methane: 58 %
      temperature: 25 °C
    flow: 120 Nm3/h  # of m3/h bij de inlaat, of kg/s
    inlet_pressure: 80 mbar  # laat weg om die uit de uitlaatdruk te berekenen
    outlet_pressure: 50 mbar
    route:  # in de stroomrichting
      - pipe: PE100 110 PN10  # zie "reportgen list pipes --lang nl"
        length: 300 m
        fittings:  # zie "reportgen list fittings --lang nl"
          - inlet
          - {type: bend-90, count: 4}
          - butterfly-valve
          - exit
