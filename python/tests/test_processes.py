"""However a call ends, it leaves no process and no file."""

import os
import random
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

import tierce

# Only a test that fails waits for so many seconds.
PATIENCE = 120


def hard():
    """Return a random 3-SAT formula that is far beyond any solver."""
    draw = random.Random(1)
    return [[draw.choice((-1, 1)) * draw.randint(1, 1500) for _ in range(3)] for _ in range(6600)]


def children():
    """Return the ids of the child processes, including those that nobody has waited for."""
    found = subprocess.Popen(["pgrep", "-a", "-P", str(os.getpid())], stdout=subprocess.PIPE)
    # Once another test has used `multiprocessing`, that keeps a child of its own for good.
    lines = [line for line in found.communicate()[0].splitlines() if b"resource_tracker" not in line]
    return {int(line.split()[0]) for line in lines} - {found.pid}


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.fixture(autouse=True)
def nothing_is_left(tmp_path, monkeypatch):
    (tmp_path / "tmp").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "tmp"))
    yield
    assert not children() and not list((tmp_path / "tmp").iterdir())


@pytest.mark.parametrize(
    "command",
    [tierce.solve, tierce.count, tierce.explain, tierce.assert_sat, tierce.assert_unsat]
    + [lambda *formula, **limit: list(tierce.models(*formula, **limit))],
)
def test_a_timeout_is_no_verdict(command):
    with pytest.raises(tierce.Timeout, match="timed out after 0.1 s\n  help: raise `timeout`"):
        command(hard(), timeout=0.1)


def test_a_check_times_out_too():
    os.mkfifo("proof")
    with pytest.raises(tierce.Timeout):
        tierce.check([[1]], "proof", timeout=0.1)


def test_unknown_is_no_verdict():
    with pytest.raises(tierce.Error) as caught:
        tierce.solve(hard(), options=["--engine", "tiers"])
    assert type(caught.value) is tierce.Error


def test_dropping_the_models_ends_the_program():
    found = tierce.models([list(range(1, 101))])
    assert len(next(found)) == 100 and children()
    del found
    assert not children()
    found = tierce.models([list(range(1, 101))], names={"a": 1}, by_name=True, certificate="census")
    next(found)
    found.close()
    assert not Path("census").exists()


@pytest.mark.parametrize(
    ("send", "number"), [(os.kill, signal.SIGINT), (os.killpg, signal.SIGINT), (os.kill, signal.SIGKILL)]
)
def test_ending_python_ends_the_program_and_its_solver(send, number):
    Path("solver").write_text("echo $$ $PPID >started; mv started pids; exec sleep 1000\n")
    script = (
        "import signal, tierce; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "tierce.solve([[1, 9]], options=['--solver', 'sh solver'])"
    )
    python = subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE, start_new_session=True)
    wait_for(Path("pids").exists)
    send(python.pid, number)
    said = python.communicate(timeout=PATIENCE)[1]
    assert said.endswith(b"KeyboardInterrupt\n") == (number == signal.SIGINT)
    for pid in Path("pids").read_text().split():
        # An orphan that has ended may wait for init to collect it.
        state = ["ps", "-o", "state=", "-p", pid]
        wait_for(lambda state=state: subprocess.run(state, capture_output=True).stdout.strip() in (b"", b"Z"))


def test_a_killed_program_gives_no_result():
    def kill():
        wait_for(children)
        os.kill(children().pop(), signal.SIGKILL)

    killer = threading.Thread(target=kill)
    killer.start()
    with pytest.raises(tierce.Error, match="ended by signal 9"):
        list(tierce.models(hard()))
    killer.join()
