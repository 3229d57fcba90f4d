#!/usr/bin/env python3
"""Build Tierce, install its peers, generate the inputs, and print the benchmarks as Markdown."""

import argparse
import importlib
import os
import shutil
import subprocess

from measure import PROJECT, WORK

SUITES = (
    "headline",
    "competition",
    "cubes",
    "sums",
    "symmetry",
    "miters",
    "sliding",
    "neovim",
    "editing",
    "steady",
    "tabs",
    "explaining",
    "counting",
    "calls",
    "questions",
    "equivalences",
    "optima",
    "checking",
    "strict",
    "witnesses",
    "verified",
    "gating",
    "wide",
    "preprocessing",
    "scaling",
    "rust",
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"of {', '.join(SUITES)} (default: all)")
    parser.add_argument("--public", metavar="DIR", help="a folder of public formulas to measure as well")
    parser.add_argument(
        "--before", metavar="PROGRAM", help="an earlier build, for `competition` and `counting`"
    )
    args = parser.parse_args()
    if unknown := set(args.suites) - set(SUITES):
        parser.error(f"no such suite: {', '.join(unknown)}")
    if not shutil.which("time"):
        parser.error("GNU time is needed: install the package `time`")
    if args.public:
        os.environ["TIERCE_PUBLIC"] = args.public
    if args.before:
        os.environ["TIERCE_BEFORE"] = args.before
    subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=PROJECT, check=True)
    WORK.mkdir(exist_ok=True)
    for suite in args.suites or SUITES:
        importlib.import_module(suite).main()


if __name__ == "__main__":
    main()
