"""Holds Headlight's comparison and three others against the labelled set."""

import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import flip_evaluator
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from labelled_set import HEADLIGHT, Pair, labelled_set

Values = NDArray[np.float64]
AROUND = [(y, x) for x in (-1, 0, 1) for y in (-1, 0, 1) if x or y]
TO_YIQ = np.array(
    [
        [0.29889531, 0.58662247, 0.11448223],
        [0.59597799, -0.2741761, -0.32180189],
        [0.21147017, -0.52261711, 0.31114694],
    ]
)


def over_white(path: Path) -> Values:
    pixels = np.asarray(Image.open(path).convert("RGBA")) / 255
    return np.asarray(1 + (pixels[..., :3] - 1) * pixels[..., 3:])


def fails(*command: str | Path) -> bool:
    status = subprocess.run(command, capture_output=True).returncode
    assert status in (0, 1), command
    return status == 1


def pixelmatch_fails(pair: Pair) -> bool:
    """Its rule with its defaults: a YIQ distance past 0.1, at a pixel that Vysniauskas's test does not call anti-aliased."""
    pictures = [over_white(path) @ TO_YIQ.T * 255 for path in (pair.actual, pair.expected)]
    height, width = pictures[0].shape[:2]

    def neighbours(y: int, x: int) -> list[tuple[int, int]]:
        return [
            (y + down, x + across)
            for down, across in AROUND
            if 0 <= y + down < height and 0 <= x + across < width
        ]

    def is_in_flat(picture: Values, at: tuple[int, int]) -> bool:
        around = neighbours(*at)
        return sum(bool((picture[place] == picture[at]).all()) for place in around) + (len(around) < 8) > 2

    def is_antialiased(picture: Values, y: int, x: int) -> bool:
        around = neighbours(y, x)
        steps = [picture[place][0] - picture[y, x, 0] for place in around]
        if steps.count(0) + (len(around) < 8) > 2 or min(steps) >= 0 or max(steps) <= 0:
            return False
        ends = (around[steps.index(end)] for end in (min(steps), max(steps)))
        return any(all(is_in_flat(each, end) for each in pictures) for end in ends)

    distances = (pictures[0] - pictures[1]) ** 2 @ [0.5053, 0.299, 0.1957]
    return any(
        not any(is_antialiased(each, y, x) for each in pictures)
        for y, x in np.argwhere(distances > 35215 * 0.1**2)
    )


def best_threshold(scores: Values, are_changes: NDArray[np.bool_]) -> float:
    """FLIP gives a score and no verdict, so it gets the threshold with the fewest mistakes on this very set."""
    return float(min(scores, key=lambda threshold: int(((scores > threshold) != are_changes).sum())))


def main() -> None:
    pairs = labelled_set(sys.argv[1])
    are_changes = np.array([pair.is_change for pair in pairs])
    rules: dict[str, Callable[[Pair], bool]] = {
        "Headlight": lambda pair: fails(HEADLIGHT, "compare", pair.actual, pair.expected),
        "pixelmatch": pixelmatch_fails,
        "ImageMagick": lambda pair: fails(
            "compare", "-metric", "AE", "-fuzz", "1%", pair.actual, pair.expected, "null:"
        ),
    }
    verdicts = {name: np.array([rule(pair) for pair in pairs]) for name, rule in rules.items()}
    errors = (
        flip_evaluator.evaluate(
            over_white(p.expected).astype("f4"), over_white(p.actual).astype("f4"), "LDR", applyMagma=False
        )[0]
        for p in pairs
    )
    for name, scores in zip(
        ("mean", "worst pixel"), np.array([(e.mean(), e.max()) for e in errors]).T, strict=True
    ):
        threshold = best_threshold(scores, are_changes)
        verdicts[f"FLIP's {name} > {threshold:.2g}"] = scores > threshold

    def row(title: str, chosen: NDArray[np.bool_]) -> str:
        wrong = (str((verdict != are_changes)[chosen].sum()) for verdict in verdicts.values())
        return f"| {title} | {chosen.sum()} | {' | '.join(wrong)} |"

    print(f"| | pairs | {' | '.join(verdicts)} |\n" + "|---" * (len(verdicts) + 2) + "|")
    for title, is_change in (("**misses**", True), ("**false alarms**", False)):
        print(row(title, are_changes == is_change))
        for kind in dict.fromkeys(pair.kind for pair in pairs if pair.is_change == is_change):
            print(row(kind, np.array([pair.kind == kind for pair in pairs])))
    for pair in (
        pair for pair, verdict in zip(pairs, verdicts["Headlight"], strict=True) if verdict != pair.is_change
    ):
        print(f"Headlight is wrong on {pair.actual.name} against {pair.expected.name}", file=sys.stderr)


if __name__ == "__main__":
    main()
