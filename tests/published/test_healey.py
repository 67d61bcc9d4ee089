import pytest

import perceptdocs
from perceptdocs.models import healey
from perceptdocs.rules.viewing import viewing_for


def test_limits_of_figure_6():
    expected = {"luminance": (4, 0.1225), "hue": (4, 0.245), "size": (8, 0.1225), "orientation": (4, 0.1225)}
    assert healey.floors() == expected
    on_desktop = {"luminance": 4.64, "hue": 9.27, "size": 8, "orientation": 4.64}
    assert perceptdocs.limits(age=20)["min_mark_css_px"] == pytest.approx(on_desktop, abs=0.005)


def test_age_enlarges_the_angle_and_not_the_pixels():
    factor = 36.3 / 24.7  # the finest pattern for the 20s, over that for the 80s
    expected = {"luminance": 4.64 * factor, "hue": 9.27 * factor, "size": 8, "orientation": 4.64 * factor}
    assert perceptdocs.limits(age=80)["min_mark_css_px"] == pytest.approx(expected, rel=0.003)


def test_other_cutoffs_follow_the_tables():
    assert healey.limit("luminance", 0.5) == (1, 0.1225)
    assert healey.limit("orientation", 0.67) == (4, 0.245)
    assert healey.limit("hue", 0.9) is None


def test_powerwall_and_phone():
    wall = viewing_for("healey-powerwall").device_px_per_deg
    assert 1 / wall == pytest.approx(0.0099, abs=5e-5)
    assert healey.usable_channels(12, wall) == []
    assert healey.usable_channels(13, wall) == ["luminance", "size", "orientation"]
    assert "hue" in healey.usable_channels(25, wall)
    assert healey.marks_that_fit(2780, 1910, 12) == pytest.approx(36_900, rel=0.01)
    phone = viewing_for("healey-phone").device_px_per_deg
    assert 2 / phone == pytest.approx(0.165, abs=5e-4)
    assert healey.usable_channels(2, phone) == []
    assert "size" not in healey.usable_channels(4, phone)


def test_weibull_fit_recovers_a_known_curve():
    points = [(level, 1 - 0.5 * 0.68 ** ((level / 3) ** 1.7)) for level in (1, 2, 4, 8)]
    assert healey.fit_weibull(points) == pytest.approx((3, 1.7, False), rel=1e-2)


def test_weibull_fit_raises_the_luminance_angle_as_in_section_6_2():
    assert 0.1225 < healey.fit_weibull(healey.accuracies("luminance", "size_deg")).threshold <= 0.245
    assert healey.fit_weibull(healey.accuracies("size", "device_px")).degenerate
