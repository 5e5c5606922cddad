"""Draws the figures of the docs into the folder that is given."""

import sys
from pathlib import Path
from typing import Any

import subcad

EXAMPLES = Path(__file__).resolve().parent
PLOTS: dict[str, tuple[str, str, dict[str, Any]]] = {
    "circle": ("circle-left-arc", "A circle and the y-axis", {"invariance": "sign"}),
    "example-1": ("circle-left-arc", "Example 1: the variety of the circle", {"variety": True}),
    "example-2": ("disc-diameter", "Example 2: the variety of x = 0", {"variety": True}),
    "example-3": ("half-disc", "Example 3: one layer", {"layers": 1}),
    "example-4": ("circle-left-arc", "Example 4: one layer of the variety", {"variety": True, "layers": 1}),
    "pid": ("pid-plane", "The stable gains of a PID controller", {}),
    "tutorial-cells": ("circle", "The 13 cells of a circle", {"invariance": "sign"}),
    "tutorial-variety": ("circle", "The variety", {"variety": True}),
    "tutorial-layer": ("circle", "Its top layer", {"variety": True, "layers": 1}),
    "quadrics": ("quadrics", "The quadrics: one layer of the variety", {"variety": True, "layers": 1}),
}


def ladder() -> str:
    """The ladder of length 2 in each cell of a computed path round the corner."""
    path = subcad.Problem.read(EXAMPLES / "ladder-2.cad").path("-4, 1/2, -2, 1/2", "-1/2, 2, -1/2, 4")
    lines = []
    for at, site in enumerate(path.sites):
        x, y, w, z = map(float, site.point)
        colour = f"hsl({210 - 190 * at // len(path.sites)},80%,45%)"
        lines.append(
            f'<path d="M{x:.3f} {-y:.3f}L{w:.3f} {-z:.3f}" stroke="{colour}" stroke-width="0.015"/>\n'
        )
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" width="480" height="480" viewBox="-4.6 -4.6 4.8 4.8">\n'
        '<rect x="-4.6" y="-4.6" width="4.8" height="4.8" fill="#fff"/>\n'
        '<path d="M-4.6 0H0V-4.6M-4.6 -1H-1V-4.6" fill="none" stroke="#222" stroke-width="0.03"/>\n'
        f"{''.join(lines)}</svg>\n"
    )


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, (example, title, options) in PLOTS.items():
        problem = subcad.Problem.read(EXAMPLES / f"{example}.cad", **options)
        (folder / f"{name}.svg").write_text(problem.plot(title))
    states = subcad.Problem.read(EXAMPLES / "toggle.cad").classify("generic")
    (folder / "toggle.svg").write_text(states.plot("Steady states of the toggle switch", (0, 8, 0, 8)))
    acnode = "x^3 - x^2 - y^2 >= 0"
    (folder / "acnode.svg").write_text(subcad.Problem(acnode).plot_set(acnode, (-0.5, 2.5, -1.2, 1.2)))
    (folder / "ladder.svg").write_text(ladder())


if __name__ == "__main__":
    main(Path(sys.argv[1]))
