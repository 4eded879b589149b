"""Random texts from a table of rules."""

import re


def derive(rng, rules, symbol, depth):
    """A rule is a list of alternatives, in which `{name}` stands for another rule.

    At depth 0 the rule `name0` is taken, if there is one.
    """
    is_leaf = f"{symbol}0" in rules and (depth <= 0 or rng.random() < 0.25)
    choice = rng.choice(rules[f"{symbol}0" if is_leaf else symbol])
    below = depth - (f"{symbol}0" in rules)
    return re.sub(r"\{(\w+)\}", lambda inner: derive(rng, rules, inner[1], below), choice)


def spaced(rng, text, blanks):
    """`text` with one of `blanks` for each `¦`."""
    return re.sub("¦", lambda _: rng.choice(blanks), text)
