# An invented example. Replace its figures with your own, then run "reportgen build" on this file.
# Every quantity carries its unit. Indent with spaces; what follows a # is a comment.
# "reportgen list keys" shows all that you can write.
format: 1
language: en  # nl, en

project:
  title: Sewer
  client: Example farm (invented)
  revision: A
  # location:
  # reference:
  # date: 2027-01-31

# Your house style. In a _defaults.yaml beside your cases it holds for all of them.
# contractor:
#   name: Your company
#   logo: logo.png
#   colour: "#1f5c46"

lines:
  - name: Barn to pit
    fluid:
      type: pig-slurry  # see "reportgen list slurries"
      dry_matter: 6 %
    route:  # in the direction of flow
      - pipe: PVC 200 SN8  # see "reportgen list pipes"
        length: 45 m
        slope: 10 mm/m
