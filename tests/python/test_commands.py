import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import crosspoint

CROSSBAR = {"network": {"topology": "crossbar", "switching": "circuit"},
            "processors": {"count": 2, "load": 1}}


def value(results, measure, source="simulation"):
    return results.frame(measure).query("source == @source").iloc[0]


def test_each_command_has_the_digits_of_the_program(study, same_as_program):
    results = crosspoint.run(study, set={"network.buffer": 4}, threads=3, output="study.h5")
    same_as_program(results.frame(), "run", study, "--set", "network.buffer=4", "--threads", "1")
    same_as_program(crosspoint.load("study.h5").frame(), "show", "study.h5")
    same_as_program(results.compare().frame(), "compare", "study.h5")
    same_as_program(crosspoint.compare(Path("study.h5"), "delay").frame(),
                    "compare", "study.h5", "--measures", "delay")
    same_as_program(crosspoint.search(study, {"search.goal": "saturation"}).frame(),
                    "search", study, "--set", "search.goal=saturation")


def test_solve_gives_the_advice_of_the_program(study, program, same_as_program):
    with pytest.warns(crosspoint.ResultWarning):
        results = crosspoint.solve(study)
    same_as_program(results.frame(), "solve", study)
    said = program("solve", study, "--format", "csv").stderr
    assert results.notices and all(text in said for text in results.notices + results.warnings)


def test_a_dict_says_what_a_file_says(study, same_as_program):
    keys = {"processors": {"count": np.int64(8), "queue": "unbounded"}, "network.buffer": 2,
            "run": {"precision": 0.05},
            "sweep": {"network": {"switch": ("blocking", "turn-back")},
                      "processors.load": np.array([0.2, 0.4, 0.95])}}
    same_as_program(crosspoint.run(keys).frame(), "run", study)


def test_a_dict_can_have_cases_ranges_and_distributions():
    frame = crosspoint.solve({
        "network": {"topology": "crossbar", "timing": "asynchronous"},
        "processors": {"think": {"exponential": 1}}, "memories.count": 1,
        "sweep.processors.count": {"from": 1, "to": 2, "step": 1},
        "case": [{"name": 'the "quick" one', "memories.service": {"exponential": 1}}],
    }, models="mva").frame("throughput")
    assert list(frame.case) == ['the "quick" one'] * 2
    # The machine-repair model: the module is busy 1/2 and 4/5 of the time.
    assert list(frame.value) == pytest.approx([1 / 2, 4 / 5 / 2])


def test_none_leaves_a_key_out(study):
    assert crosspoint.run(study, {"network.switch": None}).points == 3


def test_replications_have_the_estimate_as_their_mean():
    results = crosspoint.run(CROSSBAR)
    samples = results.replications("throughput")
    assert list(samples.replication) == list(range(16))
    assert samples.value.mean() == pytest.approx(value(results, "throughput").value)
    assert samples.value.std() > 0


def test_a_run_goes_on_from_its_file(study):
    crosspoint.run(study, {"sweep.processors.load": [0.2]}, output="study.h5")
    calls = []
    resumed = crosspoint.run(study, output="study.h5", progress=lambda *now: calls.append(now))
    assert calls[-1] == (4, 4)
    pd.testing.assert_frame_equal(resumed.frame(), crosspoint.run(study).frame())


def test_progress_shows_a_bar_or_nothing(study, capsys):
    crosspoint.run(study, progress=True)
    assert "/6" in capsys.readouterr().err
    crosspoint.run(study, progress=False, output="study.h5")
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize("key, bad", [
    ("network.bufer", 8), ("network.buffer", -1), ("processors.count", 7), ("traffic.bias", 0.5)])
def test_bad_input_has_the_message_of_the_program(study, program, key, bad):
    with pytest.raises(ValueError) as raised:
        crosspoint.run(study, set={key: bad})
    assert program("run", study, "--set", f"{key}={bad}").stderr == (
        f"crosspoint: error: {raised.value}\n")


@pytest.mark.parametrize("call, message", [
    (lambda: crosspoint.run("missing.toml"), "missing.toml: cannot read"),
    (lambda: crosspoint.load("missing.h5"), "missing.h5"),
    (lambda: crosspoint.run(5), "a file's name or a dict"),
    (lambda: crosspoint.run({"processors.count": {1, 2}}), "processors.count cannot be"),
    (lambda: crosspoint.run(CROSSBAR, threads=-1), "threads"),
    (lambda: crosspoint.run(CROSSBAR, threads=1.5), "threads"),
    (lambda: crosspoint.run(CROSSBAR, ["network.buffer=1"]), "set takes a dict"),
    (lambda: crosspoint.run(CROSSBAR, models="streker"), "did you mean strecker"),
    (lambda: crosspoint.solve(CROSSBAR, models=[]), "no model to solve"),
    (lambda: crosspoint.run(CROSSBAR).frame("dealy"), "did you mean delay"),
    (lambda: crosspoint.run(CROSSBAR).compare(), "nothing to compare"),
    (lambda: crosspoint.run(CROSSBAR, matrix=np.ones((2, 3))), "this row has 3 weights"),
    (lambda: crosspoint.run(CROSSBAR, matrix=[[1, 2], [3]]), "an array of numbers"),
    (lambda: crosspoint.run({"processors.count": 2}, trace=np.ones((2, 2))), "traffic.columns"),
])
def test_other_bad_input_is_a_value_error(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_message_may_quote_another_code_page():
    Path("m.csv").write_bytes(b"1,1\n1,caf\xe9")
    with pytest.raises(ValueError, match="m.csv:2"):
        crosspoint.run(CROSSBAR, {"traffic": {"pattern": "matrix", "file": Path("m.csv")}})


PAIRS = pd.DataFrame({"src": [0, 1], "dst": [1, 0], "bytes": [5, 5]})


@pytest.mark.parametrize("matrix", [
    np.array([[0, 5], [5, 0]]), [[0, 0.1], [0.1, 0]], pd.DataFrame([[0, 1], [1, 0]]), PAIRS,
    PAIRS.pivot(index="src", columns="dst", values="bytes")])
def test_a_matrix_is_an_array_or_a_frame(matrix):
    # Each processor has a module to itself, so nothing is refused.
    assert value(crosspoint.solve(CROSSBAR, matrix=matrix, models="strecker"), "throughput",
                 "strecker").value == pytest.approx(1)


ROWS = [(0, 0, 1), (0, 1, 1), (1, 0, 1), (1, 1, 1)]


@pytest.mark.parametrize("trace", [
    np.array(ROWS), np.array(ROWS, float), ROWS,
    pd.DataFrame(ROWS), pd.DataFrame(ROWS, columns=["time", "core", "bank"]).set_index("core"),
    [dict(zip(["cycle", "cpu", "dst"], row)) for row in ROWS],
    np.array([(*row, b"R") for row in ROWS],
             dtype=[("cycle", "u8"), ("cpu", "u2"), ("module", "u2"), ("op", "S1")]),
    [{"module": [1, 1]}, {"module": [1, 1]}]])
def test_a_trace_is_an_array_or_a_frame(trace, same_as_program):
    Path("t.csv").write_text("0,0,1\n0,1,1\n1,0,1\n1,1,1\n")
    with pytest.warns(crosspoint.ResultWarning, match="replications cannot differ"):
        results = crosspoint.run({"processors.count": 2}, trace=trace)
    same_as_program(results.frame(), "run", "--set", "processors.count=2",
                    "--set", "traffic.pattern=trace", "--set", "traffic.file=t.csv")


def test_addresses_keep_all_their_bits_and_draw_warnings():
    addresses = np.full(8, 2**63 + 1, np.uint64)
    with pytest.warns(crosspoint.ResultWarning, match="traffic.word"):
        results = crosspoint.run({"processors.count": 2, "observe.modules": True},
                                 trace=[addresses, addresses])
    assert value(results, "throughput_module_0").value == 0


def test_a_function_is_judged_like_any_model():
    def exact(system):
        idle = np.prod(1 - system.number("processors.load") * system.shares(), axis=0)
        return {"bandwidth": np.sum(1 - idle)}

    results = crosspoint.run(CROSSBAR, models=[
        "strecker", exact, crosspoint.Model(lambda system: {"bandwidth": 2}, "hopeful"),
        crosspoint.Model(lambda system: {"bandwidth": math.inf}, "gloomy"),
        crosspoint.Model(exact, "for-buses", lambda s: s.text("network.topology") == "bus")])
    rows = results.frame("bandwidth").set_index("source")
    assert rows.verdict.drop("simulation").to_dict() == {
        "strecker": "within", "exact": "within", "hopeful": "outside"}
    assert rows.value["exact"] == 1.5
    assert rows.error["exact"] == pytest.approx(rows.error["strecker"])
    assert value(results, "delay", "gloomy").status == "saturated"


@pytest.mark.parametrize("model, cause", [
    (lambda system: {"delay": 1 / 0}, "ZeroDivisionError"), (lambda system: 3, "a dict of values"),
    (lambda system: {"dealy": 3}, "did you mean delay"),
    (lambda system: {"delay": system.number("load")}, "unknown key load")])
def test_a_failing_model_costs_no_simulation(model, cause):
    with pytest.warns(crosspoint.ResultWarning, match=cause):
        results = crosspoint.run(CROSSBAR, models=model)
    assert value(results, "throughput").status == "converged"
    assert value(results, "throughput", "lambda").status == "failed"


def test_a_system_can_be_kept():
    kept = []
    crosspoint.solve(CROSSBAR, models=lambda system: kept.append(system) or {"delay": 1})
    assert kept[0].number("processors.count") == 2


def test_results_can_be_saved_and_shown(study, program):
    results = crosspoint.run(study)
    results.save("kept.h5")
    results.save_report("kept.html")
    assert program("show", "kept.h5").stdout == repr(results)
    assert program("report", "kept.h5").stdout == Path("kept.html").read_text()
    page = results._repr_html_()
    assert "Two &lt;switches&gt;" in page and "<th>simulation</th>" in page
    assert page.count("<tr>") == 12 and "saturated" in page and "within" in page
    assert "<table" in results.compare()._repr_html_()
