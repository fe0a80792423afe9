import numpy as np

from dogfish.ageing import compare_reads


def test_unbiased_reads_that_fool_the_tests_get_notes():
    generator = np.random.default_rng(0)
    reads = (generator.uniform(10, 20, 3000) * generator.normal(1, 0.1, (2, 3000))).round()
    many, few = (compare_reads(dict(zip("ab", x, strict=True))) for x in (reads, reads[:, :60]))
    assert many.value("mcnemar_p") > 0.05 > many.bias["a", "b"]["p"].min()
    assert ["large sample" in note for note in many.notes] == [True]
    assert "Bowker's test seldom" in few.notes[0]
