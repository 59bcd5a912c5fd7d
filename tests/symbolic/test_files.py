import pytest

from symbolic.errors import InputError
from symbolic.files import atomic_writer, read_text, write_text


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "latin-1"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_text_is_the_same_however_it_was_saved(tmp_path, encoding, newline):
    text = "% Kö\n1 2\n3 4\n"
    (path := tmp_path / "a.txt").write_bytes(text.replace("\n", newline).encode(encoding))
    assert read_text(path) == text


def test_a_missing_or_binary_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"none\.txt: cannot read"):
        read_text(tmp_path / "none.txt")
    (tmp_path / "a.bin").write_bytes(b"abc\ndef\0\0\0ghi jkl mno pqr")
    with pytest.raises(InputError, match=r"a\.bin, line 2: holds binary data"):
        read_text(tmp_path / "a.bin")


@pytest.mark.parametrize("failure", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_failed_write_leaves_the_old_file_whole(tmp_path, failure):
    write_text(path := tmp_path / "a.txt", "old")
    with pytest.raises((InputError, KeyboardInterrupt)), atomic_writer(path) as stream:
        stream.write(b"new")
        raise failure
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]
