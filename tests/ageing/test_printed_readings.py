"""Readings of the sources that once made a sound result seem to differ."""

import numpy as np
import pandas as pd
import pytest

import dogfish
from dogfish.growth import fit_growth
from dogfish.studies import growth, sixty_years
from dogfish.studies.sixty_years.climate import RACE_ROCKS


def test_the_trend_of_1923_needs_complete_years(public):
    months = pd.read_csv(
        public(RACE_ROCKS), skiprows=1, index_col=0, na_values=999.99, usecols=range(13)
    )
    years = months.loc[1923:1942].dropna().mean(axis="columns")
    claim = dogfish.check("sixty_years")["taylor2008-text-4-trend-1923"]
    assert len(years) == 17 and round(claim.value, 3) == claim.printed
    assert claim.value == pytest.approx(np.polyfit(years.index, years, 1)[0])


def test_the_loess_follows_a_line_past_a_wild_year():
    line = pd.Series(0.01 * np.arange(60), range(1940, 2000))
    noisy = line + np.random.default_rng(0).normal(0, 0.01, 60) + 5 * (line.index == 1970)
    assert sixty_years.loess(noisy).to_numpy() == pytest.approx(line.to_numpy(), abs=0.01)


def test_a_rounded_k_does_not_let_any_growth_rate_pass():
    ledger = dogfish.check("sixty_years")
    rate, omega = (
        ledger[f"taylor2008-{x}"] for x in ("text-4-lambda-1970s", "table-4.1-1970s-omega")
    )
    assert rate.computed.high - rate.computed.low < 0.002
    assert omega.computed.high - omega.computed.low < 0.02


def test_the_aic_of_separate_sexes_is_that_of_their_pooled_residuals(monkeypatch):
    fish = {sex: growth.simulated_atlantic(sex) for sex in ("female", "male")}
    fits = {sex: fit_growth(rows["age"], rows["length"]) for sex, rows in fish.items()}
    printed = {(sex, "vb"): {"aic": fit.value("aic")} for sex, fit in fits.items()}
    monkeypatch.setattr(growth.atlantic, "_fits", lambda: printed)
    residuals = np.concatenate([fit.length - fit.predict(fit.age) for fit in fits.values()])
    expected = len(residuals) * (np.log(2 * np.pi * np.mean(residuals**2)) + 1) + 2 * 7
    assert growth.separate_aic("vb") == pytest.approx(expected)
