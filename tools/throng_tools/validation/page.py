"""The findings as a page of the manual."""

from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path
from string import Template

from throng_tools.markdown import head, row
from throng_tools.validation import plots
from throng_tools.validation.suite import (
    MODELS,
    PEER,
    PREDICTION,
    TESTS,
    VERIFICATION,
    Findings,
    has_failed,
)
from throng_tools.validation.trial import DEFAULT_MODEL, Finding


def _cell(finding: Finding) -> str:
    found = finding.found.replace("|", "/")
    return f"**{found}, fails**" if has_failed([finding]) else found


def _fitted(finding: Finding) -> str:
    if not finding.comparison:
        return ""
    return "fitted" if finding.comparison.is_fitted else "not fitted"


def _predictions(findings: Findings) -> Iterator[str]:
    peer = {each.subject: each.found for each in findings.get((PEER, DEFAULT_MODEL), [])}
    yield head("Experiment", "Source", "Fitted", "Measured", "Window", "Throng", "JuPedSim")
    for name in PREDICTION:
        for each in findings.get((name, DEFAULT_MODEL), []):
            yield row(
                each.subject,
                each.source,
                _fitted(each),
                each.comparison.measured if each.comparison else "",
                each.expected,
                _cell(each),
                peer.get(each.subject, ""),
            )


def _rates_of_passage(findings: Findings) -> Iterator[str]:
    yield head("Route", "Fitted", "Window", "Throng")
    for each in findings.get(("green-guide", DEFAULT_MODEL), []):
        yield row(each.subject, _fitted(each), each.expected, _cell(each))


def _overview(findings: Findings) -> Iterator[str]:
    yield head("Test", *MODELS)
    for name, test in TESTS.items():
        title = test.title if name in VERIFICATION else f"{test.title}, `{test.calibration}`"
        if name != PEER:
            yield row(title, *(_verdict(findings.get((name, model), [])) for model in MODELS))


def _verdict(findings: list[Finding]) -> str:
    if all(finding.passed is None for finding in findings):
        return "not run"
    return "**fails**" if has_failed(findings) else "passes"


def _default_model(findings: Findings) -> Iterator[str]:
    yield head("Test", "What", "Expected", "Source", "Found")
    for name, test in VERIFICATION.items():
        for number, finding in enumerate(findings.get((name, DEFAULT_MODEL), [])):
            title, source = "" if number else test.title, finding.source or test.source
            yield row(title, finding.subject, finding.expected, source, _cell(finding))


def _failures(findings: Findings) -> Iterator[str]:
    yield head("Model", "Test", "What", "Expected", "Found")
    for model in MODELS[1:]:
        for name, test in VERIFICATION.items():
            for finding in findings.get((name, model), []):
                if has_failed([finding]):
                    yield row(
                        f"`{model}`", test.title, finding.subject, finding.expected, _cell(finding)
                    )


def _by_model(name: str, findings: Findings) -> Iterator[str]:
    columns = {
        m: {f.subject: f for f in findings[name, m]} for m in MODELS if (name, m) in findings
    }
    expected = {f.subject: f.expected for column in columns.values() for f in column.values()}
    yield head("", "Expected", *columns)
    for subject, text in expected.items():
        yield row(
            subject,
            text,
            *(_cell(column[subject]) if subject in column else "" for column in columns.values()),
        )


def write_page(findings: Findings, path: Path, command: str, seeds: int) -> None:
    """The plots go into a folder named like the page."""
    pictures = path.with_suffix("")
    pictures.mkdir(parents=True, exist_ok=True)
    for name in plots.REFERENCES:
        plots.draw(name, findings, pictures / f"{name}.png")
    tables = {
        name.replace("-", "_"): _by_model(name, findings)
        for name in TESTS
        if name not in VERIFICATION
    }
    tables |= {
        "predictions": _predictions(findings),
        "green_guide": _rates_of_passage(findings),
        "overview": _overview(findings),
        "default_model": _default_model(findings),
        "failures": _failures(findings),
    }
    template = Template(files(__package__).joinpath("page.md").read_text(encoding="utf-8"))
    parts = {key: "\n".join(lines) for key, lines in tables.items()}
    path.write_text(
        template.substitute(parts, command=command, seed_count=seeds, pictures=pictures.name),
        encoding="utf-8",
    )
