"""An HTML page that needs no other file. Every text that it is given is escaped."""
import base64
import io
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

from matplotlib.figure import Figure

from .files import write_whole

STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1d2733; background: white; max-width: 1100px;
       margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }
h1 { margin-bottom: 0.2em } h2 { margin-top: 1.5em; border-bottom: 1px solid #d8dde3 }
.notice { background: #fff5dc; border-left: 4px solid #e0a100; padding: 0.5em 1em; white-space: pre-wrap }
.row { display: flex; flex-wrap: wrap; gap: 0 2em; align-items: center } .row > * { flex: 1 1 380px }
figure { margin: 1em 0 } img { max-width: 100% }
figcaption { color: #566170; font-size: 90% }
.table { overflow-x: auto } table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 0.2em 1.5em 0.2em 0; text-align: left; border-bottom: 1px solid #e8ebef;
     white-space: nowrap }
dl { columns: 300px; column-gap: 3em } dl div { display: flex; justify-content: space-between; gap: 1em;
     border-bottom: 1px solid #e8ebef; break-inside: avoid } dd { margin: 0; white-space: nowrap }
pre { background: #f4f6f8; padding: 1em; overflow-x: auto }
"""
DOTS_PER_INCH = 130


class Page:
    """Its figures are also saved as PNG and PDF, in the folder `figures` beside it."""

    def __init__(self, title: str, folder: Path, name: str = "report.html") -> None:
        self.path = folder / name
        self._title = title
        self._parts = [f"<h1>{escape(title)}</h1>"]
        self._figures: set[str] = set()

    def heading(self, text: str) -> None:
        self._parts.append(f"<h2>{escape(text)}</h2>")

    def paragraph(self, text: str) -> None:
        self._parts.append(f"<p>{escape(text)}</p>")

    def notice(self, text: str) -> None:
        self._parts.append(f'<p class="notice">{escape(text)}</p>')

    def listing(self, text: str) -> None:
        self._parts.append(f"<pre>{escape(text)}</pre>")

    def values(self, pairs: dict[str, str]) -> None:
        items = (f"<div><dt>{escape(name)}</dt><dd>{escape(value)}</dd></div>"
                 for name, value in pairs.items())
        self._parts.append(f"<dl>{''.join(items)}</dl>")

    def table(self, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
        def line(tag: str, cells: Sequence[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>\n"

        body = line("th", headings) + "".join(line("td", row) for row in rows)
        self._parts.append(f'<div class="table"><table>{body}</table></div>')

    def figures(self, *figures: tuple[str, Figure, str]) -> None:
        """Side by side. Each has a file name without extension, and a caption."""
        self._parts.append('<div class="row">')
        for name, figure, caption in figures:
            # The layout is found once, not again for each format.
            figure.draw_without_rendering()
            figure.set_layout_engine("none")
            bounds = figure.get_tightbbox().padded(0.05)
            contents = {}
            for kind in ("png", "pdf"):
                buffer = io.BytesIO()
                figure.savefig(buffer, format=kind, dpi=DOTS_PER_INCH, bbox_inches=bounds)
                contents[kind] = buffer.getvalue()
                write_whole(self.path.parent / "figures" / f"{name}.{kind}", contents[kind])
            self._figures.add(name)
            self._parts.append(f'<figure><img alt="{escape(name)}" src="data:image/png;base64,'
                               f'{base64.b64encode(contents["png"]).decode()}">'
                               f"<figcaption>{escape(caption)}</figcaption></figure>")
        self._parts.append("</div>")

    def save(self, possible_figures: Iterable[str]) -> None:
        """Removes those of the possible figures that an earlier report had and this one has not."""
        text = "\n".join(['<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
                          '<meta name="viewport" content="width=device-width, initial-scale=1">',
                          f"<title>{escape(self._title)}</title><style>{STYLE}</style></head><body>",
                          *self._parts, "</body></html>\n"])
        write_whole(self.path, text.encode(errors="replace"))
        for name in set(possible_figures) - self._figures:
            for kind in ("png", "pdf"):
                (self.path.parent / "figures" / f"{name}.{kind}").unlink(missing_ok=True)
