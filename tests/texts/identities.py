"""Has SymPy multiply out each identity that `offroot prove --to text` prints.

python3 tests/texts/identities.py target/release/offroot CLAIM_OR_FILE...
"""

import os
import re
import subprocess
import sys

from sympy import QQ, ring

NAME = r"[A-Za-z_]\w*"


def wrong_lines(proof):
    sides = re.findall(
        r"^ *(?:Let (\w+) = (.*)|(?:Then|That).*?, since (.*) = (.*))\.$", proof, re.M
    )
    letters = {letter for letter, *_ in sides}
    names = sorted(set(re.findall(NAME, " ".join(map(" ".join, sides)))) - letters - {"cyc"})
    rotated = re.findall(NAME, "".join(re.findall(r"rotations of (.*)\.", proof)))
    polynomials, *variables = ring(sorted({*names, *rotated, "unused"}), QQ)
    known = dict(zip(map(str, variables), variables, strict=True))
    turn = [(known[a], known[b]) for a, b in zip(rotated, rotated[1:] + rotated[:1], strict=True)]

    def cyc(p):
        images = [polynomials(p)]
        while len(images) < len(rotated):
            images.append(images[-1].compose(turn))
        return sum(images)

    def value(text):
        exact = re.sub(r"(\d+)/(\d+)", r"QQ(\1, \2)", text).replace("^", "**")
        return polynomials(eval(exact, {"cyc": cyc, "QQ": QQ, **known}))

    assert len([line for line in sides if not line[0]]) == proof.count(", since ") - 1, proof
    for letter, meaning, left, right in sides:
        if letter:
            known[letter] = value(meaning)
        elif value(left) != value(right):
            yield f"{left} = {right}"


def main(program, *claims):
    sys.setrecursionlimit(100_000)
    proved = wrong = 0
    for claim in claims:
        call = [
            program,
            "prove",
            claim,
            "--to",
            "text",
            "--timeout",
            os.environ.get("SECONDS_EACH", "60"),
        ]
        proof = subprocess.run(call, capture_output=True, text=True).stdout
        if proof.startswith("The claim is true, since"):
            proved += 1
            for line in wrong_lines(proof):
                wrong += 1
                print(f"{claim}: {line[:300]}", file=sys.stderr)
    print(f"{proved} of {len(claims)} proved, {wrong} wrong")
    return wrong > 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
