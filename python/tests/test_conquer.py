"""`conquer` on real executors, among them a Dask cluster on the loopback interface."""

import multiprocessing
import os
import signal
import subprocess
import threading
import time
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster

import tierce
from tierce._program import program


def progressions(n, first, second):
    return [
        [sign * (start + place * step) for place in range(length)]
        for length, sign in ((first, 1), (second, -1))
        for step in range(1, n)
        for start in range(1, n - (length - 1) * step + 1)
    ]


UNSAT, HARDER, SAT = progressions(55, 4, 5), progressions(73, 4, 6), progressions(72, 4, 6)


def split(tmp_path, clauses, parts):
    lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
    text = "\n".join([f"p cnf {max(map(max, clauses))} {len(lines)}", *lines, ""])
    folder = tmp_path / "f.cubes"
    command = [program(), "split", "-", "-o", folder, "--parts", str(parts)]
    subprocess.run(command, input=text.encode(), stdout=subprocess.DEVNULL, check=True)
    return folder


def proofs(folder):
    return len(list(folder.glob("parts/*/*.proof.zst")))


def once_begun(folder, action):
    """Start a thread that acts when the folder has its first proof, and notes how many it had after that."""
    seen = []

    def watch():
        while not proofs(folder):
            time.sleep(0.01)
        action()
        seen.append(proofs(folder))

    thread = threading.Thread(target=watch, daemon=True)
    thread.start()
    return thread, seen


class Counting(ThreadPoolExecutor):
    """An executor that notes the cubes of its tasks, and loses those that `is_lost` picks."""

    def __init__(self, is_lost=lambda cubes: False):
        super().__init__(2)
        self.cubes, self.is_lost = [], is_lost

    def submit(self, task, *arguments):
        self.cubes.append(arguments[1])
        if not self.is_lost(self.cubes):
            return super().submit(task, *arguments)
        lost = Future()
        lost.set_exception(ConnectionError("the worker is gone"))
        return lost


def test_without_an_executor_this_machine_works(tmp_path):
    folder = split(tmp_path, UNSAT, 4)
    assert not tierce.check(UNSAT, folder)
    assert tierce.conquer(folder) == "unsat"
    assert tierce.check(UNSAT, folder).verdict == "unsat"


def test_cubes_that_are_split_again_become_tasks(tmp_path):
    folder = split(tmp_path, UNSAT, 2)
    with Counting() as executor:
        assert tierce.conquer(folder, executor=executor, options=["--split-after", "0.01"]) == "unsat"
    assert {"1", "2", "1.1", "1.2"} <= set(executor.cubes)
    with Counting() as executor:
        assert tierce.conquer(folder, executor=executor) == "unsat"
    assert executor.cubes == []


def test_a_model_is_one_of_the_original_formula(tmp_path):
    with Counting() as executor:
        solution = tierce.conquer(split(tmp_path, SAT, 16), executor=executor)
    assert len(executor.cubes) > 1
    assert all(set(clause) & set(solution.model) for clause in SAT)


def test_a_lost_task_is_given_out_again(tmp_path):
    with Counting(lambda cubes: len(cubes) <= 2) as executor:
        assert tierce.conquer(split(tmp_path, UNSAT, 4), executor=executor) == "unsat"
    assert sorted(executor.cubes) == ["1", "1", "2", "2", "3", "4"]


def test_a_cube_that_always_fails_is_named(tmp_path):
    with Counting(lambda cubes: cubes[-1] == "3") as executor:
        with pytest.raises(tierce.Error, match="cube 3 has failed 3 times: ConnectionError"):
            tierce.conquer(split(tmp_path, UNSAT, 4), executor=executor)


def test_a_timeout_is_no_verdict(tmp_path):
    folder = split(tmp_path, HARDER, 4)
    with Counting() as executor:
        for chosen in (executor, None):
            with pytest.raises(tierce.Timeout):
                tierce.conquer(folder, executor=chosen, timeout=0.001)


def test_an_executor_that_is_shut_down_leaves_the_rest_to_this_machine(tmp_path):
    folder = split(tmp_path, HARDER, 64)
    with ThreadPoolExecutor(1) as executor:
        once_begun(folder, lambda: executor.shutdown(cancel_futures=True))
        with pytest.warns(RuntimeWarning, match="this machine solves the rest"):
            assert tierce.conquer(folder, executor=executor) == "unsat"


@pytest.mark.parametrize("timeout", [0, float("inf")])
def test_a_timeout_is_above_0_and_finite(tmp_path, timeout):
    with pytest.raises(tierce.Error, match="is no timeout"):
        tierce.conquer(tmp_path, timeout=timeout)


def test_what_is_no_folder_of_cubes_is_an_error(tmp_path):
    with pytest.raises(tierce.Error, match="cubes.icnf") as raised:
        tierce.conquer(tmp_path)
    assert raised.value.kind == "io"


def test_a_process_pool_that_breaks_leaves_the_rest_to_this_machine(tmp_path):
    folder = split(tmp_path, HARDER, 64)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        worker = executor.submit(os.getpid).result()
        once_begun(folder, lambda: os.kill(worker, signal.SIGKILL))
        with pytest.warns(RuntimeWarning, match="this machine solves the rest"):
            assert tierce.conquer(folder, executor=executor) == "unsat"


@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::pytest.PytestUnraisableExceptionWarning")
def test_a_dask_cluster_survives_a_killed_worker(tmp_path):
    folder = split(tmp_path, HARDER, 64)
    settings = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path / "dask")}
    with LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster, Client(cluster) as client:
        victim = next(iter(client.run(os.getpid).values()))
        killer, proofs_at_kill = once_begun(folder, lambda: os.kill(victim, signal.SIGKILL))
        assert tierce.conquer(folder, executor=client.get_executor(pure=False)) == "unsat"
        killer.join()
        assert victim not in client.run(os.getpid).values()
    assert proofs_at_kill[0] < proofs(folder) == 64
    assert tierce.check(HARDER, folder)
