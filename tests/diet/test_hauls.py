import numpy as np
import pandas as pd
import pytest

from dogfish import diet


def stomachs(seed=0, hauls=30, each=6):
    """Fish of one haul eat alike. The two seasons do not differ."""
    generator = np.random.default_rng(seed)
    haul = np.repeat(np.arange(hauls), each)
    fishy, hungry = generator.beta(0.7, 0.7, (2, hauls))[:, haul]
    prey = np.where(generator.random(len(haul)) < fishy, "fish", "squid")
    prey = np.where(generator.random(len(haul)) < hungry / 2, None, prey)
    season = np.where(haul % 2, "spring", "autumn")
    return pd.DataFrame(
        {"stomach": range(len(haul)), "haul": haul, "season": season, "prey": prey, "weight": 1}
    )


def test_copies_of_a_stomach_in_one_haul_add_nothing():
    one = stomachs(each=1, hauls=60)
    copies = pd.concat([one] * 5).assign(stomach=range(300))
    alone, copied = (diet.diet_composition(x, bootstrap=200).summary for x in (one, copies))
    assert copied["se"].tolist() == pytest.approx(alone["se"].tolist(), nan_ok=True)


@pytest.mark.parametrize("within", [False, True])
def test_tests_by_haul_hold_their_size(within):
    p = []
    for seed in range(80):
        fish = stomachs(seed)
        group = fish["season"].mask(within & (fish["haul"] < 15) & (fish.index % 2 == 0), "spring")
        share = diet.proportion_test_by_haul(fish["prey"].isna(), group, fish["haul"], draws=39)
        p.append([share["p"], diet.permutation_test(diet.Stomachs.of(fish), group, draws=39)["p"]])
    assert (np.mean(np.array(p) <= 0.05, axis=0) < 0.125).all()


def test_a_difference_within_hauls_is_found():
    haul, sex = np.repeat(np.arange(20), 2), np.tile(["f", "m"], 20)
    assert diet.proportion_test_by_haul(sex == "f", sex, haul, draws=99)["p"] == 0.01


def test_the_command_uses_hauls_or_says_that_it_does_not(analyse, save):
    fish = stomachs().fillna({"prey": "empty"})
    options = [save(fish), "--by", "season", "--bootstrap", 200]
    by_haul, singly = analyse("diet", *options), analyse("diet", *options, "--resample", "stomachs")
    assert "whole hauls, of which there are 30" in by_haul.notes and "independent" in singly.notes
    wide, narrow = (x.row("percent_w", group="all", item="fish")["se"] for x in (by_haul, singly))
    assert wide > 1.3 * narrow

    fish = fish.assign(stomach=fish["stomach"] % 6, cruise=fish["haul"] // 5, haul=fish["haul"] % 5)
    joined = analyse("diet", save(fish), "--column", "haul=cruise+haul", "--bootstrap", 0)
    assert joined.value("n_stomachs") == 180 and "there are 30" in joined.notes
    assert "compare these hauls" in analyse("diet", save(stomachs(hauls=3)), "--by", "haul").notes
