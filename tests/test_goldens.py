"""The project's own golden suite."""

from program import ROOT


def test_the_goldens_match(headlight):
    report = ROOT / "build/goldens.html"
    result = headlight.json(
        "test", ROOT / "tests/goldens/suite.yaml", "--strict", "--report", report, status=None
    )
    assert [case for case in result["cases"] if not case["match"]] == [], f"see {report}"
    assert result["unused_goldens"] == []
