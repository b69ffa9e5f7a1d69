# An invented example. Replace its figures with your own, then run "reportgen build" on this file.
# Every quantity carries its unit. Indent with spaces; what follows a # is a comment.
# "reportgen list keys" shows all that you can write.
format: 1
language: en  # nl, en

project:
  title: Slurry line from pit to silo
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
  - name: Pit to silo
    fluid:
      type: cattle-slurry  # see "reportgen list slurries"
      dry_matter: 7 %
    flow: 50 m3/h
    route:  # in the direction of flow
      - pump: any  # the dossier specifies it; or centrifugal, displacement
      - pipe: PVC  # size and class are chosen; or name one, see "reportgen list pipes"
        length: 200 m
        rise: 4.5 m  # height of the end less that of the start
        fittings: [3 bends, gate-valve, exit]  # see "reportgen list fittings"
