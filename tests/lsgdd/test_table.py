import csv
import json

import pytest

import lsgdd
from numeric.bounds import EXCLUDED_BY_SEARCH
from numeric.linked import LinkedSystem

# Ranges of the largest f that were computed independently of this program.
KNOWN = {
    (12, 6): (4, 4),
    (27, 9): (5, 5),
    (27, 18): (4, 4),
    (36, 12): (5, 15),
    (36, 24): (2, 7),
    (48, 24): (2, 14),
    (56, 28): (8, 22),
    (64, 16): (5, 18),
    (64, 48): (5, 5),
    (80, 20): (6, 36),
    (80, 60): (2, 7),
    (100, 40): (1, 47),
    (100, 60): (1, 23),
    (108, 36): (3, 24),
    (108, 54): (1, 31),
    (108, 72): (2, 7),
    (120, 60): (1, 42),
    (125, 25): (8, 40),
    (125, 100): (6, 6),
    (132, 66): (12, 56),
    (144, 48): (1, 57),
    (144, 96): (1, 14),
    (150, 30): (3, 70),
    (150, 120): (2, 8),
    (192, 96): (7, 54),
    (196, 84): (1, 95),
    (196, 112): (1, 47),
}


def rows_of(run, *arguments):
    outcome = run("table", *arguments, "--format", "json")
    assert outcome.status == 0
    return json.loads(outcome.out)["rows"]


def test_table_1(run):
    rows = rows_of(run)
    assert [tuple(row["parameters"][:2]) for row in rows] == list(KNOWN)
    for row, (lower, upper) in zip(rows, KNOWN.values(), strict=True):
        assert lower <= row["lower"] <= row["upper"] == upper
    assert [row["parameters"] for row in rows if row["paper"] is None] == [[120, 60, 20, 6, 24, 30]]
    assert (rows[2]["paper"]["lower"], rows[2]["paper"]["upper"]) == (2, 3)


def test_table_2(run):
    rows = rows_of(run, "--non-integral")
    absent = [tuple(row["parameters"][:4]) for row in rows if row["design"] == "no"]
    assert absent == [
        *[(12, 6, 6, 2), (20, 10, 10, 2), (28, 14, 14, 2), (36, 6, 6, 6), (36, 18, 9, 4), (36, 18, 18, 2)],
        *[(44, 22, 22, 2), (45, 15, 15, 3)],
    ]
    assert len(rows) == 25 and rows_of(run, "--non-integral", "--open") == []


@pytest.mark.parametrize("options", [{"bases": True}, {"non_integral": True}])
def test_construct_reaches_every_lower_bound(options):
    for row in lsgdd.table(**options).rows:
        result = lsgdd.construct(row.parameters, using=row.construction)
        assert result.holds == (row.design == "yes")
        assert (result.system.f if result.holds else 1) == row.lower


@pytest.mark.parametrize("parameters", EXCLUDED_BY_SEARCH, ids=str)
def test_the_search_that_a_bound_names_finds_nothing(run, tmp_path, monkeypatch, parameters):
    monkeypatch.chdir(tmp_path)
    (row,) = (row for row in lsgdd.table(parameters.v, bases=True).rows if row.parameters == parameters)
    command = row.upper_reason.partition(": lsgdd ")[2].split()
    report = json.loads(run(*command, "-j", 1, "--format", "json").out)
    assert (row.upper_condition, report["status"]) == ("exhaustive search", "none") and report["work"] > 0
    assert tuple(report["parameters"].values())[:6] == parameters and report["parameters"]["f"] == row.upper + 1


def test_a_long_table_builds_no_system(monkeypatch):
    monkeypatch.setattr(LinkedSystem, "__init__", None)
    assert len(lsgdd.table(9999).rows) == 775


def test_open_rows(run):
    unsettled = rows_of(run, "--open")
    settled = [row["parameters"][:2] for row in rows_of(run) if row not in unsettled]
    assert all(row["lower"] < row["upper"] for row in unsettled) and len(settled) + len(unsettled) == 27
    assert all(row in settled for row in [[12, 6], [27, 9], [27, 18], [64, 48], [125, 100]])


def test_csv_holds_what_json_does(run):
    records = list(csv.DictReader(run("table", "--format", "csv").out.splitlines()))
    for record, row in zip(records, rows_of(run), strict=True):
        assert [int(record[name]) for name in ("v", "k", "m", "n", "lambda1", "lambda2")] == row["parameters"]
        assert (int(record["lower"]), record["upper_reason"]) == (row["lower"], row["upper_reason"])
        assert record["paper_upper"] == (str(row["paper"]["upper"]) if row["paper"] else "")


@pytest.mark.parametrize("format", ["text", "markdown", "latex"])
def test_printed_formats(run, format):
    assert "(120,60,20,6,24,30)" in run("table", "--format", format).out
    assert "Hilbert symbol" in run("table", "--non-integral", "--format", format).out
    assert "0 rows" in run("table", "--max-v", 5, "--format", format).out


@pytest.mark.parametrize("max_v", [0, -5, 10**12, "many"])
def test_bad_ranges(run, max_v):
    outcome = run("table", "--max-v", max_v)
    assert (outcome.status, outcome.out) == (2, "") and outcome.err
