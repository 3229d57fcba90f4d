"""Running programs for the benchmarks, and printing what was measured."""

import lzma
import os
import re
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
WORK = PROJECT / "target" / "bench"
TIERCE = PROJECT / "target" / "release" / "tierce"


@dataclass
class Run:
    seconds: float
    megabytes: float
    code: int
    output: str
    timed_out: bool = False

    def __str__(self) -> str:
        return f"over {self.seconds:.0f} s" if self.timed_out else f"{self.seconds:.3g} s"


def once(command: Sequence[object], limit: float) -> Run:
    """Peak memory comes from GNU time: a child of this process would start at our own size."""
    with tempfile.TemporaryFile() as output, tempfile.NamedTemporaryFile("r") as memory:
        timed = ["time", "-f", "%M", "-o", memory.name, *map(str, command)]
        start = time.perf_counter()
        child = subprocess.Popen(timed, stdout=output, stderr=output, start_new_session=True)
        timer = threading.Timer(limit, os.killpg, (child.pid, signal.SIGKILL))
        timer.start()
        code = child.wait()
        seconds = time.perf_counter() - start
        timer.cancel()
        if code == -signal.SIGKILL:
            return Run(limit, 0, code, "", timed_out=True)
        output.seek(max(0, output.seek(0, os.SEEK_END) - (1 << 16)))
        text = output.read().decode(errors="replace")
        return Run(seconds, int(memory.read().split()[-1]) * 1024 / 1e6, code, text)


def run(*command: object, codes: Iterable[int] = (0,), limit: float = 600, fresh: Path | None = None) -> Run:
    """The median of up to five runs, or of as many as start within five seconds.

    `fresh` is an output to remove first, so that no run pays for discarding the one before.
    """
    runs: list[Run] = []
    while len(runs) < 5 and sum(done.seconds for done in runs) < 5:
        if fresh:
            fresh.unlink(missing_ok=True)
        runs.append(once(command, limit))
        if not runs[-1].timed_out and runs[-1].code not in codes:
            sys.exit(f"{' '.join(map(str, command))}: exit {runs[-1].code}\n{runs[-1].output}")
    middle = statistics.median_low(done.seconds for done in runs)
    return next(done for done in runs if done.seconds == middle)


@contextmanager
def on_cores(cores: list[int], busy: int | None = None) -> Iterator[None]:
    """Keeps what is started meanwhile to these cores, with an endless loop on the `busy` one."""
    before = os.sched_getaffinity(0)
    loop = None
    if busy is not None:
        loop = subprocess.Popen([sys.executable, "-c", "while True: pass"])
        os.sched_setaffinity(loop.pid, [busy])
    os.sched_setaffinity(0, cores)
    try:
        yield
    finally:
        os.sched_setaffinity(0, before)
        if loop:
            loop.kill()
            loop.wait()


@cache
def peer(name: str) -> Path:
    return Path(subprocess.check_output([PROJECT / ".ci" / "get-peers", name], text=True).strip(), name)


def formula(recipe: str) -> Path:
    """Return the file that `formulas.py RECIPE` writes."""
    path = WORK / ("-".join(word.strip("-") for word in recipe.split()) + ".cnf")
    if not path.exists():
        draft = path.with_suffix(".part")
        with draft.open("w") as out:
            generator = Path(__file__).with_name("formulas.py")
            subprocess.run([sys.executable, generator, *recipe.split()], stdout=out, check=True)
        draft.rename(path)
    return path


def public(pattern: str) -> list[Path]:
    """Return other people's formulas, from the folder that `--public` names."""
    folder = os.environ.get("TIERCE_PUBLIC")
    found = sorted(Path(folder).glob(f"**/{pattern}")) if folder else []
    if not found:
        print(f"not measured: {pattern} (see --public)", file=sys.stderr)
    return found


def unpacked(packed: Path) -> Path:
    cnf = WORK / packed.stem
    if not cnf.exists():
        draft = cnf.with_suffix(".part")
        draft.write_bytes(lzma.decompress(packed.read_bytes()))
        draft.rename(cnf)
    return cnf


def tidied(cnf: Path) -> Path:
    """Return a copy without SATLIB's `%` and stray 0, which the peers refuse."""
    lines = [line for line in cnf.read_text(errors="replace").split("\n%")[0].splitlines() if line[:1] != "c"]
    words = " ".join(lines).split()
    if words[-2:] == ["0", "0"]:
        words.pop()
    copy = WORK / "tidied.cnf"
    copy.write_text(" ".join(words[:4]) + "\n" + " ".join([*words[4:], ""]).replace(" 0 ", " 0\n"))
    return copy


def certified(cnf: Path, *options: str, limit: float = 600) -> Run:
    proof = WORK / "tierce.lrat"
    command = (TIERCE, "solve", cnf, "--proof", proof, *options)
    return run(*command, codes=(10, 20), limit=limit, fresh=proof)


def lemmas(done: Run) -> int:
    """Return the number of lemmas in the proof that `solve` has checked, or 0 if there is none."""
    found = re.search(r"proof of (\d+)", done.output)
    return int(found[1]) if found else 0


def kissat(cnf: Path) -> Run:
    proof = WORK / "kissat.drat"
    return run(peer("kissat"), "-q", cnf, proof, codes=(10, 20), limit=60, fresh=proof)


def speedup(theirs: Run, ours: Run) -> str:
    if not theirs.timed_out and {theirs.code, ours.code} == {10, 20}:
        sys.exit("the verdicts differ")
    return ("over " if theirs.timed_out else "") + ratio(theirs.seconds / ours.seconds)


def ratio(factor: float) -> str:
    return f"{factor:.0f}x" if factor >= 20 else f"{factor:.1f}x"


def megabytes(path: Path) -> float:
    return path.stat().st_size / 1e6


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def table(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    row(*columns)
    row(*["---"] * len(columns))
