"""Input files for QEPCAD B. They are sentences, so that it answers TRUE or FALSE."""

import re
import subprocess

from grammar import derive, spaced

CALL = ["qe", "-"]
RULES = {
    "n": ["1", "2", "3", "5", "1/2", "12"],
    "m": [
        "x",
        "e",
        "x",
        "e",
        "{n}",
        "{n}¦x",
        "{n}¦e",
        "x^2",
        "x e",
        "{n} e^2",
        "({t})¦x",
        "({t})^2",
    ],
    "t0": ["{m}", "{m}", "-¦{m}"],
    "t": ["{t}¦+¦{m}", "{t}¦-¦{m}"],
    "r": ["<", "<=", ">", ">=", "=", "/="],
    "p0": ["{t}¦{r}¦{t}"] * 5 + ["e {r} _root_{k} e^2 - x - {n}"],
    "k": ["1", "2", "-1"],
    "o": ["/\\", "\\/", "==>", "<==", "<==>"],
    "p": [
        *["[¦{p}¦{o}¦{p}¦]", "[ {p} /\\ {p} /\\ {p} ]", "[ {p} \\/ {p} \\/ {p} ]", "[ ~¦[{p}] ]"],
        *["[{p}]", "[ ~ {p} {o} {p} ]", "[ {p} {o} {p} {o} {p} ]"],
    ],
    # Not C: QEPCAD calls the empty set connected only where it has had to lift to see that.
    "q": ["E", "A", "E", "A", "F", "G", "X1", "X2"],
    "file": [
        "[ a problem ]\n(x,¦e)\n0\n(E x)¦({q} e)¦[¦x = {n}¦/\\¦[{p}]¦].\nfinish\n",
        "[]\n(x,e)\n0\n({q} x)(E e)[ e + {n} = 0 /\\ [{p}] ].\ngo\ngo\ngo\nfinish\n",
    ],
}


def text(rng):
    return spaced(rng, derive(rng, RULES, "file", 2), ["", " ", " ", "  ", "\n"])


def verdict(file):
    try:
        ran = subprocess.run(
            ["qepcad", "+N300000", "-noecho"], input=file, capture_output=True, text=True, timeout=2
        )
    except subprocess.TimeoutExpired:
        return None
    found = re.search(r"quantifier-free formula:\s+(TRUE|FALSE|0 = 0|0 /= 0)\s", ran.stdout)
    return found[1] in ("TRUE", "0 = 0") if found and "Error" not in ran.stdout else None


def verdicts(texts):
    return [verdict(file) for file in texts]
