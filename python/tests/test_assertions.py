"""What pytest prints when a claim about an encoding fails."""

import subprocess
import sys
from pathlib import Path

import tierce


def failure_of(assertion):
    Path("test_it.py").write_text(
        "import tierce\n"
        "clauses, names = [[-1, 2], [-2, 3], [4, 1]], {'pump': 1, 'valve': 2, 'flow': 3, 'idle': 4}\n"
        f"def test_it():\n    {assertion}\n"
    )
    done = subprocess.run([sys.executable, "-m", "pytest", "test_it.py"], capture_output=True, text=True)
    assert done.returncode == 1 and "site-packages" not in done.stdout
    return "\n".join(line[1:].strip() for line in done.stdout.splitlines() if line.startswith("E"))


def test_true_claims_pass(shifts):
    cnf, pool = shifts
    assert ("cy", "wed") in tierce.assert_sat(cnf, names=pool, assumptions=[("cy", "wed")]).true
    tierce.assert_unsat(cnf, names=pool, assumptions=[("cy", "wed"), ("cy", "mon")])


def test_the_counterexample_is_by_name():
    assert failure_of("tierce.assert_unsat(clauses, names=names, assumptions=['-idle'])") == (
        "AssertionError: expected no model assuming not idle, "
        "but there is one with these true: pump, valve, flow"
    )


def test_so_it_is_in_a_plain_assert():
    told = failure_of("assert not tierce.solve(clauses, names=names, assumptions=['-idle'])")
    assert told.startswith("AssertionError: assert not <Solution: sat, with these true: pump, valve, flow>")


def test_the_suspects_are_by_name():
    told = failure_of("tierce.assert_sat(iter(clauses), names=names, assumptions=['pump', '-flow'])")
    assert told.startswith("AssertionError: expected a model assuming pump, not flow, but there is none\n")
    suspects = told.split("Suspects, likeliest first")[1].split("Step by step")[0]
    assert "clauses[0]: not pump or valve" in suspects and "clauses[1]: not valve or flow" in suspects
    assert "idle" not in told
