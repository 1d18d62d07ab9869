from pathlib import Path

import pytest
from matplotlib.figure import Figure

import crosspoint


def lines_named(figure, name):
    return [line for line in figure.axes[0].lines if line.get_gid() == name]


def test_a_plot_has_intervals_models_and_saturation(study):
    results = crosspoint.run(study)
    figure = results.plot("delay", models="queueing-network")
    rows = results.frame("delay").query("`network.switch` == 'blocking'").dropna(subset="value")
    simulated = rows.query("source == 'simulation'")
    line, _, (bars,) = figure.axes[0].containers[0]
    assert list(line.get_ydata()[:2]) == list(simulated.value)
    lengths = [high[1] - low[1] for low, high in bars.get_segments()[:2]]
    assert lengths == pytest.approx(list(2 * simulated.half_width))
    predicted = rows.query("source == 'queueing-network'").value
    assert list(lines_named(figure, "queueing-network")[0].get_ydata()[:2]) == list(predicted)
    assert [mark.get_xdata()[0] for mark in lines_named(figure, "saturated")] == [0.95, 0.95]
    assert figure.axes[0].get_ylabel() == "delay (cycles)"
    figure.savefig("delay.pdf")
    figure.savefig("delay.svg")
    assert Path("delay.pdf").read_bytes().startswith(b"%PDF")
    assert "turn-back" in Path("delay.svg").read_text()


def test_models_can_be_chosen_and_axes_given(study):
    results = crosspoint.run(study)
    assert lines_named(results.plot(), "joint-switch")
    assert not lines_named(results.plot(), "decomposition")
    figure = Figure()
    assert results.plot("throughput", models=[], ax=figure.subplots()) is figure
    assert not lines_named(figure, "queueing-network")
    with pytest.raises(ValueError, match="those that do are"):
        results.plot(models="patel")


def test_points_without_an_axis_stand_side_by_side_under_any_name():
    cases = [{"name": r"$\oops$"}, {"name": "_b", "network.buffer": 8}]
    figure = crosspoint.run({"processors": {"count": 4, "load": 0.3}, "case": cases}).plot()
    figure.savefig("cases.svg")
    assert [label.get_text() for label in figure.axes[0].get_xticklabels()] == [r"\$\oops\$", "_b"]
