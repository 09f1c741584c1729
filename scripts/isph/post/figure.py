"""Matplotlib's figure, for use without pyplot."""
import io

import matplotlib.figure


class Figure(matplotlib.figure.Figure):
    """A notebook shows it."""

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=110, bbox_inches="tight")
        return buffer.getvalue()
