import errno
import os

import pytest

from raycoord_exact import InputError, files


def test_a_full_disk_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    target = tmp_path / "answer"
    target.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="answer: cannot write: No space left"):
        files.write_text(target, "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_replacing_keeps_a_link_and_the_permissions(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_text("old")
    target.chmod(0o600)
    link.symlink_to(target)
    files.write_text(link, "new")
    assert (link.is_symlink(), target.read_text(), target.stat().st_mode & 0o777) == (
        True,
        "new",
        0o600,
    )


@pytest.mark.parametrize(("name", "cause"), [("missing/file", "does not exist"), (".", "a folder")])
def test_an_unwritable_path_is_found_beforehand(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        files.require_writable(tmp_path / name)
