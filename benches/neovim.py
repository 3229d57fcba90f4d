"""What an edit costs real Neovim in a terminal, with the plug-in and without it.

The cost is the CPU time of the editor's process, from the key until the verdict is shown and all is at rest.
The delay is the time from the key until the status line is drawn as out of date.
"""

import contextlib
import json
import os
import pty
import statistics
import subprocess
import sys
import termios
from pathlib import Path

from measure import PROJECT, TIERCE, WORK, formula, megabytes, peer, row, table

PLUGIN = PROJECT / "editors" / "nvim"
# Each round makes four edits that keep the verdict, and two that change it.
ROUNDS = 5
ALLOWANCE_MS = 50

Costs = dict[str, list[dict[str, float]]]


def with_names(cnf: Path, variables: int) -> Path:
    """Return a copy in which every variable has a name, so that every literal has an inlay hint."""
    copy = cnf.with_suffix(".named.cnf")
    copy.write_text("".join(f"c {var} x{var}\n" for var in range(1, variables + 1)) + cnf.read_text())
    return copy


def costs(nvim: str, cnf: Path, has_plugin: bool) -> Costs:
    """Return the `cpu` and the `delay` of each edit in milliseconds, by the edit's kind."""
    output = WORK / "neovim.json"
    output.unlink(missing_ok=True)
    settings = {"COSTS": output, "FORMULA": cnf, "ROUNDS": ROUNDS, "TIERCE": TIERCE, "PLUGIN": PLUGIN}
    settings |= {"DRIVER": Path(__file__).with_suffix(".lua"), "TERM": "xterm-256color"}
    plugin = ["--cmd", "lua vim.opt.runtimepath:prepend(vim.env.PLUGIN)"] if has_plugin else []
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (50, 160))
    with subprocess.Popen(
        [peer(nvim), "--clean", "-n", *plugin, "-c", "lua dofile(vim.env.DRIVER)"],
        stdin=terminal,
        stdout=terminal,
        stderr=terminal,
        env=os.environ | {name: str(value) for name, value in settings.items()},
    ):
        os.close(terminal)
        # Reading fails once Neovim has closed the terminal.
        with contextlib.suppress(OSError):
            while os.read(screen, 1 << 16):
                pass
    os.close(screen)
    found: Costs = json.loads(output.read_text())
    if "failure" in found:
        sys.exit(f"{nvim} on {cnf.name}: {found['failure']}")
    return found


def measure(nvim: str, cnf: Path, name: str) -> None:
    plain, ours = costs(nvim, cnf, has_plugin=False), costs(nvim, cnf, has_plugin=True)
    for kind in ("keeps", "changes"):
        without = statistics.mean(edit["cpu"] for edit in plain[kind])
        times = [edit["cpu"] for edit in ours[kind]]
        mean = statistics.mean(times)
        delay = max(edit["delay"] for edit in ours[kind])
        row(
            nvim.removeprefix("nvim-"),
            f"{megabytes(cnf):.1f} MB, {name}",
            f"{kind} the verdict",
            f"{without:.1f} ms",
            f"{mean:.1f} ms",
            f"{max(times):.1f} ms",
            f"{mean / max(2 * without, ALLOWANCE_MS):.2f}",
            f"{delay:.1f} ms",
        )


def main() -> None:
    share = f"Mean / (twice without, or {ALLOWANCE_MS} ms)"
    columns = ("Neovim", "Formula", "Edit", "Without, mean", "With, mean", "With, worst", share)
    table("The CPU time of an edit in Neovim", *columns, "Until out of date, worst")
    for variables in (80_000, 700_000):
        cnf = formula(f"sliding-sat {variables}")
        for path, name in ((cnf, "no names"), (with_names(cnf, variables), "all named")):
            for nvim in ("nvim-0.11", "nvim-0.12"):
                measure(nvim, path, name)
