"""The rule of docs/contributing.md for the folders of core."""

import graphlib
import re
from pathlib import Path

from program import ROOT


def test_no_folder_needs_one_that_needs_it():
    needs = {}
    for source in (*ROOT.glob("core/**/*.cpp"), *ROOT.glob("core/**/*.h")):
        own = source.parent.relative_to(ROOT)
        included = re.findall(r'#include "(core/.*)"', source.read_text())
        needs.setdefault(own, set()).update({Path(name).parent for name in included} - {own})
    # The sorter raises an error that names the folders of any cycle.
    order = list(graphlib.TopologicalSorter(needs).static_order())
    assert order[0] == Path("core/base")
