"""The ratios to the peers as bars, in an SVG that reads on light and dark pages alike."""
from html import escape

from .report import Lead

WIDTH, LEFT, RIGHT, ROW = 720, 170, 70, 22
INK, FASTER, SLOWER = "#24292f", "#2f7d4f", "#b5542c"


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" fill="{INK}" {style}>{escape(words)}</text>'


def draw(leads: list[Lead]) -> str:
    """All bars share one linear scale from zero, with a mark where Xylem and the peer are equal."""
    unit = (WIDTH - LEFT - RIGHT) / max(2, *(lead.ratio for lead in leads))
    shapes = [text(16, 28, "Xylem's speed, as a multiple of the peer's", 'font-size="16" font-weight="bold"')]
    y = 34
    for contest in dict.fromkeys(lead.contest for lead in leads):
        shapes.append(text(16, y + 24, contest, 'font-weight="bold"'))
        top = y = y + 32
        for lead in (lead for lead in leads if lead.contest == contest):
            shapes += [text(LEFT - 8, y + 15, lead.corpus[:22], 'text-anchor="end"'),
                       f'<rect x="{LEFT}" y="{y + 3}" width="{lead.ratio * unit:.1f}" height="{ROW - 6}" '
                       f'fill="{FASTER if lead.ratio >= 1 else SLOWER}"/>',
                       text(LEFT + max(lead.ratio, 1) * unit + 6, y + 15, f"{lead.ratio:.1f}×")]
            y += ROW
        shapes.append(f'<path d="M{LEFT + unit:.1f} {top}V{y}" stroke="{INK}" stroke-dasharray="3 2"/>')
    shapes.append(text(LEFT + unit - 2, y + 18, "↑ as fast as the peer", 'font-size="11"'))
    summary = "; ".join(f"{lead.contest}, {lead.corpus}: {lead.ratio:.1f} times" for lead in leads)
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{y + 32}" '
        f'viewBox="0 0 {WIDTH} {y + 32}" font-family="sans-serif" font-size="13" role="img">',
        f"<title>{escape(summary)}</title>", '<rect width="100%" height="100%" rx="6" fill="#fff"/>',
        *shapes, "</svg>\n"])
