"""The benchmarks that call the library, which are Rust programs."""

import subprocess

from measure import PROJECT, formula


def main() -> None:
    for name, *args in (["parsing", formula("sliding-unsat 1000000")], ["filters"], ["agreement"]):
        command = ["cargo", "bench", "--locked", "--quiet", "--bench", name, "--", *args]
        subprocess.run(list(map(str, command)), cwd=PROJECT, check=True)
