"""What a fit has found."""
import base64
import json
import math
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ..post.files import write_whole
from ..solver.cases import PathLike
from .target import Target

if TYPE_CHECKING:
    from ..post.figure import Figure


@dataclass(frozen=True, repr=False)
class Fit:
    """By key, in SI and degrees. An error is one standard deviation, and infinite for a value that is not
    determined."""

    values: dict[str, float]
    noise_errors: dict[str, float]
    spacing_errors: dict[str, float]
    units: dict[str, str]
    # The values, as `isph.run` takes them.
    settings: dict[str, Any]
    # Why the values cannot be trusted, if they cannot.
    problems: list[str]
    runs: int
    target: Target = field(compare=False)
    observed: np.ndarray = field(compare=False)

    @property
    def errors(self) -> dict[str, float]:
        return {key: math.hypot(noise, self.spacing_errors[key]) for key, noise in self.noise_errors.items()}

    @property
    def ok(self) -> bool:
        return not self.problems

    def plot(self) -> "Figure":
        """The fit over the data."""
        from ..post.plots import own_style
        with own_style():
            return self.target.draw(self.observed)

    def save(self, directory: PathLike) -> Path:
        """Writes fit.json, and fit.html with its figure. Returns the page."""
        from ..post.page import Page
        from ..post.plots import own_style
        numbers = {key: {"value": value, "unit": self.units[key],
                         **{name: errors[key] if math.isfinite(errors[key]) else None for name, errors in (
                             ("error", self.errors), ("noise_error", self.noise_errors),
                             ("spacing_error", self.spacing_errors))}} for key, value in self.values.items()}
        content = {"parameters": numbers, "ok": self.ok, "problems": self.problems, "runs": self.runs}
        write_whole(Path(directory) / "fit.json", (json.dumps(content, indent=2) + "\n").encode())
        page = Page("Fit", Path(directory), "fit.html")
        for line in self.lines():
            page.paragraph(line)
        for problem in self.problems:
            page.notice(f"Warning: {problem}")
        with own_style():
            page.figures(("fit", self.plot(), f"The best of {self.runs} runs, over the data."))
        page.save([])
        return page.path

    def lines(self) -> list[str]:
        """Each value with its errors, in words."""
        lines = []
        for key, value in self.values.items():
            error, unit = self.errors[key], f" {self.units[key]}".rstrip()
            lines.append(f"{key} is not determined; {value:.3g}{unit} fits" if math.isinf(error) else
                         f"{key} = {value:.5g} ± {error:.2g}{unit} ({self.noise_errors[key]:.2g} from the "
                         f"data, {self.spacing_errors[key]:.2g} from the spacing)")
        return lines

    def __repr__(self) -> str:
        return "\n".join([*self.lines(), *(f"warning: {problem}" for problem in self.problems)])

    def _repr_html_(self) -> str:
        picture = base64.b64encode(self.plot()._repr_png_()).decode()
        return f'<pre>{escape(repr(self))}</pre><img alt="the fit" src="data:image/png;base64,{picture}">'
