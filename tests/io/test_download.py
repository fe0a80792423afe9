"""The download, against a server on loopback."""

import hashlib
from dataclasses import replace
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from types import SimpleNamespace

import pytest

import dogfish
from dogfish.io import public

CONTENT = b"age,length\n1,30\n"


class Quiet(SimpleHTTPRequestHandler):
    refusals = []

    def do_GET(self):
        self.send_error(self.refusals.pop()) if self.refusals else super().do_GET()

    def log_message(self, *_):
        pass


@pytest.fixture
def site(tmp_path, monkeypatch):
    digest = hashlib.sha256(CONTENT).hexdigest()
    entry = public.PublicFile("set/fish.csv", "owner/name", "abc", "a b.csv", digest, "CC0", "Us")
    entries = {entry.name: entry}
    monkeypatch.setattr(public, "register", lambda: entries)
    monkeypatch.setattr(public, "PAUSES", (0, 0))
    monkeypatch.setattr(Quiet, "refusals", [])
    monkeypatch.setenv("DOGFISH_DATA", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    served = tmp_path / "site/owner/name/abc/a b.csv"
    served.parent.mkdir(parents=True)
    served.write_bytes(CONTENT)
    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(Quiet, directory=tmp_path / "site")
    ) as server:
        Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        command = ("download", "--mirror", f"http://127.0.0.1:{server.server_port}")
        yield SimpleNamespace(command=command, served=served, local=entry.local, entries=entries)
        server.shutdown()


def test_a_file_is_fetched_once(run, site):
    with pytest.raises(dogfish.InputError, match="dogfish download"):
        dogfish.public_file("set/fish.csv")
    assert run(*site.command).out.startswith("1 fetched")
    assert dogfish.public_file("set/fish.csv").read_bytes() == CONTENT
    assert run(*site.command).out.startswith("0 fetched")


@pytest.mark.parametrize("fault", ["corrupt", "absent"])
def test_a_failure_leaves_nothing_and_says_what_to_do(run, site, fault):
    site.served.write_bytes(CONTENT[:5]) if fault == "corrupt" else site.served.unlink()
    result = run(*site.command)
    assert result.status == 1
    assert "nothing was saved" in result.err
    assert "`dogfish download` again" in result.err
    assert not list(site.local.parent.glob("*"))


@pytest.mark.parametrize(("refusals", "status"), [([429, 503], 0), ([429] * 3, 1), ([404], 1)])
def test_a_fault_that_may_pass_is_tried_again(run, site, refusals, status):
    Quiet.refusals += refusals
    result = run(*site.command)
    assert result.status == status
    assert (f"HTTP {refusals[0]}" in result.err) == bool(status)


@pytest.mark.parametrize(("tests_only", "status"), [(False, 1), (True, 0)])
def test_one_failure_does_not_end_the_rest(run, site, tests_only, status):
    fish = site.entries.pop("set/fish.csv")
    gone = replace(fish, name="gone.csv", path="gone.csv", tests_only=tests_only)
    site.entries.update({gone.name: gone, fish.name: fish})
    result = run(*site.command)
    assert (result.status, site.local.read_bytes()) == (status, CONTENT)
    assert "gone.csv: HTTP 404" in result.err
    assert ("gone.csv" in run(*site.command, "--pages").err) != tests_only


def test_an_edited_file_is_neither_used_nor_replaced_unasked(run, site):
    run(*site.command)
    site.local.write_text("mine")
    with pytest.raises(dogfish.InputError, match="damaged or changed"):
        dogfish.public_file("set/fish.csv")
    assert "--force" in run(*site.command).err
    assert site.local.read_text() == "mine"
    assert run(*site.command, "--force").status == 0
    assert site.local.read_bytes() == CONTENT


def test_every_entry_is_pinned_and_credited():
    for entry in public.register().values():
        assert (len(entry.commit), len(entry.sha256)) == (40, 64)
        assert entry.credit
        assert entry.licence
