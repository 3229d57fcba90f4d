"""Line plots as SVG, with seconds on a logarithmic axis."""

import math

from measure import PROJECT

COLOURS = ("#0969da", "#bc4c00", "#6e7781")
LEFT, WIDTH, BOTTOM, DECADE = 70, 420, 250, 45
SECONDS = (0.001, 0.01, 0.1, 1, 10)
LINE_HEIGHT = 15


def height(seconds: float) -> float:
    return BOTTOM - DECADE * math.log10(max(seconds, SECONDS[0]) / SECONDS[0])


def draw(name: str, title: str, marks: dict[float, str], lines: dict[str, list[tuple[float, float]]]) -> None:
    """Writes docs/images/NAME.svg. A point is its share of the width, and its seconds."""
    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 600 300" style="font: 13px sans-serif">',
        f'<rect width="600" height="300" fill="white"/><text x="{LEFT}" y="16">{title}</text>',
    ]
    for seconds in SECONDS:
        y = height(seconds)
        parts.append(f'<path d="M{LEFT} {y:.0f}h{WIDTH}" stroke="#ddd"/>')
        parts.append(f'<text x="12" y="{y + 4:.0f}">{seconds} s</text>')
    for share, words in marks.items():
        parts.append(f'<text x="{LEFT + WIDTH * share:.0f}" y="275" text-anchor="middle">{words}</text>')
    lowest_label = 0.0
    for label, points in sorted(lines.items(), key=lambda line: -line[1][-1][1]):
        colour = COLOURS[list(lines).index(label)]
        line = " ".join(f"{LEFT + WIDTH * share:.0f},{height(seconds):.0f}" for share, seconds in points)
        lowest_label = max(lowest_label + LINE_HEIGHT, height(points[-1][1]) + 4)
        parts.append(f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts.append(f'<text x="{LEFT + WIDTH + 10}" y="{lowest_label:.0f}" fill="{colour}">{label}</text>')
    (PROJECT / "docs" / "images" / f"{name}.svg").write_text("\n".join([*parts, "</svg>\n"]))
