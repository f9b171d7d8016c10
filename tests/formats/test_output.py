import csv
import os

import pytest

from vcolor._formats.output import check_writable, replacing, write_rows


def test_labels_stay_as_typed_and_stay_text(tmp_path):
    plain = ["007", "São Paulo", 'a,"b"', "-3", -3]
    formulas = ["=1+1", "@x", "+A1", "-A1"]
    write_rows(tmp_path / "out.csv", ["vertex", "color"], [(x, 0) for x in plain + formulas])
    with open(tmp_path / "out.csv", encoding="utf-8-sig", newline="") as file:
        labels = [row["vertex"] for row in csv.DictReader(file)]
    assert labels == [*map(str, plain), *(f"'{label}" for label in formulas)]


def test_never_half_written(tmp_path):
    path = tmp_path / "out.csv"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as file:
        file.write(b"new")
        raise KeyboardInterrupt
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_never_over_the_input(tmp_path):
    source = tmp_path / "in.col"
    source.write_text("input")
    os.link(source, tmp_path / "alias")
    for path in source, tmp_path / "alias":
        with pytest.raises(ValueError, match="is the input file"):
            check_writable(path, inputs=[source])
    assert source.read_text() == "input"


def test_check_leaves_nothing_behind(tmp_path):
    check_writable(tmp_path / "out.csv")
    for path in tmp_path, tmp_path / "missing" / "out.csv", tmp_path / ("x" * 300), "":
        with pytest.raises(ValueError, match="cannot write"):
            check_writable(path)
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(os.name != "posix", reason="needs symbolic links and file modes")
def test_links_and_modes_are_kept(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(0o600)
    link.symlink_to(target)
    write_rows(link, ["vertex", "color"], [(1, 0)])
    assert target.read_bytes() == b"vertex,color\n1,0\n"
    assert link.is_symlink()
    assert target.stat().st_mode & 0o777 == 0o600
