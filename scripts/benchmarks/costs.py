"""Where isph's time and memory go, and how they scale."""

from pathlib import Path

from benchmarks import release
from benchmarks.programs import BALL, CORES, ISPH, SESSILE, probe, run_isph

FINE = "spacing=0.05mm"


def by_stage(folder: Path) -> None:
    """Microseconds of CPU per particle and step, early in cases/sessile_60deg.yaml at 20 per radius."""
    for scheme in ["sharp", "csf"]:
        result = probe(["steps", SESSILE, 100, FINE, f"scheme={scheme}"], folder)
        stages = sorted(result["stage_us"].items(), key=lambda stage: -stage[1])
        print(f"  {scheme}: {result['cpu_us']:.2f}")
        print("    " + ", ".join(f"{name} {cost:.2f}" for name, cost in stages if cost >= 0.005))
        print("    iterations: " + ", ".join(f"{name} {n:.1f}" for name, n in result["iterations"].items()))


def beside_release(folder: Path) -> None:
    """Microseconds of CPU per particle and step, best of five, and peak bytes per particle, beside 0.2.0."""
    programs = [ISPH, release.build_release()]
    jobs: list[tuple[str, list[Path], int, list[str]]] = [
        ("sessile drop", [SESSILE, release.own_copy(SESSILE)], 60, [FINE]),
        ("straining ball", [BALL, BALL], 60, []),
        ("the same of water", [BALL, BALL], 60, ["liquid=water"]),
        ("a small one", [BALL, BALL], 200, ["parameters.per_radius=8"]),
    ]
    for name, cases, steps, settings in jobs:
        rounds = [[probe(["steps", case, steps, *settings], folder, beside=program)["cpu_us"]
                   for case, program in zip(cases, programs)] for _ in range(5)]
        new, old = (min(costs) for costs in zip(*rounds))
        print(f"  {name}: {new:.2f} beside {old:.2f}, or {new / old:.2f} of it", flush=True)

    def bytes_each(program: Path) -> float:
        tiny, large = (probe(["steps", BALL, 10, f"parameters.per_radius={radius}"], folder, beside=program)
                       for radius in [2, 41.5])
        return float((large["peak_bytes"] - tiny["peak_bytes"]) / large["particles"])

    print(f"  memory: {bytes_each(programs[0]):.0f} beside {bytes_each(programs[1]):.0f}")


def by_threads(folder: Path) -> None:
    """Speed of steps over that on one thread, best of three."""
    cases = [
        ("sharp", BALL, 200, "parameters.per_radius=10"),
        ("sharp", SESSILE, 50, FINE),
        ("sharp", BALL, 10, "parameters.per_radius=30"),
        ("csf", SESSILE, 40, FINE),
    ]
    counts = sorted({2**power for power in range(CORES.bit_length())} | {CORES})
    for scheme, case, steps, setting in cases:
        # Thread counts take turns, so that a slow spell of the machine does not fall on one of them.
        rounds = [[probe(["steps", case, steps, setting, f"scheme={scheme}"], folder, n) for n in counts]
                  for _ in range(3)]
        best = [min(result["wall_us"] for result in results) for results in zip(*rounds)]
        gains = ", ".join(f"{best[0] / cost:.2f} on {n}" for n, cost in zip(counts, best))
        print(f"  {scheme:5} {rounds[0][0]['particles']:9,} particles: {gains}")


def of_main_case(folder: Path) -> None:
    """cases/sessile_60deg.yaml from start to end, with its output."""
    summary, _ = run_isph(SESSILE, [], folder, CORES)
    print(f"  {summary['status']} after {summary['steps']} steps and {summary['wall_seconds']:.1f} s "
          f"on {CORES} threads")
    share = probe(["serial", SESSILE, "output.directory=serial"], folder)["serial_share"]
    if share is None:
        print("  The serial share is skipped: it needs GCC's OpenMP.")
        return
    ceiling = 1 / (share + (1 - share) / 32)
    print(f"  {100 * share:.2f}% of one thread's run is serial, which caps 32 cores at {ceiling:.1f} times")


def by_size(folder: Path) -> None:
    """The straining ball by size, on all cores. Memory is the peak less that of a tiny case."""
    stray = ("fill=[{sphere: {center: [0, 0, 0], radius: radius}, "
             "velocity: [-rate * x / 2, -rate * y / 2, rate * z]}, "
             "{sphere: {center: [1000 * radius, 1000 * radius, 1000 * radius], radius: 0.3 mm}}]")
    floor = probe(["steps", BALL, 1, "parameters.per_radius=2"], folder, CORES)["peak_bytes"]
    sizes: list[tuple[float, int, list[str]]] = [
        (19.3, 40, []), (19.3, 40, [stray]), (41.5, 10, []), (89.5, 4, []),
    ]
    for radius, steps, settings in sizes:
        result = probe(["steps", BALL, steps, f"parameters.per_radius={radius}", *settings], folder, CORES)
        memory = (result["peak_bytes"] - floor) / result["particles"]
        print(f"  {result['particles']:9,} particles: {result['cpu_us']:.2f} us per particle and step, "
              f"{result['iterations']['pressure']:.1f} pressure iterations, {memory:.0f} bytes each"
              + (", with a stray drop" if settings else ""), flush=True)


def by_geometry(folder: Path) -> None:
    """CPU time of a step of a quarter drop over that of its axisymmetric section."""
    for radius, steps in [(20, 200), (60, 30)]:
        settings = [f"spacing={1 / radius}mm", "domain={min: [0, 0, -1], mirror: [x, y]}"]
        for liquid in ["liquid=water", "liquid.viscosity=0.05"]:
            solid, section = (probe(["steps", SESSILE, steps, *settings, liquid, f"geometry={name}"], folder)
                              for name in ["3d", "axisymmetric"])
            ratio = solid["cpu_us"] * solid["particles"] / (section["cpu_us"] * section["particles"])
            print(f"  {radius} per radius, {liquid}: {ratio:.1f}", flush=True)


def by_instruction_set(folder: Path) -> None:
    """Time of a step over that with the best instruction set of this CPU. Highway calls AVX-512 AVX3."""
    costs = probe(["sets", BALL, 10], folder)
    best = min(costs.values())
    print("  " + ", ".join(f"{name} {costs[name] / best:.2f}" for name in sorted(costs, key=costs.get)))


def beside_limits(folder: Path) -> None:
    """The loops on one thread, beside the limits measured on this CPU."""
    for radius in [16, 40]:
        rates = probe(["limits", BALL, f"parameters.per_radius={radius}"], folder)
        print(f"  {radius} per radius: {100 * rates['useful_lanes']:.0f}% of the lanes hold a pair")
        for loop, limit, name, unit in [
            ("sweep_bytes", "stream_bytes", "solver sweep", "GB/s, of a plain read's"),
            ("pair_instructions", "peak_instructions", "pair loop", "billion vector instructions/s, of"),
        ]:
            print(f"    {name}: {rates[loop] / 1e9:.1f} {unit} {rates[limit] / 1e9:.1f} "
                  f"({100 * rates[loop] / rates[limit]:.0f}%)")
