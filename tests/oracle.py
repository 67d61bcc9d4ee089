"""The detection model, written again from its description: on images, with SciPy, and with none of our code."""

from functools import lru_cache

import numpy as np
from scipy import fft

FREQUENCIES = [0.5, 1, 2, 4, 8, 16]
# Shao et al., Table 2. For the 80s, the worst of all decades.
SENSITIVITY = {20: [27.10, 83.56, 187.50, 250.61, 110.92, 29.31], 80: [20.99, 69.66, 110.15, 55.85, 22.91, 5.12]}
# CSS px per degree, and the light of white and of black.
DISPLAYS = {
    "desktop": (37.8425, 200.4, 0.6),
    "meeting-room": (93.16, 260.5, 0.77),
    "lecture-hall": (151.4, 225.5, 25.7),
}
PX_PER_DEG, SIDE = 120, 960
X = (np.arange(SIDE) - SIDE // 2) / PX_PER_DEG
RADIUS = np.hypot(X, X[:, None])


def disc(diameter_deg):
    return np.clip((diameter_deg / 2 - RADIUS) * PX_PER_DEG + 0.5, 0, 1)


def bar(width_deg, length_deg=np.inf):
    def across(size_deg):
        return np.clip((size_deg / 2 - np.abs(X)) * PX_PER_DEG + 0.5, 0, min(1, size_deg * PX_PER_DEG))

    return across(width_deg) * across(length_deg)[:, None]


@lru_cache(maxsize=8)
def gain_of(age, light_cd_m2):
    frequency = np.hypot(fft.fftfreq(SIDE)[:, None], fft.rfftfreq(SIDE)) * PX_PER_DEG + 1e-9
    logs = np.log(SENSITIVITY[age])
    beyond = (logs[-1] - logs[-2]) / 8 * np.maximum(frequency - 16, 0)
    gain = np.exp(np.interp(np.log(frequency), np.log(FREQUENCIES), logs) + beyond)
    gain = np.where(frequency < 4, np.maximum(gain, max(SENSITIVITY[age]) / 4), gain)
    knee = 0.9 * np.minimum(frequency, 8) ** 2
    return gain * np.sqrt((1 + knee / 103) / (1 + knee / min(light_cd_m2, 103)))


def multiple(contrast, age, light_cd_m2):
    near = (X >= -1) & (X < 1)
    response = fft.irfft2(fft.rfft2(contrast) * gain_of(age, light_cd_m2))[near][:, near]
    return np.cbrt(np.sum(np.abs(response) ** 3) / PX_PER_DEG**2)


def line_multiple(css_px, relative_luminance, display, age):
    """On white."""
    px_per_deg, white, black = DISPLAYS[display]
    return multiple(bar(css_px / px_per_deg) * (1 - relative_luminance) * (white - black) / white, age, white)
