"""Eq. 10 of Karamouzas et al., "Implicit Crowds", in doubles and in the paper's own terms.

It has the departures that docs/models.md lists, and no derivatives. Walls are lines y = const.
"""

from dataclasses import dataclass
from itertools import combinations
from math import exp, hypot, inf, sqrt

import numpy as np

K, P, TAU0, XI, EPSILON, ETA = 1.5, 3.25, 3, 2, 0.2, 0.01
MARGIN, RANGE = 0.0005, 7


def power_law(sigma):
    return K * sigma**P * exp(-1 / (sigma * TAU0)) if sigma > 0 else 0


def smoothed_sigma(distance, radius, parallel, tangential):
    if parallel <= 0:
        return 0
    clear = distance**2 - radius**2

    def sigma(across):
        speed2 = parallel**2 + across**2
        return speed2 / (distance * parallel - ((distance * parallel) ** 2 - speed2 * clear) ** 0.5)

    edge = sqrt(1 - EPSILON**2) * radius * parallel / sqrt(clear)
    if tangential <= edge:
        return sigma(tangential)
    slope = sigma(complex(edge, 1e-30)).imag / 1e-30
    return max(sigma(edge) + slope * (tangential - edge), 0)


@dataclass
class Problem:
    positions: np.ndarray
    velocities: np.ndarray
    wishes: np.ndarray
    radius: float
    step: float
    walls: tuple
    wall_reach: float

    def easing(self, gap):
        return min(0.2 * gap, 0.1 * self.step)

    def barrier(self, gap, least):
        if least <= 0:
            return inf
        used = max(gap - least, 0)
        return (ETA / (gap - used) - ETA / gap) * used / (used + self.easing(gap))

    def pair(self, offset, velocity):
        """Of the other relative to the one, as complex numbers."""
        touching = 2 * self.radius + MARGIN
        gap = abs(offset) - touching
        way = velocity * self.step - offset / abs(offset) * self.easing(gap)
        share = min(max(-(offset / way).real, 0), 1)
        barrier = self.barrier(gap, abs(offset + share * way) - touching)
        if barrier == inf:
            return inf
        end = offset + velocity * self.step
        closing = -velocity / end * abs(end)
        sigma = smoothed_sigma(abs(end), touching, closing.real, abs(closing.imag))
        return barrier + self.step * power_law(sigma)

    def wall(self, offset, velocity):
        if abs(offset) > self.wall_reach:
            return 0
        gap, speed = abs(offset) - self.radius - MARGIN, velocity * np.sign(offset)
        left = gap - speed * self.step
        barrier = self.barrier(gap, left - self.easing(gap))
        return barrier + (self.step * power_law(speed / left) if barrier < inf else 0)

    def energy(self, flat):
        trial = flat.reshape(-1, 2)
        total = ((trial - self.velocities) ** 2).sum() / 2
        total += self.step * XI * ((trial - self.wishes) ** 2).sum() / 2
        places, motions = ([complex(*row) for row in rows] for rows in (self.positions, trial))
        for i, j in combinations(range(len(places)), 2):
            if abs(places[j] - places[i]) < RANGE:
                total += self.pair(places[j] - places[i], motions[j] - motions[i])
        for place, motion in zip(places, motions, strict=True):
            total += sqrt(hypot(*(self.wall(y - place.imag, motion.imag) ** 2 for y in self.walls)))
        return min(total, 1e9)
