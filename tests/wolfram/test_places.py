"""The ways in which scripts ask where things are."""

from frcore.errors import Report
from frcore.wolfram import Evaluator, input_form


def test_find_file(tmp_path):
    (tmp_path / "here.m").write_text("")
    ev = Evaluator(Report())
    ev.directory = tmp_path
    ev.packages.add("Known`")
    assert ev.run('FindFile["here.m"]') == str(tmp_path / "here.m")
    assert input_form(ev.run('FindFile["absent.m"]')) == "$Failed"
    assert ev.run('FileNameTake[FindFile["Known`"]]') == "Known.m"


def test_there_is_a_user_folder_and_no_front_end():
    ev = Evaluator(Report())
    assert ev.run('If[$FrontEnd === Null, FileNameJoin[{$UserBaseDirectory, "A"}]]') == "~/.Mathematica/A"
