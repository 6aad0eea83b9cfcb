from gttm2dm.rendering.palettes import palette_names, read_palette


def test_lists_names_with_descriptions(run):
    rows = [line.split(maxsplit=1) for line in run("palettes").stdout.splitlines()]
    assert tuple(name for name, _ in rows) == palette_names()
    assert "Fig. 9" in dict(rows)["paper"]


def test_a_printed_palette_can_be_used_as_a_file(run, tmp_path):
    (tmp_path / "mine.pal").write_text(run("palettes", "paper").stdout)
    assert read_palette(tmp_path / "mine.pal") == read_palette("paper")


def test_a_bad_file_is_not_printed(run, tmp_path):
    (tmp_path / "mine.pal").write_text("(set-dm-var 'all-rules '((swng 2)))")
    result = run("palettes", tmp_path / "mine.pal")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "Did you mean SWING?" in result.stderr
