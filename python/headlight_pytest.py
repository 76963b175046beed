"""The wheel's pytest plugin. It imports the package only for the tests that use its fixtures."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from headlight import Renderer

UPDATE = "--headlight-update"


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption(UPDATE, action="store_true", help="write the golden pictures that are missing or differ")


def file_stem(name: str) -> str:
    """A name that had to be changed gets a digest, so that two tests never share a file."""
    stem = re.sub(r"[^A-Za-z0-9_.\[\]=,+-]", "_", name).lstrip(".")[:150]
    return stem if stem == name else f"{stem}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"


class Golden:
    """Holds pictures against the files in goldens/MODULE beside the test."""

    def __init__(self, request: pytest.FixtureRequest, renderer: Renderer, scratch: Path) -> None:
        module = Path(request.node.path)
        self._folder = module.parent / "goldens" / module.stem
        self._test = request.node.nodeid.split("::", 1)[1].replace("::", ".")
        self._updates = request.config.getoption(UPDATE)
        self._renderer = renderer
        self._scratch = scratch
        self._used: set[str] = set()

    def __call__(self, picture: Any, name: str | None = None, **tolerance: Any) -> None:
        """Fails the test unless the array matches its golden. Keywords are the flags of `headlight compare`."""
        __tracebackhide__ = True
        from headlight._comparison import as_file

        stem = file_stem(self._test if name is None else f"{self._test}.{name}")
        if stem in self._used:
            pytest.fail(f"this test has checked {stem} already; give each picture a name of its own")
        self._used.add(stem)
        actual = Path(as_file(picture, self._scratch / f"{stem}.actual"))
        golden = self._folder / (stem + actual.suffix)
        if not golden.exists():
            # Or --headlight-update would pass a misspelt keyword.
            self._renderer.compare(actual, actual, **tolerance)
            problem = f"{golden} is missing"
        else:
            diff = self._scratch / f"{stem}.diff.png"
            verdict = self._renderer.compare(actual, golden, **{"diff": diff, **tolerance})
            if verdict:
                return
            problem = f"{golden} differs: {verdict.message}" + (
                f"\ndifferences: {diff}" if diff.exists() else ""
            )
        if not self._updates:
            pytest.fail(f"{problem}\nactual: {actual}\nif that is right, run pytest with {UPDATE}")
        self._folder.mkdir(parents=True, exist_ok=True)
        golden.write_bytes(actual.read_bytes())


@pytest.fixture(scope="session")
def headlight_renderer() -> Iterator[Renderer]:
    """One warm Renderer for all tests. It draws in software, so that goldens agree between machines."""
    from headlight import Renderer

    with Renderer(device="cpu") as renderer:
        yield renderer


@pytest.fixture
def golden(request: pytest.FixtureRequest, headlight_renderer: Renderer, tmp_path: Path) -> Golden:
    """golden(picture) fails the test unless the picture matches the one that is stored for it."""
    return Golden(request, headlight_renderer, tmp_path)
