import pandas as pd
import pytest

import dogfish
from dogfish import page
from dogfish.stats.display import html_table


def test_a_quoted_value_reads_as_plain_text():
    page.quote(1, change=-1234.56, verdict="falls")
    assert (repr(page.say.change), repr(page.say.verdict)) == ("−1,234.6", "falls")
    with pytest.raises(AttributeError, match="Nothing is quoted as 'typo'"):
        _ = page.say.typo


@pytest.mark.parametrize(
    ("value", "named"),
    [
        (2, "m is 2"),
        (float("nan"), "m is nan"),
        ("0.1", "m is '0.1'"),
        ([0.1, -1], r"m\[1\] is -1"),
    ],
)
def test_a_parameter_out_of_range_is_named(value, named):
    page.within(0, 1, fine=0.5, several=(0, 1), by_sex={"female": 0.2})
    with pytest.raises(dogfish.InputError, match=f"^{named}, but must be 0 to 1"):
        page.within(0, 1, fine=0.5, m=value)


def test_an_unknown_choice_is_named():
    page.one_of(("female", "male"), sex="male", both=["male", "female"])
    with pytest.raises(dogfish.InputError, match="sex is 'f', but must be one of 'female', 'male'"):
        page.one_of(("female", "male"), sex="f")


def test_a_caption_stays_text():
    assert "&lt;b&gt;</caption>" in html_table(pd.DataFrame({"a": [1]}), caption="<b>")
