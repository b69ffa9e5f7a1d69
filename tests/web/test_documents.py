"""The quotation, the hand-over document and revisions on the page."""

import base64

import yaml

from tests.jobs import MAIN, PUMP, design, job
from tests.support import write
from tests.web.support import files_in


def made(client, case, **body):
    write(client.folder / "silo.yaml", case)
    return client.send("/make", client.open("silo.yaml") | body, case="silo.yaml")


def test_each_document_has_its_own_name(client):
    for document, word in (("quotation", "Guide price"), ("handover", "Pressure test")):
        file = made(client, job(), format="html", document=document).steps[-2]
        assert file["name"] == f"silo.{document}.en.html"
        assert word in base64.b64decode(file["content"]).decode()
    assert made(client, job(), format="html", document="../invoice").status == 422


def test_a_refused_quotation_says_why(client):
    fails = job(design(PUMP | {"max_pressure": "14 bar"}, MAIN))
    error = made(client, fails, format="pdf", document="quotation").steps[-2]["error"]
    assert error.startswith("No quotation is made. The design fails on")


def test_a_revision_keeps_what_is_on_the_page_and_a_second_click_changes_nothing(client):
    write(client.folder / "silo.yaml", job())
    draft = client.open("silo.yaml")
    draft["text"] = draft["text"].replace("200 m", "210 m")
    assert "go" in client.send("/revise", draft, case="silo.yaml").json
    files = files_in(client.folder)
    assert b"210 m" in files["_revisions/silo-A/silo-A.yaml"]
    assert yaml.safe_load(files["silo.yaml"])["project"]["revision"] == "B"
    assert client.send("/revise", draft, case="silo.yaml").status == 409
    assert files_in(client.folder) == files
