"""Every command at ten times the size, on awkward shapes too, and a plot of time against size."""

import math
from collections.abc import Callable, Iterator
from pathlib import Path

from measure import PROJECT, TIERCE, WORK, Run, certified, formula, kissat, once, row, table

Lines = Callable[[int], Iterator[str]]
SHAPES: dict[str, Lines] = {
    "one variable in every clause": lambda n: (f"1 -{i} {i + 1} 0\n" for i in range(2, n)),
    "one huge clause": lambda n: (f"{i} " if i < n else "0\n" for i in range(1, n + 1)),
    "one line": lambda n: (f"-{i} {i + 1} 0 " for i in range(1, n)),
    "many components": lambda n: (f"{i} {i + 1} {i + 2} -{i + 3} 0\n" for i in range(1, n - 2, 4)),
    "sparse numbering": lambda n: (f"-{i * 25} {i * 25 + 25} 0\n" for i in range(1, n)),
}
OUT, MAP, PROOF = WORK / "scaling.out", WORK / "scaling.map", WORK / "scaling.lrat"
# In order: later commands read what earlier ones write.
BATCH: dict[str, list[object]] = {
    "solve": ["-n", "--proof", PROOF],
    "check": [PROOF],
    "count": [],
    "models": ["--limit", 1],
    "simplify": ["-o", OUT, "--map", MAP],
    "lift": [MAP, "/dev/null", "-o", PROOF],
}
TEXT: dict[str, list[object]] = {"lint": ["--timeout", 600], "explain": ["--timeout", 600], "show": []}


def shaped(name: str, n: int) -> Path:
    path = WORK / f"{name.replace(' ', '-')}-{n}.cnf"
    if not path.exists():
        with path.open("w") as out:
            out.writelines(SHAPES[name](n))
    return path


def timed(*args: object) -> Run:
    """The input is read first, so that no run waits for the disk."""
    if Path(str(args[1])).is_file():
        once(["cksum", args[1]], 600)
    if args[0] in ("solve", "simplify", "lift"):
        (MAP if args[0] == "simplify" else PROOF).unlink(missing_ok=True)
    done = once([TIERCE, *args], 600)
    if done.code not in ((0, 1) if args[0] in TEXT else (0, 10, 20)):
        raise SystemExit(f"{args}: exit {done.code}\n{done.output}")
    return done


def report(name: str, command: str, small: Run, large: Run) -> None:
    growth = f"{large.seconds / small.seconds:.1f}x", f"{large.megabytes / small.megabytes:.1f}x"
    row(name, f"`{command}`", large, growth[0], f"{large.megabytes:.0f} MB", growth[1])


def compare(name: str, files: list[Path], commands: dict[str, list[object]]) -> None:
    small, large = ([timed(command, cnf, *args) for command, args in commands.items()] for cnf in files)
    for command, *runs in zip(commands, small, large, strict=True):
        report(name, command, *runs)


def project(cnf: Path) -> list[Run]:
    certs = WORK / f"certs-{cnf.stem}"
    (certs / "claims.json").unlink(missing_ok=True)
    runs = [timed("certify", cnf, "--out", certs), timed("gate", certs), timed("intersect", cnf, cnf)]
    for file in certs.iterdir():
        if file.is_file():
            file.unlink()
    return runs


def plot() -> None:
    sizes = (1000, 10000, 100000, 1000000)
    solvers: dict[str, Callable[[Path], Run]] = {"Tierce": certified, "Kissat": kissat}

    def place(n: int, seconds: float) -> tuple[float, float]:
        return 70 + 140 * (math.log10(n) - 3), 250 - 45 * (math.log10(seconds) + 3)

    parts = [
        '<rect width="600" height="300" fill="white"/><text x="70" y="16">sliding-unsat, with proof</text>'
    ]
    for seconds in (0.001, 0.01, 0.1, 1, 10):
        y = place(1000, seconds)[1]
        parts.append(
            f'<path d="M70 {y:.0f}H490" stroke="#ddd"/><text x="12" y="{y + 4:.0f}">{seconds} s</text>'
        )
    parts += [
        f'<text x="{place(n, 1)[0]:.0f}" y="275" text-anchor="middle">{n:,} variables</text>' for n in sizes
    ]
    for (name, solver), colour in zip(solvers.items(), ("#0969da", "#bc4c00"), strict=True):
        points = [place(n, solver(formula(f"sliding-unsat {n}")).seconds) for n in sizes]
        line = " ".join(f"{x:.0f},{y:.0f}" for x, y in points)
        parts.append(f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts.append(f'<text x="500" y="{points[-1][1] + 4:.0f}" fill="{colour}">{name}</text>')
    opening = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 600 300" style="font: 13px sans-serif">'
    (PROJECT / "docs" / "images" / "scaling.svg").write_text("\n".join([opening, *parts, "</svg>\n"]))


def main() -> None:
    plot()
    table("Ten times the size", "Input, at the larger size", "Command", "Time", "Growth", "Memory", "Growth")
    files = [formula(f"sliding-unsat {n}") for n in (100000, 1000000, 10000000)]
    compare("`sliding-unsat 10000000`", files[1:], BATCH)
    for command, *runs in zip(("certify", "gate", "intersect"), *map(project, files[1:]), strict=True):
        report("`sliding-unsat 10000000`", command, *runs)
    compare("`sliding-unsat 1000000`", files[:2], TEXT)
    for name in SHAPES:
        commands = {command: BATCH[command] for command in ("solve", "simplify")}
        compare(f"{name}, 10,000,000 variables", [shaped(name, n) for n in (1000000, 10000000)], commands)
