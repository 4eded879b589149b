"""Holds a reader against its real tool, on texts made from that tool's own grammar.

    python3 tests/texts/compare.py coq 20000 target/release/offroot

Operators are strung together without regard to precedence, so only the tool knows what a text
means. Texts that it rejects, or cannot decide, are not counted. offroot must give the tool's
verdict, say in a note where it departs from the tool, or refuse.
"""

import importlib
import random
import re
import subprocess
import sys
from collections import Counter

BATCH = 200
MOST_REFUSED = 0.1
WORDS = {"true": True, "sat": True, "false": False, "unsat": False}


def outcome(program, tool, text, verdict):
    ran = subprocess.run(
        [program, *tool.CALL, "--timeout", "10"], input=text, capture_output=True, text=True
    )
    if ran.returncode in (1, 3):
        return "refused" if ran.returncode == 1 else "stopped", ran.stderr
    if (
        ran.returncode == 0
        and getattr(tool, "verdict_of", WORDS.get)(ran.stdout.strip()) is verdict
    ):
        return "agreed", ""
    is_noted = ran.returncode == 0 and re.search(getattr(tool, "NOTED", "$^"), ran.stderr)
    return "noted" if is_noted else "disagreed", ran.stdout + ran.stderr


def main(name, count, program, seed="1"):
    tool, rng, tally = importlib.import_module(f"for_{name}"), random.Random(seed), Counter()
    while tally.total() < int(count):
        texts = [tool.text(rng) for _ in range(BATCH)]
        judged = [
            pair for pair in zip(texts, tool.verdicts(texts), strict=True) if pair[1] is not None
        ]
        assert len(judged) > BATCH / 10, f"{name} rejects nearly all texts"
        for text, verdict in judged[: int(count) - tally.total()]:
            kind, said = outcome(program, tool, text, verdict)
            tally[kind] += 1
            if kind not in ("agreed", "noted") and tally[kind] <= 6:
                print(f"--- {kind}; {name} says {verdict}\n{text}\n{said}", file=sys.stderr)
    print(name, dict(tally))
    return tally["disagreed"] > 0 or tally["refused"] > MOST_REFUSED * int(count)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
