import pytest

from frcore.errors import FrcoreError, Report
from frcore.wolfram import Evaluator, Limits

SMALL = Limits(terms=2000, leaves=100_000, loop_passes=20_000, steps=100_000, string_length=10_000)


@pytest.mark.parametrize(
    ("source", "limit"),
    [
        ("While[True]", "loop_passes"),
        ("x = x + 1", "recursion"),
        ("a := b; b := a; a", "recursion"),
        ("f[x_] := 1 + f[x]; f[1]", "recursion"),
        ("f[x_] := f[x + 1]; f[1]", "iterations"),
        ("f[0] = 1; f[n_] := f[n - 1] + f[n - 1]; f[100]", "steps"),
        ("MatchQ[Sum[a[i], {i, 60}], x_ + y_ /; False]", "steps"),
        ("Nest[{#, #} &, x, 100]", "leaves"),
        ("Nest[f, x, 15000] /. x -> y", "recursion"),
        ("Expand[(a + b + c + d)^1000]", "terms"),
        ("Expand[Product[a[i] + b[i], {i, 40}]]", "terms"),
        ("Range[10^12]", "terms"),
        ("Table[0, {10^3}, {10^3}]", "terms"),
        ("Permutations[Range[20]]", "terms"),
        ("IdentityMatrix[10^6]", "terms"),
        ("10^10^10", "integer_bits"),
        ("Nest[# # &, 3, 100]", "integer_bits"),
        ("(10^9)!", "integer_bits"),
        ('Nest[# <> # &, "a", 100]', "string_length"),
    ],
)
def test_runaway_input_is_refused_by_name(source, limit):
    ev = Evaluator(Report(), SMALL)
    with pytest.raises(FrcoreError, match=f"'{limit}'") as caught:
        ev.run(source)
    assert caught.value.diagnostics[0].location
    assert ev.run("1 + 1") == 2


@pytest.mark.parametrize(
    "source",
    [
        'Run["touch made"]',
        'Export["made", 1]',
        '1 >> "made"',
        'DeleteFile["kept"]',
        'Import["kept"]',
        '<< "!touch made"',
    ],
)
def test_programs_cannot_act_on_the_machine(ev, tmp_path, monkeypatch, source):
    monkeypatch.chdir(tmp_path)
    ev.directory = tmp_path
    (tmp_path / "kept").touch()
    with pytest.raises(FrcoreError, match="not allow"):
        ev.run(source)
    assert [path.name for path in tmp_path.iterdir()] == ["kept"]
