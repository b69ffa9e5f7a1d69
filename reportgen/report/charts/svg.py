"""Provides the finished picture, and a small canvas for drawings that are not charts. Sizes are in points."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from markupsafe import Markup

from reportgen.messages import Message

PAGE_WIDTH = 482.0
FONT = "Dossier Sans, DejaVu Sans, Verdana, sans-serif"
INK = "#222222"
# What is already there is drawn in this colour.
EXISTING = "#b0b0b0"
NAMESPACE = "http://www.w3.org/2000/svg"

Point = tuple[float, float]


@dataclass(frozen=True)
class Picture:
    """A finished chart or drawing. One that is not `wide` takes half the width of the page."""

    caption: Message | str
    svg: str
    height: float
    wide: bool


@dataclass
class Drawing:
    caption: Message
    height: float
    shapes: list[Markup] = field(default_factory=list)

    def path(
        self,
        points: Iterable[Point],
        colour: str = INK,
        width: float = 0.8,
        fill: str = "none",
        dashes: str = "none",
    ) -> None:
        pairs = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        shape = '<polyline points="{}" stroke="{}" stroke-width="{}" fill="{}" stroke-dasharray="{}"/>'
        self.shapes.append(Markup(shape).format(pairs, colour, width, fill, dashes))

    def polygon(self, corners: Sequence[Point], colour: str = INK, fill: str = "none") -> None:
        self.path([*corners, corners[0]], colour, fill=fill)

    def circle(self, x: float, y: float, radius: float, fill: str = "white") -> None:
        shape = Markup('<circle cx="{:.1f}" cy="{:.1f}" r="{}" fill="{}" stroke="{}"/>')
        self.shapes.append(shape.format(x, y, radius, fill, INK))

    def text(
        self,
        x: float,
        y: float,
        text: str,
        anchor: str = "middle",
        bold: bool = False,
        size: float = 7.5,
        colour: str = INK,
    ) -> None:
        shape = Markup(
            '<text x="{:.1f}" y="{:.1f}" text-anchor="{}" font-weight="{}" font-size="{}" fill="{}">{}</text>'
        )
        self.shapes.append(shape.format(x, y, anchor, "bold" if bold else "normal", size, colour, text))

    def svg(self) -> str:
        return (
            f'<svg xmlns="{NAMESPACE}" width="{PAGE_WIDTH:g}pt" height="{self.height:g}pt"'
            f' viewBox="0 0 {PAGE_WIDTH:g} {self.height:g}" font-family="{FONT}" fill="{INK}"'
            f' stroke-linejoin="round">{"".join(self.shapes)}</svg>'
        )
