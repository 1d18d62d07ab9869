"""The module among signals, threads and h5py. How soon Ctrl-C returns is measured in bench/."""
import signal
import subprocess
import sys
import threading

import pytest

import crosspoint

# The short point is large enough to go first, and the other would take days.
ENDLESS = {"processors": {"count": 64}, "case": [
    {"name": "short", "processors.load": 0.5, "run.length": 100},
    {"name": "endless", "processors.load": 0.4, "run.length": 9e8, "run.replications": 1000}],
    "run.warmup": 100}


def test_ctrl_c_keeps_the_finished_points():
    def interrupt(done, points):
        if done == 1:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        crosspoint.run(ENDLESS, output="kept.h5", threads=1, progress=interrupt)
    with pytest.warns(crosspoint.ResultWarning, match="1 of 2 points are not done"):
        assert set(crosspoint.load("kept.h5").frame().case) == {"short"}


@pytest.mark.parametrize("command, more", [
    (crosspoint.run, {}), (crosspoint.search, {"search.goal": "saturation"})])
def test_another_thread_runs_meanwhile_and_can_interrupt(command, more):
    keys = {"processors": {"count": 64, "load": 0.4, "queue": "unbounded"}, "run.length": 9e8}
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        command(keys, more)


def test_ctrl_c_ends_a_model_and_leaves_no_failed_point():
    def endless(system):
        signal.raise_signal(signal.SIGINT)
        threading.Event().wait()

    with pytest.raises(KeyboardInterrupt):
        crosspoint.solve(ENDLESS, models=endless, output="kept.h5")
    again = crosspoint.solve(ENDLESS, models=lambda system: {"delay": 1}, output="kept.h5")
    assert list(again.frame().status) == ["solved"] * 2


def test_campaigns_run_side_by_side(study):
    tables = {}

    def work(name):
        crosspoint.run(study, output=name)
        tables[name] = repr(crosspoint.load(name))

    threads = [threading.Thread(target=work, args=[name]) for name in ("a.h5", "b.h5")]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert tables["a.h5"] == tables["b.h5"]


def run_script(script):
    done = subprocess.run([sys.executable, "-B", "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.mark.parametrize("order", ["h5py, crosspoint", "crosspoint, h5py"])
def test_h5py_shares_the_process_and_the_file(study, order):
    assert run_script(f"""
import threading, {order}
def keep_busy():
    while not done:
        with h5py.File("own.h5", "w") as own:
            own["names"] = ["a", "b"]
done = False
other = threading.Thread(target=keep_busy)
other.start()
try:
    crosspoint.run("{study}", output="study.h5")
    with h5py.File("study.h5") as file:
        print(len(file["points"]), crosspoint.load("study.h5").points)
        crosspoint.run("{study}", output="study.h5", progress=False)
        print(len(file["points"][:]))
    with h5py.File("study.h5", "r+"):
        try:
            crosspoint.load("study.h5")
        except ValueError as error:
            print("open for writing" in str(error))
finally:
    done = True
    other.join()
left_open = h5py.File("left.h5", "w")
left_open["x"] = [7]
""") == "6 6\n6\nTrue\n"
    assert run_script("import h5py; print(h5py.File('left.h5')['x'][0])") == "7\n"


def test_python_can_exit_while_a_daemon_thread_simulates():
    assert run_script(f"""
import threading, crosspoint
begun = threading.Event()
threading.Thread(target=crosspoint.run, args=[{ENDLESS}], daemon=True,
                 kwargs=dict(progress=lambda *now: begun.set())).start()
print(begun.wait())
""") == "True\n"
