import numpy as np
import pandas as pd
import pytest

from csci.common.notes import Notes
from csci.compliance.standards import FIGURES, passes, screens
from csci.extensions.design import distance, mandates
from csci.settings.load import load

SETTINGS = load({"start": "2020-01", "end": "2021-06"})


def market(firms=60, seed=0):
    """Scores with all that a mandate looks at, and the returns behind them. Half the stocks share a risk."""
    random, calendar = np.random.default_rng(seed), pd.date_range("2016-01", SETTINGS.end, freq="MS")
    shape = len(calendar), firms
    common = random.normal(0.01, 0.04, (len(calendar), 1)) + np.outer(
        random.normal(0, 0.05, len(calendar)), np.arange(firms) % 2
    )
    returns = pd.DataFrame(common + random.normal(0, 0.06, shape), calendar, range(1, firms + 1))
    returns = returns.rename_axis(index="month", columns="permno")
    me = (1 + returns).cumprod() * random.lognormal(6, 1, firms)
    rows = pd.DataFrame({"me": me.stack(), "next_ret": returns.shift(-1).stack(future_stack=True)})
    rows = rows.loc[SETTINGS.start :].reset_index()
    firm = rows["permno"] - 1
    rows = rows.assign(**dict.fromkeys(set(FIGURES) - {"me"}, 0.0), q=0.0, prc=10.0, permco=rows["permno"])
    rows = rows.assign(
        **dict.fromkeys(["year_end_me", "mean_me_24", "mean_me_36", "total_assets"], rows["me"])
    )
    debt = (
        me.loc[SETTINGS.start].iloc[0].to_numpy() * random.uniform(0, 0.3, firms) * (1 + np.arange(firms) % 2)
    )
    rows = rows.assign(debt=debt[firm], csci=random.uniform(size=firms)[firm], industry=firm % 4)
    verdicts = {f"pass_{key}": passes(rows, each) for key, each in screens(SETTINGS).items()}
    return rows.assign(**verdicts, volatility=distance.volatility(rows, returns)), returns


@pytest.fixture(scope="session")
def made_up():
    return market()


def formed(scores, returns, notes=None, **terms):
    """One mandate's weights, by month and permno, and its returns."""
    settings = SETTINGS.model_copy(update={"mandates": load({"mandates": {"own": terms}}).mandates})
    settings = settings.model_copy(update={"mandates": {"own": settings.mandates["own"]}})
    weights, earned = mandates.form_mandates(scores, returns, settings, notes or Notes(), lambda: None)
    return weights.set_index(["month", "permno"])["weight"], earned.set_index("month")
