import pytest

from analysis.subject import DISEASES, Subject, disease_of
from benchmarks.diseases import estimates


@pytest.mark.parametrize("weekly", [False, True])
@pytest.mark.parametrize("key", DISEASES)
def test_the_total_rate_agrees_with_coris_rt_and_the_truth(key, weekly):
    for number in (0.8, 1.2, 1.5):
        total_rate, cori = estimates(key, number, weekly=weekly)
        assert cori == pytest.approx(number, rel=0.03)
        assert total_rate == pytest.approx(cori, rel=0.06)


def test_presets_have_the_delays_that_their_generations_give():
    delays = {key: DISEASES[key].delta for key in ("covid-19", "influenza", "rsv", "measles")}
    assert delays == {"covid-19": 10, "influenza": 4, "rsv": 14, "measles": 22}
    assert (DISEASES["covid-19"].latent, DISEASES["influenza"].latent) == (7, 2)


@pytest.mark.parametrize("given", [{"delta": 9}, {"serial_mean": 5.0}])
def test_without_a_preset_either_figure_gives_the_other(given):
    disease = disease_of(Subject(disease="cholera", **given))
    assert (disease.name, disease.delta, disease.serial_mean) == ("cholera", 9, 5)
