"""`isph.fit`."""
from collections.abc import Mapping
from typing import Any, Optional

import numpy as np

from ..solver.cases import CaseLike, Settings, Source, checked_count, warn
from ..solver.core import core
from ..solver.progress import progress_bar
from .data import read_target
from .members import Members
from .parameters import Bounds, read_parameters
from .result import Fit
from .search import MOST_TRIALS, Search
from .uncertainty import FINER, Uncertainty, estimate_uncertainty, scatter_of

# A fit misses its data if it is off by this many times their scatter, and by this share of the signal.
MISS_IN_SCATTERS, MISS_IN_SIGNAL = 2, 0.1
# In the parameters' coordinates.
AT_BOUND = 2e-3


def fit(case: CaseLike, data: Any, parameters: Bounds, *, settings: Settings = None,
        columns: Optional[Mapping[str, str]] = None, jobs: Optional[int] = None,
        progress: Optional[bool] = None) -> Fit:
    """Adjusts keys of a case, within bounds, until its run follows the data.

    `parameters` is such as `{"liquid.viscosity": ("0.5 mPa s", "50 mPa s")}`; each starts from the case's
    value. `data` is the path of a CSV file, a dict of columns or a DataFrame. It holds `time` and
    measurements, or an outline as `z` and `r` or `x`. `columns` gives isph's name for a heading of the data.
    """
    source = Source.of(case, settings)
    setup = source.parsed()
    adjusted = read_parameters(parameters, setup)
    for end in ("low", "high"):
        for each in adjusted:
            source.parsed({each.setting: each.text(each.coordinate(getattr(each, end)))})
    target = read_target(data, columns, setup)

    cpus = core.default_thread_count()
    with source.tidying_errors():
        largest_run = setup.estimate_memory() * FINER[0]**3
    fitting_in_memory = int(core.usable_memory() / largest_run)
    jobs = checked_count(jobs, "jobs") or max(1, min(cpus, len(adjusted) + 1, fitting_in_memory))
    with progress_bar("fit", None, progress) as move_bar, Members(
            source, adjusted, target, jobs, max(1, cpus // jobs), move_bar) as members:
        search = Search(members)
        search.run()
        uncertainty = estimate_uncertainty(search)
        best = members.outcome(search.point, target.row_count)
    assert best.observed is not None

    def by_key(coordinates: np.ndarray) -> dict[str, float]:
        return {each.key: float(size * each.slope(place))
                for each, place, size in zip(adjusted, search.point, coordinates)}

    problems = _problems(search, uncertainty)
    for text in [*map(source.tidy, best.warnings), *problems]:
        warn(text)
    return Fit({each.key: each.value(place) for each, place in zip(adjusted, search.point)},
               by_key(uncertainty.from_noise), by_key(uncertainty.from_spacing),
               {each.key: each.unit for each in adjusted}, members.settings_at(search.point), problems,
               members.count, target, best.observed)


def _problems(search: Search, uncertainty: Uncertainty) -> list[str]:
    keys = [each.key for each in search.members.parameters]
    problems = [] if search.has_converged else [f"the search had not settled after {MOST_TRIALS} trials"]
    misfit, scatter = float(np.sqrt(np.mean(uncertainty.misfit**2))), scatter_of(uncertainty.misfit)
    if misfit > max(MISS_IN_SCATTERS * scatter, MISS_IN_SIGNAL * search.members.target.signal()):
        problems.append("the fit misses the data by more than their noise: check the plot, the case's other "
                        "values, and the start")
    for group in uncertainty.undetermined:
        names = [keys[number] for number in group]
        problems.append(f"the data do not determine {names[0]}" if len(names) == 1 else
                        f"the data cannot tell {', '.join(names[:-1])} and {names[-1]} apart: a change of "
                        "one makes up for that of another, so fix one of them")
    room = np.minimum(search.point - search.low, search.high - search.point)
    return problems + [f"{key} ended on one of its bounds" for key, gap in zip(keys, room) if gap < AT_BOUND]
