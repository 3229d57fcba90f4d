"""The language server over its standard input and output, with edits that flip the verdict."""

import json
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from measure import TIERCE, formula, megabytes, row, run, table

URI = "file:///benchmark.cnf"
EDITS = 10_000


def frame(message: dict[str, Any]) -> bytes:
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    return b"Content-Length: %d\r\n\r\n%b" % (len(body), body)


class Server:
    def __init__(self, settings: dict[str, object] | None = None) -> None:
        self.process = subprocess.Popen([TIERCE, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.version = 0
        params = {"capabilities": {}, "initializationOptions": settings}
        self.send(frame({"id": 1, "method": "initialize", "params": params}))
        self.receive()

    def send(self, data: bytes) -> None:
        assert self.process.stdin
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def read_message(self) -> Any:
        assert self.process.stdout
        length = int(self.process.stdout.readline().split()[1])
        return json.loads(self.process.stdout.read(length + 2))

    def receive(self) -> Any:
        return self.read_message().get("params", {})

    def drain(self) -> None:
        """Read all that the server has sent so far."""
        self.send(frame({"id": "drain", "method": "$/unknown"}))
        while self.read_message().get("id") != "drain":
            pass

    def timed(self, method: str, document: dict[str, str], **params: object) -> tuple[float, bool]:
        """Return the seconds until the new version's diagnostics, and whether they hold a conflict."""
        self.version += 1
        params["textDocument"] = {"uri": URI, "version": self.version, **document}
        data = frame({"method": f"textDocument/{method}", "params": params})
        start = time.perf_counter()
        self.send(data)
        while "diagnostics" not in (answer := self.receive()) or answer["version"] != self.version:
            pass
        return time.perf_counter() - start, any(d["code"] == "empty-tier" for d in answer["diagnostics"])

    def await_verdict(self) -> Any:
        while (status := self.receive()).get("state", "checking") == "checking":
            pass
        return status

    def memory(self, field: str) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split(field + ":")[1].split()[0]) * 1024 / 1e6


def measure(recipe: str) -> float:
    """Prints a row, and returns the 95th percentile of the edits."""
    cnf = formula(recipe)
    text = cnf.read_text()
    lines = text.splitlines()
    solve = run(TIERCE, "solve", cnf, codes=(10, 20))
    server = Server()
    opening, was_unsat = server.timed("didOpen", {"languageId": "dimacs", "text": text})
    server.await_verdict()
    times, memory = [], []
    for edit in range(EDITS):
        line = 9 + edit // 2 * 7919 % (len(lines) - 20)
        start = {"line": line, "character": 0}
        if was_unsat:
            # Freeing two neighbouring windows of the chain lets a path through.
            old, new = "".join(f"{clause}\n" for clause in lines[line : line + 12]), "c\n"
        else:
            var = lines[line].split()[0]
            old, new = "", f"{var} 0\n{-int(var)} 0\n"
        if edit % 2:
            old, new = new, old
        end = {"line": line + old.count("\n"), "character": 0}
        changes = [{"range": {"start": start, "end": end}, "text": new}]
        seconds, is_unsat = server.timed("didChange", {}, contentChanges=changes)
        if is_unsat != (was_unsat == bool(edit % 2)):
            sys.exit(f"edit {edit} of {recipe} did not flip the verdict")
        times.append(seconds)
        if edit % 1000 == 999:
            server.await_verdict()
            memory.append(server.memory("VmRSS"))
    p95, peak = statistics.quantiles(times, n=20)[-1], server.memory("VmHWM")
    row(
        f"`{recipe}`",
        len(lines) - 1,
        f"{p95 * 1000:.2f} ms",
        f"{solve.seconds / p95:.0f}x",
        f"{opening / solve.seconds:.1f}x",
        f"{peak:.0f} MB ({peak / megabytes(cnf):.1f}x the file)",
        " ".join(f"{size:.0f}" for size in memory),
    )
    server.process.kill()
    return p95


def main() -> None:
    memory = "MB after each 1,000 edits"
    table(
        "Editing",
        "Formula",
        "Clauses",
        "Edit, p95",
        "Faster than `solve`",
        "Opening / `solve`",
        "Peak memory",
        memory,
    )
    pairs = [("sliding-unsat", 2500, 250000), ("sliding-sat", 3336, 333336)]
    growth = [measure(f"{name} {small}") ** -1 * measure(f"{name} {large}") for name, small, large in pairs]
    print(f"\nAt 100 times the size, p95 is {growth[0]:.2f}x and {growth[1]:.2f}x as long.")
