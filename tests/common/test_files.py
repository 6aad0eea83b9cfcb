import os

import pytest

from gttm2dm import InputError, InputWarning
from gttm2dm.common.reading import decode_text, read_bytes
from gttm2dm.common.safe_xml import parse_xml
from gttm2dm.common.writing import refuse_overwriting, write_file, write_files


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_text_reads_alike_however_it_is_saved(encoding, line_end):
    text = "<title>Pavane\npour une infante défunte</title>\n"
    data = text.replace("\n", line_end).encode(encoding)
    assert decode_text(data, "x", "text") == text
    assert parse_xml(data, "x", "XML").text == "Pavane\npour une infante défunte"


@pytest.mark.parametrize(
    ("declared", "actual"), [("Shift_JIS", "shift_jis"), ("UTF-16", "utf-8"), ("UTF-8", "utf-16")]
)
def test_xml_follows_its_declaration_unless_the_bytes_say_otherwise(declared, actual):
    data = f'<?xml version="1.0" encoding="{declared}"?><t>さくら</t>'.encode(actual)
    assert parse_xml(data, "x", "XML").text == "さくら"


def test_one_stray_byte_does_not_garble_the_rest():
    assert decode_text("Dvořák, Faur".encode() + b"\xe9", "x", "text") == "Dvořák, Fauré"


def test_an_unmarked_eastern_encoding_gets_a_warning():
    with pytest.warns(InputWarning, match="x.csv:2: .* save it as UTF-8"):
        decode_text("title\n茉莉花的春天".encode("gbk"), "x.csv", "a table")


def test_entities_are_never_loaded(tmp_path):
    (tmp_path / "a.dtd").write_text('<!ENTITY e "loaded">')
    inline = b'<!DOCTYPE t [\n<!ENTITY e "loaded">]><t>&e;</t>'
    with pytest.raises(InputError, match=r"x\.xml:2: the file declares XML entities"):
        parse_xml(inline, "x.xml", "XML")
    external = f'<!DOCTYPE t SYSTEM "{(tmp_path / "a.dtd").as_uri()}"><t>&e;</t>'
    assert "loaded" not in "".join(parse_xml(external.encode(), "x.xml", "XML").itertext())


def test_nesting_has_a_limit():
    assert len(list(parse_xml(b"<a>" * 1990 + b"</a>" * 1990, "x", "XML").iter())) == 1990
    with pytest.raises(InputError, match="nested beyond the limit"):
        parse_xml(b"<a>" * 50_000 + b"</a>" * 50_000, "x", "XML")


def test_a_file_over_the_limit_is_refused(tmp_path):
    (tmp_path / "big").write_bytes(bytes(1_000_001))
    with pytest.raises(InputError, match="big: the file is over the limit of 1 MB"):
        read_bytes(tmp_path / "big", "a score", limit=1_000_000)


def test_files_are_written_together_or_not_at_all(tmp_path):
    (tmp_path / "a").write_text("earlier")
    (tmp_path / "b").mkdir()
    with pytest.raises(InputError, match="b: this is a folder"):
        write_files({tmp_path / "a": "new", tmp_path / "b": "new"})
    assert (tmp_path / "a").read_text() == "earlier"
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.skipif(os.name != "posix", reason="needs links and permissions")
def test_a_link_is_followed_and_permissions_are_kept(tmp_path):
    (tmp_path / "file").write_text("earlier")
    (tmp_path / "file").chmod(0o600)
    (tmp_path / "link").symlink_to("file")
    with pytest.raises(InputError, match="also an input"):
        refuse_overwriting([tmp_path / "link"], [tmp_path / "file"])
    write_file(tmp_path / "link", "new")
    assert (tmp_path / "file").read_text() == "new"
    assert (tmp_path / "file").stat().st_mode & 0o777 == 0o600
