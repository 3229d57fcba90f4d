"""The language server with many files open: the wait of a small file behind hard ones, and memory."""

import statistics
import sys
import time
from typing import Any

from editing import Server, frame
from measure import formula, megabytes, row, table

HARD_FILES = 10
# This formula is still undecided after a minute.
HARD = "random 600 2700"
EASY = ("random 20 40", "sliding-unsat 2500")
LARGE = ("sliding-sat 333336", "random 1000000 2000000")
RUNS = 9
SMALL_URI = "file:///small.cnf"
# The hard files must still be at work while the small one is timed.
LONG_BUDGET = {"timeBudget": 600}


def opening(uri: str, text: str) -> bytes:
    item = {"uri": uri, "languageId": "dimacs", "version": 1, "text": text}
    return frame({"method": "textDocument/didOpen", "params": {"textDocument": item}})


def closing(uri: str) -> bytes:
    return frame({"method": "textDocument/didClose", "params": {"textDocument": {"uri": uri}}})


def hard_openings() -> list[bytes]:
    text = formula(HARD).read_text()
    return [opening(f"file:///hard-{number}.cnf", text) for number in range(HARD_FILES)]


def listen(server: Server, seconds: float) -> None:
    """Let the server work. It would stall if nobody read its messages."""
    end = time.perf_counter() + seconds
    while time.perf_counter() < end:
        time.sleep(0.05)
        server.drain()


def await_small_verdict(server: Server) -> None:
    while True:
        status: Any = server.receive()
        if status.get("state", "checking") == "checking":
            continue
        if status["uri"] != SMALL_URI or status["state"] not in ("sat", "unsat"):
            sys.exit(f"only the small file should have a verdict, but {status['uri']} is {status['text']}")
        return


def wait_of(earlier: list[bytes], together: list[bytes], settings: dict[str, object]) -> float:
    """Return the median seconds from sending `together` until the small file's verdict."""
    times = []
    for _ in range(RUNS):
        server = Server({**LONG_BUDGET, **settings})
        server.send(b"".join(earlier))
        listen(server, 1.5)
        start = time.perf_counter()
        server.send(b"".join(together))
        await_small_verdict(server)
        times.append(time.perf_counter() - start)
        server.process.kill()
    return statistics.median(times)


def measure_waits(recipe: str, settings: dict[str, object]) -> None:
    small, hard = opening(SMALL_URI, formula(recipe).read_text()), hard_openings()
    alone = wait_of([], [small], settings)
    waits = [wait_of(hard, [small], settings)]
    if not settings:
        waits += [wait_of([], [*hard[:at], small, *hard[at:]], settings) for at in (0, HARD_FILES)]
    pause = settings.get("typingPause", "default")
    row(f"`{recipe}`", pause, f"{alone * 1000:.1f} ms", *(f"{wait / alone:.2f}x" for wait in waits))


def measure_memory(name: str, texts: list[str], seconds: float) -> None:
    server = Server()
    before = server.memory("VmRSS")
    uris = [f"file:///{number}.cnf" for number in range(len(texts))]
    server.send(b"".join(map(opening, uris, texts)))
    listen(server, seconds)
    while_open = server.memory("VmRSS")
    server.send(b"".join(map(closing, uris)))
    listen(server, 3)
    row(name, *(f"{size:.0f} MB" for size in (before, while_open, server.memory("VmRSS"))))
    server.process.kill()


def main() -> None:
    ways = ("Opened after them", "First of all at once", "Last of all at once")
    table(f"A small file and {HARD_FILES} hard ones", "Small file", "`typingPause`", "Verdict alone", *ways)
    for recipe in EASY:
        measure_waits(recipe, {})
        measure_waits(recipe, {"typingPause": 0})
    table("Closing files", "Files", "At the start", "While open", "After closing")
    measure_memory(f"30 of `{HARD}`", [formula(HARD).read_text()] * 30, 30)
    for recipe in LARGE:
        cnf = formula(recipe)
        measure_memory(f"`{recipe}`, {megabytes(cnf):.0f} MB", [cnf.read_text()], 30)
