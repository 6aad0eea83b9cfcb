import csv
import io
import socket
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest
from lxml import etree

from gttm2dm.cli import database as cli
from gttm2dm.site.database import sources
from support.shared import ROOT, SHARED, needs_shared

LULLABY = ROOT / "examples" / "lullaby"
TITLED_SCORE = (LULLABY / "score.musicxml").read_bytes()
SCORE = b"\n".join(
    line for line in TITLED_SCORE.split(b"\n") if b"<work>" not in line and b"<creator" not in line
)
TREE = (LULLABY / "TS.xml").read_bytes()
SONG_LIST = """export const song_list = [
  { title: "Error", author: "Error" },
  { title: "Lied <b> & \\"Tanz\\"", author: "Antonín Dvořák" },
  { title: "さくら", author: "=Anon" },
];"""
MIRROR = {
    "mirror/lib/song-list.ts": SONG_LIST,
    "mirror/README.md": "Not a part of the database.",
    "mirror/example/01/MSC-01.xml": SCORE,
    "mirror/example/01/TS-01.xml": TREE,
    "mirror/example/02_1/MSC-02_1.xml": SCORE,
    "mirror/example/02_2/MSC-02_2.xml": SCORE,
}


def zipped(files, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def details(path):
    score = etree.parse(path)
    tempos = score.xpath("//sound/@tempo")
    return score.findtext("work/work-title"), score.findtext("identification/creator"), *tempos


def index(folder):
    return list(csv.reader((folder / "index.csv").read_text("utf-8").splitlines()))[1:]


@pytest.fixture(autouse=True)
def no_real_mirror(monkeypatch):
    monkeypatch.setattr(cli, "MIRROR_URL", "no test may use the real mirror")
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "installed"


@pytest.fixture
def install(run, tmp_path, folder):
    def install(files=MIRROR, corrections=None):
        archive, table = tmp_path / "database.zip", tmp_path / "corrections.csv"
        archive.write_bytes(files if isinstance(files, bytes) else zipped(files))
        if corrections is None:
            return run("database", archive, "-o", folder)
        table.write_bytes(corrections if isinstance(corrections, bytes) else corrections.encode())
        return run("database", archive, "-o", folder, "--corrections", table)

    return install


@pytest.fixture(scope="module")
def server():
    archive = zipped(MIRROR)
    replies = {
        "/whole.zip": (200, {"Content-Length": len(archive)}, archive),
        "/unsized.zip": (200, {}, archive),
        "/moved.zip": (302, {"Location": "/whole.zip"}, b""),
        "/cut.zip": (200, {"Content-Length": len(archive)}, archive[:100]),
        "/huge.zip": (200, {"Content-Length": 10**12}, b""),
        "/login.zip": (200, {}, b"<html>Sign in</html>"),
    }

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            status, headers, body = replies.get(self.path, (404, {}, b""))
            self.send_response_only(status)
            for name, value in headers.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(body)

    with HTTPServer(("127.0.0.1", 0), Handler) as http:
        threading.Thread(target=http.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{http.server_port}"
        http.shutdown()


def test_a_zip_is_installed_with_names_index_and_credit(install, folder):
    result = install()
    assert (result.exit_code, result.stderr) == (0, "")
    assert "Installed 2 pieces" in result.stdout and "Masatoshi Hamanaka" in result.stdout
    assert "Masatoshi Hamanaka" in (folder / "CREDIT.txt").read_text()
    assert (folder / "01/TS-01.xml").read_bytes() == TREE
    assert details(folder / "01/MSC-01.xml") == ('Lied <b> & "Tanz"', "Antonín Dvořák", "84")
    assert index(folder) == [
        ["01", 'Lied <b> & "Tanz"', "Antonín Dvořák", "MSC TS"],
        ["02_1", "さくら", "'=Anon", "MSC"],
        ["02_2", "さくら", "'=Anon", "MSC"],
    ]


@pytest.mark.parametrize("name", ["whole.zip", "unsized.zip", "moved.zip"])
def test_a_url_gives_the_same_bytes(install, folder, run, server, tmp_path, name):
    install()
    assert run("database", f"{server}/{name}", "-o", tmp_path / "other").exit_code == 0
    assert contents(tmp_path / "other") == contents(folder)


def test_the_defaults_are_the_mirror_and_a_folder_here(run, server, tmp_path, monkeypatch):
    monkeypatch.setattr(cli, "MIRROR_URL", f"{server}/whole.zip")
    monkeypatch.chdir(tmp_path)
    assert run("database").stderr == f"Downloading {server}/whole.zip\n"
    assert (tmp_path / "gttm-database/01/TS-01.xml").read_bytes() == TREE


def test_an_installed_folder_is_a_source_even_for_a_folder_inside_it(install, folder, run):
    install()
    expected = contents(folder)
    for _ in range(2):
        assert run("database", folder, "-o", folder / "copy").exit_code == 0
    assert contents(folder / "copy") == expected
    assert "also an input" in run("database", folder, "-o", folder).stderr


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("absent.zip", "the download failed"),
        ("cut.zip", "broke off after 100 of"),
        ("huge.zip", "limit of 200 MB"),
        ("login.zip", "not a ZIP file"),
    ],
)
def test_a_bad_download_writes_nothing(run, server, folder, name, message):
    result = run("database", f"{server}/{name}", "-o", folder)
    assert result.exit_code == 1 and message in result.stderr and not folder.exists()


def test_a_download_of_unstated_size_is_capped(run, server, folder, monkeypatch):
    monkeypatch.setattr(sources, "MAX_FILE_BYTES", 100)
    assert "more than the limit" in run("database", f"{server}/unsized.zip", "-o", folder).stderr


def test_a_server_that_is_down_is_reported(run, folder):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        result = run("database", f"http://127.0.0.1:{reserved.getsockname()[1]}/", "-o", folder)
    assert result.exit_code == 1 and "the download failed" in result.stderr


def test_a_file_url_is_refused(run, folder, tmp_path):
    assert "only http and https" in run("database", tmp_path.as_uri(), "-o", folder).stderr


def test_paths_in_the_zip_never_decide_where_a_file_goes(install, tmp_path):
    names = ["../../MSC-1.xml", f"{tmp_path}/ts-01.XML", "..\\..\\MSC-03.xml", "../escaped.txt"]
    install(dict(zip(names, [SCORE, TREE, SCORE, "text"], strict=True)))
    assert {name for name in contents(tmp_path) if not name.startswith("installed/")} == {
        "database.zip"
    }
    assert [row[::3] for row in index(tmp_path / "installed")] == [["01", "MSC TS"], ["03", "MSC"]]


def test_unpacking_is_capped(install, folder, monkeypatch):
    monkeypatch.setattr(sources, "MAX_FILE_BYTES", 1_000_000)
    assert "limit of 1 MB" in install({"MSC-01.xml": b" " * 1_000_001}).stderr
    monkeypatch.setattr(sources, "MAX_ARCHIVE_ENTRIES", 3)
    assert "limit of 3 entries" in install().stderr
    assert not folder.exists()


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (zipped(MIRROR)[:-30], "not a ZIP file"),
        (zipped(MIRROR, zipfile.ZIP_STORED).replace(b"<pitch>", b"<patch>"), "damaged (Bad CRC"),
        (zipped(MIRROR, zipfile.ZIP_BZIP2), "packed in an unusual way"),
        ({"notes.txt": "text"}, "no file named like MSC-01.xml"),
        (MIRROR | {"TS-09.xml": TREE[:500]}, "database.zip/TS-09.xml:"),
        (MIRROR | {"TS-09.xml": "<html/>"}, "holds <html> instead of <tstree>"),
        (MIRROR | {"TS-1.xml": "<tstree/>"}, "another TS file for piece 01"),
    ],
    ids=["cut", "crc", "bzip2", "nothing", "cut xml", "wrong xml", "twice"],
)
def test_a_bad_source_leaves_an_installation_as_it_was(install, folder, files, message):
    install()
    before = contents(folder)
    result = install(files, "number,title\n1,New")
    assert result.exit_code == 1 and message in result.stderr
    assert contents(folder) == before


def test_files_under_each_others_names_are_put_right(install, folder):
    result = install({"MSC-01.xml": SCORE, "GPR-01.xml": "<MPR/>", "MPR-01.xml": "<GPR/>"})
    assert "the content is MPR, not GPR" in result.stderr
    assert (folder / "01/GPR-01.xml").read_text() == "<GPR/>"


@pytest.mark.parametrize(
    "table",
    [
        "number,title,composer,tempo\n1,Berceuse,,72.5\n2,,Fauré,60\n2_2,,,66\n",
        "My list\r\n\r\nNUMBER;Tempo;Title;Composer\r1,0;72,5;Berceuse\r2;60;;Fauré\r2_2;66".encode(
            "utf-16"
        ),
    ],
    ids=["clean", "spreadsheet"],
)
def test_corrections_win_and_empty_cells_change_nothing(install, folder, table):
    install()
    assert install(corrections=table).stderr == ""
    assert details(folder / "01/MSC-01.xml") == ("Berceuse", "Antonín Dvořák", "72.5")
    assert details(folder / "02_1/MSC-02_1.xml") == ("さくら", "Fauré", "60")
    assert details(folder / "02_2/MSC-02_2.xml") == ("さくら", "Fauré", "66")
    assert index(folder)[0][1] == "Berceuse"


def test_a_tempo_is_added_where_a_score_has_none(install, folder):
    install({"MSC-01.xml": SCORE.replace(b'<sound tempo="84"/>', b"")}, "number,tempo\n1,50")
    assert details(folder / "01/MSC-01.xml") == (None, None, "50")


@pytest.mark.parametrize(
    ("table", "status", "message"),
    [
        ("number,tempo\n1,fast", 1, "corrections.csv:2: tempo is 'fast'"),
        ("number,tempo\n1,0", 1, "corrections.csv:2: the tempo is 0"),
        ("number,title\n1,A\n01,B", 1, "corrections.csv:3: '01' has a row already"),
        ("number,title\nfirst,A", 1, "'first' is not a piece's number"),
        ("number,files\n1,A", 1, "nothing to correct"),
        ("number,title,tempi\n1,A,60", 0, "'tempi' is not used. Did you mean tempo?"),
        ("number,title\n77,A", 0, "has no piece 77"),
    ],
)
def test_faults_in_corrections_are_named(install, folder, table, status, message):
    result = install(corrections=table)
    assert result.exit_code == status and message in result.stderr
    assert folder.exists() == (status == 0)


def test_installing_again_keeps_edits_and_other_pieces(install, folder):
    install()
    (folder / "01/TS-01.xml").write_text("my analysis")
    result = install({"TS-01.xml": TREE, "MSC-05.xml": TITLED_SCORE, "TS-06.xml": TREE})
    assert "TS-01.xml: your own version is kept" in result.stderr
    assert "MSC-06.xml: this score is missing" in result.stderr
    assert (folder / "01/TS-01.xml").read_text() == "my analysis"
    assert [row[2] for row in index(folder)] == [
        "Antonín Dvořák", "'=Anon", "'=Anon", "Johannes Brahms", "",
    ]  # fmt: skip


@pytest.mark.parametrize(
    "titles",
    [{"song-list.ts": SONG_LIST.replace('"Error",', "'Error',")}, {"index.csv": "a,b\n1,2"}],
)
def test_an_unreadable_list_of_titles_gives_none_rather_than_wrong_ones(install, folder, titles):
    result = install({"MSC-01.xml": SCORE} | titles)
    assert result.stderr.startswith("warning") and f"database.zip/{min(titles)}" in result.stderr
    assert index(folder) == [["01", "", "", "MSC"]]


@needs_shared
def test_the_reference_data_installs_with_its_own_index_and_notes(run, folder):
    def notes(path):
        return [" ".join(note.itertext()).split() for note in etree.parse(path).iter("note")]

    assert run("database", SHARED / "gttm", "-o", folder).stderr == ""
    assert index(folder) == index(SHARED / "gttm")
    for path in (SHARED / "gttm").glob("*/*.xml"):
        copy = folder / path.parent.name / path.name
        read = notes if path.name.startswith("MSC") else Path.read_bytes
        assert read(copy) == read(path)
