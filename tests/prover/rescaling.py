"""The same flow in other units."""

import re

import numpy as np

from ziglin_rigorous import System


def rescaled(system, powers, time):
    """Each new variable is the old one times 10 to its power, and likewise the time."""
    description = system.to_dict()
    names = description["variables"]
    old = {name: f"({name}*10^({-power}))" for name, power in zip(names, powers, strict=True)}

    def in_new_units(text):
        return re.sub(r"(?<![\w.])[^\W\d]\w*", lambda word: old.get(word[0], word[0]), text)

    rates = zip(description["vector_field"], powers, strict=True)
    field = [f"10^({power - time})*({in_new_units(rate)})" for rate, power in rates]
    return System(**description | {"vector_field": field})


def randomly_rescaled(system, seed):
    """By powers of ten from 1e-8 to 1e8."""
    count = len(system.to_dict()["variables"])
    time, *powers = np.random.default_rng(seed).integers(-8, 9, count + 1).tolist()
    return rescaled(system, powers, time)
