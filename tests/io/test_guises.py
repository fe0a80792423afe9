"""One data set as a survey's database, a lab sheet or an R export would hold it.

Each guise gives the clean file's estimates. One that lists options must be refused without them,
by a message that names the first.
"""

import numpy as np
import pandas as pd
import pytest
from samples import (
    CLEAN,
    FISH,
    LIFE,
    LITTERS,
    PASSES,
    READS,
    SPINES,
    STAGED,
    STOMACHS,
    clean,
    estimates,
)

import dogfish
from dogfish import InputError


def headed(command, headers, **cells):
    """The clean table with other `cells`, under other headers, which | separates."""
    table = CLEAN[command].assign(**cells)
    names = headers.split("|")
    return table.set_axis([*names, *table.columns[len(names) :]], axis="columns")


def case(command, headers, settled=None, **cells):
    return command, headed(command, headers, **cells), settled


def tally(table, name):
    return table.value_counts().rename(name).reset_index()


def under(table, *units):
    return pd.concat([pd.DataFrame([units], columns=table.columns), table.astype(object)])


def staged(immature, mature, header="maturity"):
    """Each class in turn takes each of its codes."""
    codes = [
        (mature if x else immature)[i % len(mature if x else immature)]
        for i, x in enumerate(STAGED["mature"])
    ]
    return headed("maturity", f"length|{header}", mature=codes)


def life(**columns):
    return pd.DataFrame({"age": LIFE["age"], **columns})


AGE, LENGTH, FEMALE = FISH["age"], FISH["length"], FISH["sex"] == "F"
ODD, SERIAL = np.arange(96) % 2 == 1, np.arange(1, 97)
CLASSES = STAGED.groupby("length")["mature"].agg(n="size", yes="sum").reset_index()
N, YES, SIZES = CLASSES["n"], CLASSES["yes"], CLASSES[["length"]]
LONG = READS.rename_axis("fish").reset_index().melt("fish", var_name="reader", value_name="age")
FIRST = LONG["reader"] == "read1"
WIDE = STOMACHS.pivot(index="stomach", columns="prey", values=["weight", "count"])
IN_HAUL, HAUL = (STOMACHS["stomach"] - 1) % 4 + 1, (STOMACHS["stomach"] - 1) // 4 + 1
PX, MX = LIFE["px"], LIFE["mx"]
LX = PX.shift(fill_value=1).cumprod()
HAKE = FISH.assign(length=LENGTH / 2)


def wide(weight, count, **more):
    parts = WIDE["weight"].rename(columns=weight.format), WIDE["count"].rename(columns=count.format)
    return pd.concat(parts, axis="columns").reset_index().assign(**more)


def with_hake(header, dogfish, hake):
    table = pd.concat([FISH.assign(**{header: dogfish}), HAKE.assign(**{header: hake})])
    return "growth", table, {"where": {header: dogfish}}


GUISES = {
    "more headers": [
        case(
            "growth",
            "Months old|Length （mm）|Sex: 1 female, 2 male",
            age=AGE * 12,
            length=LENGTH * 10,
            sex=2 - FEMALE,
        ),
        case("growth", "age|length|pdsex", {"columns": {"sex": "pdsex"}}, sex=FEMALE + 1),
        *(("growth", tally(FISH, name), None) for name in ("NUMLEN", "n_samples", "Records")),
        *(case("depletion", f"pass|catch|{name}") for name in ("Tows", "n_nets", "Net length (m)")),
        case("depletion", "pass|catch|Time (min)", {"columns": {"effort": "Time (min)"}}),
        case("diet", "fish", stomach=IN_HAUL, **{"Sample year": HAUL}),
    ],
    "headers": [
        case("growth", "SPECIMEN_AGE|TOTAL_LENGTH_CM|SEX_CODE"),
        case("growth", "Final.Age|Length..cm.|Sex..M.F."),
        case("growth", "AgeYrs|FishLen|FishSex"),
        case("growth", "Âge|Longueur (cm)|Sexe"),
        case("growth", "Consensus age (years)|Stretched total length [cm]|Gender (F or M)"),
        case("growth", "age_est|len_cm|sex_macro"),
        case("growth", "age|length|M/F"),
        case("growth", "age|length|S", {"columns": {"sex": "S"}}),
        case("growth", "age|length|Sex 1=male 2=female", sex=FEMALE + 1),
        case("growth", "age|length|Sex (F=0, M=1)", sex=1 - FEMALE),
        case("growth", "age|length|is_female", sex=FEMALE),
        case("growth", "age|length|gonadal sex", {"columns": {"sex": "gonadal sex"}}),
        case("depletion", "Pass #|No. caught|Soak time (h)"),
        case("depletion", "PASS_NO|TOTAL_CATCH_N|EFFORT_SECONDS"),
        case("depletion", "Sweep|Fish removed|Hooks set"),
        case("depletion", "pass|catch|Net-hours"),
        case(
            "depletion",
            "pass|catch|standardised effort",
            {"columns": {"effort": "standardised effort"}},
        ),
        case("depletion", "pass|catch|trap_hrs", {"columns": {"effort": "trap_hrs"}}),
        case("diet", "STOMACH_ID|PREY_NAME|PREY_CNT|PREY_TWT", {"columns": {"weight": "PREY_TWT"}}),
        case("diet", "Fish no.|Food item|No. of items|Wet mass (g)"),
        case("fecundity", "Maternal TL (cm)|No. of embryos"),
        case("fecundity", "mother_length|total_pups"),
        case("maturity", "Length class|Mature? (Y/N)"),
        case("spines", "Band count|EBD (mm)|Wear point diameter (mm)"),
    ],
    "units": [
        case("growth", "age_mo|length_mm", age=AGE * 12, length=LENGTH * 10),
        case("growth", "AGEDAYS|TLmm", age=AGE * 365.25, length=LENGTH * 10),
        case("growth", "Age [mths]|Length, m", age=AGE * 12, length=LENGTH / 100),
        case("growth", "Age in weeks|Length (in.)", age=AGE * 365.25 / 7, length=LENGTH / 2.54),
        case("growth", "age.months.at.capture|length", age=AGE * 12),
        case("growth", "Age (lunations)", {"units": {"age": "months"}}, age=AGE * 12),
        case("growth", "age", age=AGE * 12, units="months"),
        case("growth", "age", length=LENGTH * 10, UnitLngt="mm"),
        case("growth", "age", age=AGE.where(ODD, AGE * 12), AGE_UOM=np.where(ODD, "yr", "mo")),
        case("growth", "age", length=[f"{x * 10:g} mm" for x in LENGTH]),
        case("growth", "age", age=[f"{x * 12} months" if x < 6 else x for x in AGE]),
        ("growth", under(FISH.assign(age=AGE * 12), "(mos)", "[cm]", "M/F"), None),
        (
            "growth",
            pd.concat([FISH.assign(measure="TL"), HAKE.assign(measure="PCL")]),
            {"where": {"measure": "TL"}},
        ),
        (
            "growth",
            pd.concat([FISH.assign(LEN_TYPE=1), HAKE.assign(LEN_TYPE=5)]),
            {"where": {"LEN_TYPE": "1"}},
        ),
        case(
            "spines",
            "bands|base (cm)|wear (cm)",
            base_diameter=SPINES["base_diameter"] / 10,
            wear_diameter=SPINES["wear_diameter"] / 10,
        ),
        case("depletion", "pass", effort=[60, 2, 60, 2], effort_unit=["min", "h", "min", "h"]),
        case(
            "ageing",
            "Read 1 (months)|Read 2 (months)",
            read1=READS["read1"] * 12,
            read2=READS["read2"] * 12,
        ),
    ],
    "tallies": [
        *(
            ("growth", tally(FISH, name), None)
            for name in (
                "Freq",
                "NUM_FISH",
                "No. of fish",
                "n_obs",
                "Number",
                "N sharks",
                "CANoAtLngt",
                "# fish",
            )
        ),
        ("growth", tally(FISH, "pooled count"), {"columns": {"count": "pooled count"}}),
        (
            "growth",
            tally(FISH, "n")
            .pivot(index=["age", "length"], columns="sex", values="n")
            .reset_index()
            .rename(columns={"F": "Females", "M": "Males"}),
            None,
        ),
        ("fecundity", tally(LITTERS, "n_females"), None),
        ("ageing", tally(READS, "Number of fish"), None),
        ("maturity", SIZES.assign(Immature=N - YES, Mature=YES), None),
        ("maturity", SIZES.assign(n_imm=N - YES, n_mat=YES, total=N), None),
        ("maturity", SIZES.assign(**{"No. examined": N, "No. mature": YES}), None),
        ("maturity", SIZES.assign(**{"Total": N, "Mature": YES}), None),
        (
            "maturity",
            SIZES.assign(**{"Sample size": N, "% mature": (100 * YES / N).round(1)}),
            None,
        ),
        ("maturity", SIZES.assign(n=N, prop_mature=(YES / N).round(2)), None),
        (
            "maturity",
            SIZES.assign(n=N, n_mature=YES, pct_mature=100 * YES / N),
            {"columns": {"mature": "n_mature"}},
        ),
        ("maturity", tally(staged([1, 2], [3, 4], "stage"), "n"), {"mature_from": 3}),
    ],
    "one column for another": [
        (
            "ageing",
            LONG.set_axis(["SPECIMEN_ID", "AGER_ID", "AGE"], axis="columns").sample(
                frac=1, random_state=1
            ),
            None,
        ),
        (
            "ageing",
            LONG.assign(reader=2 - FIRST).set_axis(
                ["Spine", "Read no.", "Band count"], axis="columns"
            ),
            None,
        ),
        (
            "ageing",
            LONG.assign(
                reader=np.where(FIRST, "AB", "CD"), date=np.where(FIRST, "2024-01-05", "2024-02-11")
            ),
            None,
        ),
        ("ageing", LONG.assign(year=2020 + LONG["fish"] // 12, fish=LONG["fish"] % 12), None),
        ("ageing", LONG.drop(columns="reader"), None),
        ("ageing", LONG.rename(columns={"fish": "vial"}), {"columns": {"fish": "vial"}}),
        case("ageing", "age_JD|age_MK", final_age=READS["read1"], id=SERIAL[:36]),
        case("ageing", "First read|Second read", TL=LENGTH[:36], Year=2020),
        case(
            "ageing",
            "Age (reader A)|Age (reader D)",
            **{"Age difference (1-2)": 1, "Age method": 2},
        ),
        case("ageing", "count1|count2", ager1=4, ager2=9, readability1=2, readability2=3),
        case(
            "diet",
            "stomach|prey|count|PreyWgt",
            BodyWgt=STOMACHS["stomach"] * 100,
            StomachWgt=STOMACHS["stomach"],
        ),
        case("diet", "stomach|prey|count|weight (g)", pred_weight=STOMACHS["stomach"] * 100),
        case("growth", "age", clasper_length=AGE, embryo_sex="M", band_count=AGE, age_method=2),
        (
            "growth",
            pd.concat(
                [
                    FISH.assign(fish=SERIAL, reader="A"),
                    FISH.assign(fish=SERIAL, reader="B", age=AGE + 3),
                ]
            ),
            {"where": {"reader": "A"}},
        ),
    ],
    "rows that belong apart": [
        case("depletion", "Run", **{"pass": ["I", "II", "III", "IV"]}),
        case("depletion", "pass|catch|CPUE", effort=PASSES["catch"] / PASSES["effort"]),
        *(
            case("diet", "fish", stomach=IN_HAUL, **{name: HAUL})
            for name in ("STATION", "Set no.", "cruise_id", "Sampling date", "Tow")
        ),
        case("diet", "fish", stomach=IN_HAUL, haul=HAUL.mask(HAUL.duplicated())),
        case("diet", "fish", stomach=IN_HAUL, year=HAUL // 2, haul=HAUL % 2),
        case("diet", "fish", {"columns": {"stomach": "cooler+fish"}}, stomach=IN_HAUL, cooler=HAUL),
        (
            "diet",
            pd.concat(
                [STOMACHS, STOMACHS.groupby("stomach").sum().reset_index().assign(prey="Subtotal:")]
            ),
            None,
        ),
        ("diet", pd.concat([STOMACHS, STOMACHS.head(1).assign(stomach="1 Total", prey="")]), None),
        (
            "diet",
            pd.concat(
                [STOMACHS.assign(state="full"), pd.DataFrame({"stomach": [13], "state": "Everted"})]
            ),
            None,
        ),
        with_hake("SPECIES_CODE", "44", "225"),
        with_hake("Common name", "dogfish", "hake"),
        with_hake("spp", "SQAC", "MEPR"),
        with_hake("ScientificName", "Squalus suckleyi", "Merluccius productus"),
        *(
            (
                "depletion",
                pd.concat([PASSES.drop(columns="pass").assign(**{name: x}) for x in "AB"]),
                {"where": {name: "A"}, "by": "none"},
            )
            for name in ("Reach", "TRIAL_ID", "cove")
        ),
        (
            "depletion",
            PASSES.assign(**{"pass": ["Pass 1", "2nd", "III", "Fourth"]}).iloc[::-1],
            None,
        ),
        (
            "depletion",
            PASSES.drop(columns="pass")
            .assign(date=["2024-05-01", "2024-05-03", "2024-05-14", "2024-06-01"])
            .iloc[::-1],
            None,
        ),
    ],
    "codes": [
        ("maturity", staged(["Juvenile", "sub-adult"], ["Adult", "Pregnant", "post-partum"]), None),
        ("maturity", staged(["immature (virgin)"], ["Mature - resting", "mature, gravid"]), None),
        ("maturity", staged([False], [True], "is_mature"), None),
        ("maturity", staged([1], [2], "Maturity (1=immature, 2=mature)"), None),
        ("maturity", staged([2], [1], "Mature (1=yes; 2=no)"), None),
        ("maturity", staged(["Stage 1", "stage 2"], ["Stage 3", "Stage 4"]), {"mature_from": 3}),
        ("maturity", staged(["I", "IIa", "IIb"], ["III", "iv"]), {"mature_from": 3}),
        ("maturity", staged(["F1", "F2"], ["F3", "F4a"]), {"mature_from": 3}),
        (
            "maturity",
            staged(["1 - immature", "2 - developing"], ["3 - capable"]),
            {"mature_from": 3},
        ),
        ("maturity", staged(["immature", "maturing"], ["mature"]), {"mature_codes": ["mature"]}),
        ("maturity", staged(["J"], ["A"]), {"mature_codes": ["A"]}),
        (
            "maturity",
            pd.concat([staged([1, 2], [3, 4]), staged([9], [9]).head(9)]),
            {"unstaged": ["9"], "mature_from": 3},
        ),
        case("growth", "age", age=[f"{x}+" if x < 12 else x for x in AGE]),
        ("growth", pd.concat([FISH, FISH.head(5).assign(age="40+")]), None),
        ("growth", pd.concat([FISH, FISH.head(5).assign(age=">40")]), {"missing": {"age": ">40"}}),
        (
            "growth",
            pd.concat([FISH, FISH.head(2).assign(length=999)]),
            {"missing": {"length": "999"}},
        ),
        ("growth", pd.concat([FISH, FISH.head(9).assign(age="unreadable")]), None),
        case("growth", "age", length=[f"{x - 2:g}-{x + 2:g}" for x in LENGTH]),
        case(
            "growth",
            "age",
            sex=np.where(FEMALE, np.where(ODD, "Female (gravid)", "f."), "adult male"),
        ),
        case("growth", "age", {"sex_codes": {"H": "female"}}, sex=np.where(FEMALE, "H", "M")),
        ("ageing", pd.concat([READS, READS.head(3).assign(read2=99)]), {"missing": {"age": "99"}}),
        ("ageing", pd.concat([READS, READS.head(3).assign(read2=-9)]), None),
        case("ageing", "read1", read1=[f"{x}+" for x in READS["read1"]]),
    ],
    "life tables": [
        ("demography", life(lx=1000 * LX, mx=MX), None),
        ("demography", life(**{"l(x)": LX, "m(x)": MX}), None),
        ("demography", life(l_x=LX, p_x=PX, q_x=1 - PX, m_x=MX, lxmx=LX * MX), None),
        ("demography", life(**{"Survivorship (lx)": LX, "Fecundity (mx)": MX}), None),
        ("demography", life(**{"Survival (lx)": LX, "mx": MX}), None),
        ("demography", life(Nx=500 * LX, bx=MX), None),
        ("demography", life(**{"qx (%)": 100 - 100 * PX, "mx": MX}), None),
        ("demography", life(Z=-np.log(PX.replace(0, 0.5)), mx=MX), None),
        ("demography", life(Sx=[f"{100 * x:g}%" for x in PX], mx=MX.replace(0, np.nan)), None),
        ("demography", life(lx=LX, mx=MX).iloc[1:], None),
        ("demography", life(survival=PX, fecundity=MX.shift(-1, fill_value=0)).iloc[::-1], None),
        ("demography", life(px=PX, mx=2, prop_mature=MX / 2), {"fecundity_per": "mature"}),
        ("demography", life(px=PX, fecundity=MX * 0.6).iloc[1:], {"census": "pre"}),
        ("demography", LIFE.rename(columns={"age": "x"}), None),
    ],
    "layouts": [
        ("diet", wide("{} (g)", "{} (n)"), None),
        ("diet", wide("{}_wt", "{}_count", Year=2021, Depth=88, TL_cm=90, Weight_kg=3), None),
        (
            "diet",
            wide("wt.{}", "n.{}", **{"Stomach weight (g)": 80, "Total (g)": 70}).fillna(0),
            None,
        ),
        ("diet", wide("{} mass [g]", "No. {}").drop(columns="stomach"), None),
        (
            "diet",
            wide("{}_g", "{}_n")
            .rename(columns={"krill_g": "krill_mg"})
            .eval("krill_mg = krill_mg * 1000"),
            None,
        ),
        case("diet", "stomach|species"),
        (
            "depletion",
            pd.DataFrame(
                [[66, 78, 23, 31, 1, 2, 1, 2]],
                columns=[f"{x}{i}" for x in ("catch", "effort") for i in "1234"],
            ),
            None,
        ),
        (
            "depletion",
            pd.DataFrame(
                [[66, 1, 78, 2, 23, 1, 31, 2, None, None, 198]],
                columns=[*(f"{x} {i}" for i in "12345" for x in ("Run", "Seconds")), "Total catch"],
            ),
            None,
        ),
        (
            "growth",
            FISH.assign(row=SERIAL)
            .pivot(index=["row", "age"], columns="sex", values="length")
            .reset_index()
            .rename(columns={"F": "length_f", "M": "length_m"}),
            None,
        ),
        (
            "growth",
            FISH.assign(row=SERIAL)
            .pivot(index=["row", "age"], columns="sex", values="length")
            .reset_index()
            .rename(columns={"F": "Female (cm)", "M": "Male (cm)"}),
            None,
        ),
        ("growth", FISH.assign(id=SERIAL).melt(["id", "sex"]), None),
        (
            "growth",
            FISH.assign(fish_id=SERIAL, length=LENGTH * 10)
            .melt(["fish_id", "sex"], var_name="trait")
            .assign(unit=["yr"] * 96 + ["mm"] * 96),
            None,
        ),
    ],
    "spare columns": [
        (
            "growth",
            FISH.assign(haul=SERIAL // 9, Number=SERIAL % 9 + 1).sort_values(["length", "age"]),
            None,
        ),
        case("growth", "age", Station=SERIAL // 12, N=SERIAL // 12 * 7 + 40),
        case("growth", "age", count=AGE + ODD),
        case("growth", "age", specimen=SERIAL, count=SERIAL % 7 + 1, spec=SERIAL),
        case("growth", "age", {"ignore": ["Number"]}, Number=SERIAL * SERIAL % 11 + 1),
        case("fecundity", "length", male=SERIAL % 3, female=LITTERS["litter"] - SERIAL % 3),
        case("depletion", "pass", set=1, F=[30, 40, 10, 15]),
        ("ageing", LONG.assign(id=SERIAL[:72]), None),
        case(
            "growth",
            "age",
            No=SERIAL,
            Year=2020 + ODD,
            Haul=SERIAL // 9,
            Species="dogfish",
            Weight_kg=LENGTH / 30,
            Remarks=np.where(ODD, "scar", ""),
        ),
        case("growth", "age", Number=SERIAL % 12 + 1, Station=SERIAL // 12),
        case("growth", "age", n=SERIAL),
        case("growth", "age", number=SERIAL * 37 % 101 + 4000),
        case(
            "growth",
            "age",
            **{
                "Fish no": SERIAL,
                "Vertebra count": 100 + ODD,
                "Lice count": SERIAL % 5,
                "N hooks": 500,
            },
        ),
        case(
            "growth",
            "age",
            reader=np.where(ODD, "AB", "CD"),
            tag=SERIAL,
            stage=SERIAL % 4,
            size=np.where(LENGTH > 70, "large", "small"),
        ),
        case(
            "growth",
            "age",
            **{
                "Sex ratio": 0.5,
                "Length type": "TL",
                "Age notes": "ok",
                "Tide": np.where(ODD, "F", "E"),
            },
        ),
        case(
            "maturity",
            "length",
            age_structure="spine",
            gonad_weight=SERIAL,
            stage=SERIAL % 5,
            n_embryos=SERIAL % 7,
        ),
        case(
            "fecundity",
            "length",
            male_pups=1,
            female_pups=LITTERS["litter"] - 1,
            pup_length=22,
            n_ova=SERIAL % 9,
        ),
        case("fecundity", "length", Males=1, Females=LITTERS["litter"] - 1),
        case(
            "depletion",
            "pass",
            site="A",
            crew=["JD", "JD", "MK", "MK"],
            temp=[8, 9, 9, 8],
            cpue=[66, 39, 23, 15.5],
        ),
        (
            "depletion",
            PASSES.drop(columns="pass").assign(
                year=[2019, 2020, 2021, 2022], weather=["sun", "sun", "rain", "rain"]
            ),
            None,
        ),
        case(
            "diet",
            "stomach",
            haul=HAUL,
            digestion=np.arange(len(STOMACHS)) % 3,
            prey_length=np.arange(len(STOMACHS)),
            Species="dogfish",
        ),
        (
            "diet",
            STOMACHS.assign(
                kind=STOMACHS["prey"].eq("herring"), species=STOMACHS["prey"].str.upper()
            ).sort_values("prey"),
            None,
        ),
        case("ageing", "otoliths|scales", fish=SERIAL[:36], year=2020, length=LENGTH[:36]),
    ],
}
CASES = {
    f"{kind} {number}": x for kind, cases in GUISES.items() for number, x in enumerate(cases, 1)
}
FLAGS = {"columns": "column", "units": "unit"}
# Here the doubtful column takes nothing from the other estimates, or the reading is a released one.
ONLY_NOTED = {"headers 19", "life tables 13"}


@pytest.mark.parametrize("name", CASES)
def test_a_guise_gives_the_clean_estimates(name):
    command, table, settled = CASES[name]
    if settled:
        first = next(iter(settled))
        flag = "--" + FLAGS.get(first, first.replace("_", "-"))
        rest = {x: settled[x] for x in settled if x == "mature_from" != first}
        try:
            # What is not refused must at least be told of.
            told = " ".join(
                getattr(dogfish, f"analyse_{command}")(table, bootstrap=0, **rest).notes
            )
            assert name in ONLY_NOTED
        except InputError as error:
            told = str(error)
        assert flag in told or (first == "where" and "--by" in told)
    found = estimates(command, table, **settled or {})
    assert found == pytest.approx(clean(command), rel=1e-5, nan_ok=True)
