"""The liquid of one snapshot among its walls: as a mesh, a profile and pictures."""
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Optional

import numpy as np
from PIL import Image

from ..errors import ResultsError
from .bodies import extent_of, main_part
from .captions import captioned
from .exact import Equilibrium, equilibrium
from .figure import Figure
from .scene import view_box
from .section import draw_section
from .snapshot import Snapshot
from .surface import liquid_surface
from .units import quantity
from .view import View
from .walls import read_walls, walls_at

if TYPE_CHECKING:
    from .run import Run

# Heights of a profile to each spacing.
PROFILE_SAMPLES = 2


class Profile(NamedTuple):
    z: np.ndarray
    r: np.ndarray


class Shape:
    def __init__(self, run: "Run", snapshot: Snapshot) -> None:
        if not len(snapshot.points):
            raise ResultsError(f"{snapshot.path.name} holds no liquid")
        self.snapshot, self.conditions = snapshot, run.conditions
        first_walls = read_walls(run)
        self.walls = walls_at(first_walls, snapshot)
        self.surface = liquid_surface(snapshot, run.conditions, self.walls, whole=True)
        box = view_box([snapshot], run.conditions.domain, walls=first_walls)
        assert box is not None
        self.box = box

    @cached_property
    def exact(self) -> Optional[Equilibrium]:
        return equilibrium(self.snapshot, self.conditions, self.walls)

    def picture(self, width: int, camera: tuple[float, ...] = ()) -> Image.Image:
        view = View(self.conditions, self.box, width, *camera)
        return captioned(view.draw(self.snapshot, self.walls, self.surface),
                         quantity(self.snapshot.time, "s"), view.pixels_per_metre)

    def section(self, field: str = "pressure", across: Optional[int] = None) -> Figure:
        fields = [name for name, values in self.snapshot.fields.items() if values.ndim == 1]
        if field not in fields:
            raise ResultsError(f"there is no field '{field}'; expected one of {', '.join(fields)}")
        return draw_section(self.snapshot, self.conditions, self.walls, self.surface,
                            self.exact if field == "pressure" else None, across, self.box, field)

    def profile(self) -> Profile:
        snapshot, heights = self.snapshot, self.surface.vertices[:, 2]
        centroid = extent_of(main_part(snapshot), snapshot, self.conditions.domain).centroid
        # The ends lie just inside, where a plane still cuts the mesh.
        inset = 1e-3 * snapshot.spacing
        z = np.linspace(heights.min() + inset, heights.max() - inset,
                        2 + int(PROFILE_SAMPLES * np.ptp(heights) / snapshot.spacing))
        across = [0] if snapshot.geometry == "planar" else [0, 1]
        cuts = (self.conditions.domain.offsets(self.surface.cut(2, height), centroid) for height in z)
        radii = [np.linalg.norm(cut[..., across], axis=-1).max(initial=0) for cut in cuts]
        return Profile(z, np.array(radii))
