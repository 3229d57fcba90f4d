"""Arithmetic miters that Yosys and ABC make from Verilog. Both programs must be on PATH.

A name such as `mul16-dc2` has a design, a width and a flow. The flow `raw` synthesises without ABC, `synth`
with it, and `dc2` runs that ABC command after `raw`. These get a Tseitin encoding of the miter's AIG, while
`map` is `raw` written by ABC's `write_cnf`.
"""

import random
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from measure import WORK


@dataclass
class Miter:
    cnf: Path
    sides: tuple[Path, Path]


def program(*names: str) -> str:
    found = next(filter(None, map(shutil.which, names)), None)
    if not found:
        sys.exit(f"this suite needs {names[0]} on PATH: install the package of that name")
    return found


def abc() -> str:
    return program("berkeley-abc", "abc")


def booth(bits: int) -> str:
    """Return the body of a radix-4 Booth multiplier."""
    word = f"[{2 * bits - 1}:0]"
    lines = [f"wire [{bits + 2}:0] e = {{2'b0, b, 1'b0}}; wire {word} x = a;"]
    shifts = range(0, bits + 1, 2)
    for at in shifts:
        low, middle, sign = (f"e[{at + offset}]" for offset in range(3))
        magnitude = f"{low} ^ {middle} ? x : {middle} ^ {sign} ? x << 1 : 0"
        lines.append(f"wire {word} p{at} = ({magnitude}) ^ {{{2 * bits}{{{sign}}}}}, n{at} = {sign};")
    total = " + ".join(f"(p{at} << {at}) + (n{at} << {at})" for at in shifts)
    return "\n".join([*lines, f"assign o = {total};"])


def modules(design: str, bits: int) -> list[str]:
    """Return the Verilog of the two sides."""
    terms = [f"a[{at}]" for at in range(bits)]
    inputs, width, *sides = {
        "mul": ("a, b", 2 * bits, "a * b", "b * a"),
        "mullo": ("a, b", bits, "a * b", "b * a"),
        "signed": ("a, b", 2 * bits, "$signed(a) * $signed(b)", "$signed(b) * $signed(a)"),
        "booth": ("a, b", 2 * bits, "a * b", None),
        "addfour": ("a, b, c, d", bits, "(a + b) + c + d", "a + (d + (c + b))"),
        "popcount": ("a", bits.bit_length(), "+".join(terms), "+".join(random.Random(1).sample(terms, bits))),
    }[design]
    header = f"module top(input [{bits - 1}:0] {inputs}, output [{width - 1}:0] o);"
    return [f"{header}\n{f'assign o = {side};' if side else booth(bits)}\nendmodule\n" for side in sides]


def yosys(script: str) -> None:
    subprocess.run([program("yosys"), "-q", "-p", script], cwd=WORK, check=True)


def run_abc(script: str) -> None:
    subprocess.run([abc(), "-c", script], cwd=WORK, check=True, stdout=subprocess.DEVNULL)


def tseitin(aiger: str) -> str:
    """Return the DIMACS that asks for the one output of an ASCII AIGER file."""
    header, *lines = aiger.splitlines()
    variables, inputs, _, _, gates = map(int, header.split()[1:])

    def literals(line: str) -> list[int]:
        return [-(code // 2) if code % 2 else code // 2 for code in map(int, line.split())]

    clauses = [literals(lines[inputs])]
    for output, a, b in map(literals, lines[inputs + 1 : inputs + 1 + gates]):
        clauses += [[-output, a], [-output, b], [output, -a, -b]]
    body = "".join(f"{' '.join(map(str, clause))} 0\n" for clause in clauses)
    return f"p cnf {variables} {len(clauses)}\n{body}"


def miter(name: str) -> Miter:
    design, bits, flow = re.split(r"(\d+)-", name)
    made = Miter(WORK / f"yosys-{name}.cnf", (WORK / f"{name}-0.aig", WORK / f"{name}-1.aig"))
    options = "" if flow == "synth" else "-noabc"
    if design in ("addfour", "popcount"):
        # Yosys would give reordered sums the same tree.
        options += " -noalumacc"
    for module, side in zip(modules(design, int(bits)), made.sides, strict=True):
        (WORK / "top.v").write_text(module)
        yosys(f"read_verilog top.v; synth -top top {options}; aigmap; write_aiger {side.name}")
        if flow == "dc2":
            run_abc(f"read {side.name}; strash; dc2; write {side.name}")
    join = f"miter -n {made.sides[0].name} {made.sides[1].name}"
    if flow == "map":
        run_abc(f"{join}; write_cnf {made.cnf.name}")
    else:
        run_abc(f"{join}; write miter.aig")
        yosys("read_aiger miter.aig; write_aiger -ascii miter.aag")
        made.cnf.write_text(tseitin((WORK / "miter.aag").read_text()))
    return made
