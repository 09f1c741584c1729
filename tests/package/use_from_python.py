"""Uses an installed package on the main case. Arguments: the case, and the prefix that must hold it."""
import sys

import isph
import isph_post

case, prefix = sys.argv[1:]
assert isph.__file__.startswith(prefix), isph.__file__
run = isph.run(case, "from_python")
assert run.status == "steady" and abs(run.series["floor.cap_angle"][-1] - 60) < 1, run
assert isph_post.load("from_python").summary == run.summary
table = isph.sweep(case, {"spacing": ["0.25 mm", "0.2 mm"]}, settings={"time.end": "2 ms"})
assert list(table["status"]) == ["finished", "finished"], table
