import os

import pytest

from gttm2dm import InputError, InputWarning
from gttm2dm.common.limits import MAX_XML_DEPTH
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
    def nested(depth):
        return parse_xml(b"<a>" * depth + b"</a>" * depth, "x", "XML")

    assert len(list(nested(MAX_XML_DEPTH).iter())) == MAX_XML_DEPTH
    with pytest.raises(InputError, match="nested beyond the limit"):
        nested(MAX_XML_DEPTH + 2)  # Versions of libxml2 differ by one.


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


@pytest.mark.parametrize("full", ["first", "second"])
def test_a_disk_that_turns_out_full_replaces_neither_file(tmp_path, monkeypatch, full):
    def fsync(descriptor):
        if os.read(descriptor, 10) == full.encode():
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", fsync)
    contents = {tmp_path / name: name for name in ("first", "second")}
    for path in contents:
        path.write_text("earlier")
    with pytest.raises(InputError, match=f"{full}: cannot be written"):
        write_files(contents)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"] * 2


def test_an_output_cannot_be_the_folder_of_another(tmp_path):
    with pytest.raises(InputError, match="also the folder of another"):
        write_files({tmp_path / "a": "new", tmp_path / "a" / "b.csv": "new"})
    assert not list(tmp_path.iterdir())


def test_joined_files_and_unicode_line_ends_read_plainly():
    assert decode_text("\ufeffa\u2028\ufeffb\r\n".encode(), "x", "text") == "a\nb\n"


def test_a_large_xml_file_is_checked_and_then_read():
    data = b"<t>" + b" " * 10_000_000 + b"\n<a/>"
    assert [each.tag for each in parse_xml(data + b"</t>", "x", "XML")] == ["a"]
    with pytest.raises(InputError, match="x:2: the XML is damaged or cut short"):
        parse_xml(data, "x", "XML")
