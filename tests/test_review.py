"""What people see of a failure: the HTML report, the job summary and GitHub's annotations."""

import os
import re
import subprocess
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest

from browser import opened
from program import EXECUTABLE, ROOT
from suites import AWKWARD, case, statuses, write_suite

NAMES = [
    AWKWARD,
    "a|b `c` *d* _e_ ~~f~~ $g$ &amp;",
    "[link](x) ![image](y) www.example.com me@example.com #1",
    "50%0A, ::warning::x ##[error]y",
    "-$(touch owned) ?",
]


def failing_suite(headlight, names, passing=0):
    headlight.run("test", write_suite(headlight, [case(name) for name in names]), "--update")
    return write_suite(
        headlight, [case(name, "--azimuth", 30 if i < passing else 40) for i, name in enumerate(names)]
    )


def shown(page):
    return page.value(
        "[...document.querySelectorAll('.name')].filter(e => !e.closest('[hidden]')).map(e => e.textContent)"
    )


def choose(page, control, value):
    page.value(
        f"(e => {{ e.value = {value!r}; e.dispatchEvent(new Event('input')); }})(document.getElementById('{control}'))"
    )


def test_the_report_of_a_thousand_cases(headlight):
    names = [f"case {i}" for i in range(999)] + [AWKWARD]
    headlight.run(
        "test", failing_suite(headlight, names, passing=20), "--report", "out/report.html", status=1
    )

    with opened(headlight.folder / "out/report.html") as page:
        assert shown(page) == names[20:] + names[:20]
        assert page.value("document.querySelectorAll('.blend').length") < 20

        def focused(selector, expression):
            return page.value(f"(e => {expression})(document.activeElement.querySelector('{selector}'))")

        page.press("j", "j", "j", "k")
        assert focused(".name", "e.textContent") == "case 21"
        assert "--azimuth 40" in focused("pre", "e.textContent")
        assert [
            focused(f".{role}", "e.decode().then(() => e.naturalWidth)")
            for role in ("expected", "actual", "diff")
        ] == [32] * 3
        clips = []
        for key in ("ArrowRight", "f", "f"):
            page.press(key)
            clips.append(focused(".over", "getComputedStyle(e).clipPath"))
        assert [clip.split()[-1] for clip in clips] == ["55%)", "100%)", "0%)"]
        width = focused(".diff", "e.width")
        page.press("+", "+")
        assert focused(".diff", "e.width") > 3.5 * width
        assert focused(".diff", "getComputedStyle(e).imageRendering") == "pixelated"
        page.screenshot(ROOT / "build/report-screenshot.png")

        page.press("/")
        page.call("Input.insertText", text="CASE 19")
        assert shown(page) == [name for name in names[20:] + names[:20] if "19" in name]
        choose(page, "status", "passed")
        assert shown(page) == ["case 19"]
        choose(page, "status", "failed")
        page.press("j", "Enter", "j", "j")
        assert focused(".name", "e.textContent") == "case 190"


def test_the_report_s_command_accepts_the_chosen_cases_and_no_others(headlight):
    suite = failing_suite(headlight, [*NAMES, "x*", "xy", "x[y]"])
    headlight.run("test", suite, "--report", "out/report.html", status=1)
    with opened(headlight.folder / "out/report.html") as page:
        page.value("document.getElementById('all').click(); document.getElementById('none').click()")
        assert page.value("document.getElementById('command').hidden")
        page.press(*["j", "a"] * 5)
        for text in ("x*", "x["):
            choose(page, "filter", text)
            page.value("document.getElementById('all').click()")
        command = page.value("document.getElementById('command').textContent")
    environment = {**os.environ, "PATH": f"{Path(EXECUTABLE).parent}:/bin"}
    subprocess.run(["sh", "-c", command], cwd=headlight.folder, env=environment, check=True)
    after = statuses(headlight.json("test", suite, status=1))
    assert [name for name, status in after.items() if status != "passed"] == [
        "xy"
    ] and "owned" not in headlight.names()


class Rendered(HTMLParser):
    """A summary, as GitHub's own Markdown library draws it."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.cells = set(), []
        extensions = [word for name in ("table", "autolink", "strikethrough") for word in ("-e", name)]
        self.feed(subprocess.check_output(["cmark-gfm", "--unsafe", *extensions, path], text=True))

    def handle_starttag(self, tag, _):
        self.tags.add(tag)
        self.cells += [""] if tag in ("td", "p", "li") else []

    def handle_data(self, data):
        if self.cells:
            self.cells[-1] += data.strip("\n")


def test_names_stay_text_in_the_summary(headlight):
    suite = failing_suite(headlight, ["good", *NAMES], passing=1)
    headlight.run("test", suite, "--summary", "s.md", status=1)
    summary = Rendered(headlight.folder / "s.md")
    assert summary.tags == {"h3", "code", "table", "thead", "tbody", "tr", "th", "td", "p"}
    assert summary.cells[0:15:3] == ["failed"] * 5 and summary.cells[1:15:3] == NAMES
    assert "1 passed, 5 failed" in (headlight.folder / "s.md").read_text() and "--update" in summary.cells[-1]

    suite = write_suite(headlight, [case("a", input="x|y\n\n# http://example.com/<b>.obj")])
    headlight.run("test", suite, "--summary", "s.md", status=2)
    summary = Rendered(headlight.folder / "s.md")
    assert (
        len(summary.cells) == 3
        and not summary.tags & {"a", "b", "h1"}
        and "http://example.com/<b>" in summary.cells[2]
    )


def test_the_summary_keeps_within_github_s_limit_and_what_the_step_wrote_before(headlight):
    headlight.write("e/a.png", np.zeros((2, 2)))
    for i in range(1500):
        headlight.write(f"a/{'<' * 200}{i}.png", "")
    headlight.environment["GITHUB_STEP_SUMMARY"] = str(headlight.write("step.md", "earlier\n"))
    headlight.run("compare", "a", "e", "--summary", "step.md", status=1)
    text = (headlight.folder / "step.md").read_text()
    assert text.startswith("earlier\n\n###") and len(text.encode()) < 1 << 20
    assert text.count("| failed |") + int(re.search(r"And (\d+) more", text)[1]) == 1501


def unescaped(text):
    return re.sub("%(25|0D|0A|3A|2C)", lambda match: chr(int(match[1], 16)), text)


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_each_failure_is_an_annotation_and_no_name_is_a_command(headlight, flags):
    failing_suite(headlight, ["good", *NAMES], passing=1)
    assert "::error " not in headlight.run("test", "in/suite.json", status=1).stdout
    headlight.environment |= {"GITHUB_ACTIONS": "true", "GITHUB_WORKSPACE": str(headlight.folder)}
    result = headlight.run("test", "in/suite.json", *flags, status=1)
    lines = (result.stdout + result.stderr).splitlines()
    commands = [line for line in lines if line.lstrip().startswith("::") or "##[" in line]
    found = [re.fullmatch(r"::error file=([^,:]*),line=1,title=([^,:]*)::(.*)", line) for line in commands]
    assert [(match[1], unescaped(match[2])) for match in found] == [("in/suite.json", name) for name in NAMES]
    assert all(unescaped(match[3]).startswith(name) for match, name in zip(found, NAMES, strict=True))
    assert not flags or list(statuses(headlight.json("test", "in/suite.json", status=1)))[1:] == NAMES
    assert not headlight.refuse("test", "::error::gone.yaml").startswith("::")
