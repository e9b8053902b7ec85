"""The invented artwork and layout of the demo's QSO party: a lighthouse at dusk."""

from math import sin
from pathlib import Path

from PIL import Image, ImageDraw

WIDTH, HEIGHT = 1240, 1754  # A4 at 150 dpi, since the demo has a copy in each of its certificates.
PAPER, SUN, NAVY, SEA, FOAM, RED, BEAM = "#fbf6ea", "#f0c060", "#12395b", "#2f6690", "#81b1d4", "#b5432f", "#f7e9c3"
LAYOUT = """\
# Where the fields stand on artwork.png. x, y, width and height are percentages of it.

[[field]]
show = "contest"
y = 7
size = 34
colour = "main"
bold = true

[[field]]
show = "date"
size = 14
colour = "grey"

[[field]]
text = { en = "With thanks to", de = "Mit Dank an", nl = "Met dank aan" }
y = 18
height = 44
colour = "accent"

[[field]]
show = "call"
size = 72
colour = "#b5432f"
bold = true

[[field]]
show = "name"
size = 20

[[field]]
show = "operators"
size = 12

[[field]]
show = "category"
gap = 12

[[field]]
show = "score"
size = 26
colour = "main"

[[field]]
show = "plaques"
gap = 8
colour = "accent"
bold = true

[[field]]
show = "places"
gap = 12
size = 14

[[field]]
show = "qr_code"
x = 8
y = 88.5
align = "left"
size = 52

[[field]]
show = "signer"
x = 40
y = 91
width = 52
align = "right"
size = 13
colour = "#ffffff"

[[field]]
show = "signer_title"
size = 10
colour = "#ffffff"
"""


def write_artwork(folder: Path) -> None:
    picture = Image.new("P", (WIDTH, HEIGHT), PAPER)
    draw = ImageDraw.Draw(picture)
    draw.polygon([(1010, 1195), (0, 1090), (0, 1300)], fill=BEAM)
    draw.ellipse((190, 1290, 450, 1550), fill=SUN)
    for step in range(4):
        top, half = 1220 + 60 * step, 30 + 5 * step
        corners = [(1010 - half, top), (1010 + half, top), (1015 + half, top + 60), (1005 - half, top + 60)]
        draw.polygon(corners, fill=RED if step % 2 else FOAM)
    draw.rectangle((988, 1175, 1032, 1220), fill=SUN)
    draw.polygon([(975, 1175), (1045, 1175), (1010, 1135)], fill=NAVY)
    for level, colour, phase in ((1420, FOAM, 0), (1460, SEA, 2), (1510, NAVY, 4)):
        crest = [(x, level + round(12 * sin(x / 70 + phase))) for x in range(0, WIDTH + 10, 10)]
        draw.polygon([*crest, (WIDTH, HEIGHT), (0, HEIGHT)], fill=colour)
    picture.save(folder / "artwork.png", bits=8)
    (folder / "layout.toml").write_text(LAYOUT, "utf-8", newline="\n")
