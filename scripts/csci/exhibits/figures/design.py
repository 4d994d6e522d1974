"""Failures by distance to breach, and the frontier of tracking error against mean score."""

from matplotlib.figure import Figure

from csci.common.numbers import Numbers
from csci.exhibits import words
from csci.exhibits.figures.style import BLUE, GREY, MARKERS, RED, WIDTH, as_percent, line_style
from csci.portfolios.formation import ranked_keys
from csci.settings.model import Settings

FEWEST_ROWS = 30  # A rate among fewer is not drawn.


def breach_bands(figure: Figure, numbers: Numbers, settings: Settings) -> None:
    table, axes = numbers["breach_bands"], figure.subplots()
    bands = [name for name in table if not name.endswith("_rows")]
    rates = table[bands].where(table[[f"{name}_rows" for name in bands]].to_numpy() >= FEWEST_ROWS)
    places = range(len(bands))
    axes.bar(places, rates.loc["binary"], color="#DDDDDD", label=words.portfolio("binary", settings))
    for position, (key, rate) in enumerate(rates.drop("binary").iterrows()):
        style = line_style(position)
        style.update(marker=MARKERS[position % len(MARKERS)], markersize=3.5)
        axes.plot(places, rate, linewidth=0.9, label=words.portfolio(str(key), settings), **style)
    axes.set_xticks(places, [words.sentence_case(name) for name in bands])
    axes.set(xlabel="Distance to breach", ylabel="Failed within 12 months", ylim=(0, None))
    as_percent(axes)
    figure.legend(loc="outside upper center", ncols=4)


def tracking_frontier(figure: Figure, numbers: Numbers, settings: Settings) -> None:
    table, axes = numbers["tracking_frontier"][["mean_score", "tracking_error"]], figure.subplots()
    figure.set_size_inches(WIDTH, 3.2)
    thresholds = table.loc[ranked_keys(settings)[2:]].dropna()
    tracked = table.tail(len(settings.frontier.mean_scores))
    key = settings.frontier.standard
    among = f"passers of {words.portfolio(key, settings)}" if key else "all stocks"
    axes.plot(*tracked.to_numpy().T, "o-", color=BLUE, markersize=4, label=f"Tracking, among {among}")
    axes.plot(*thresholds.to_numpy().T, "^", color=RED, label="The paper's thresholds")
    for key, point in thresholds.iterrows():
        tau = str(key).removeprefix("threshold_")
        axes.annotate(tau, point, (0, 5), textcoords="offset points", ha="center", fontsize=8)
    axes.margins(y=0.12)
    for key, marker in {"binary": "s", "market": "D"}.items():
        axes.plot(*table.loc[key], marker, color=GREY, label=words.portfolio(key, settings), clip_on=False)
    axes.set(xlabel="The portfolio's mean CSCI", ylabel="Tracking error, a year", ylim=(0, None))
    as_percent(axes)
    figure.legend(loc="outside upper center", ncols=2)
