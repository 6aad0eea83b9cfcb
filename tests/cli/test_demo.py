from gttm2dm.cli import demo


def test_the_demo_builds_every_example_and_says_what_to_open(run, tmp_path, monkeypatch):
    """All examples are found, and one is built, to keep this quick. CI builds them all."""
    found, find_sources = [], demo.find_sources

    def only_the_shortest(paths):
        found.extend(find_sources(paths))
        return [source for source in found if source.slug == "surprise"]

    monkeypatch.setattr(demo, "find_sources", only_the_shortest)
    monkeypatch.chdir(tmp_path)
    result = run("demo")
    assert [len(source.trees) for source in found] == [2, 2, 0, 2, 2, 2]
    assert (result.exit_code, result.stderr) == (0, "1/1 pieces\n")
    assert result.stdout.replace("\\", "/").endswith("Open demo/index.html in a browser.\n")
    assert "Surprise" in (tmp_path / "demo/index.html").read_text(encoding="utf-8")
    made = {path.suffix for path in (tmp_path / "demo/pieces/surprise").glob("ts-alg2-paper.*")}
    assert made == {".mid", ".ogg", ".mus", ".pal"}
