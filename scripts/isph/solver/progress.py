"""A bar for those who watch."""
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Optional


@contextmanager
def progress_bar(label: str, total: Optional[float],
                 shown: Optional[bool]) -> Iterator[Callable[[float], None]]:
    """Gives the function that moves it. By default it shows in a notebook or a terminal."""
    in_notebook = "ipykernel" in sys.modules
    if not (in_notebook or sys.stderr.isatty() if shown is None else shown):
        yield lambda _: None
        return
    from tqdm import tqdm
    layout = "{l_bar}{bar}| {elapsed}<{remaining}" if total else "{desc}: {n:.0f} runs, {elapsed}"
    # A notebook paints standard error red.
    with tqdm(desc=label, total=total, bar_format=layout, miniters=0,
              file=sys.stdout if in_notebook else sys.stderr) as bar:
        yield lambda done: bar.update(min(done, total or done) - bar.n)
