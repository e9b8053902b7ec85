"""A marker is planted in every private field, and every output is searched with its packing undone."""

import base64
import gzip
import io
import re

import pytest
from projects import Project, tree
from pypdf import PdfReader

from site_gen.render.certificates import shards
from site_gen.render.downloads import finder_scores

RESULTS = """
    place,call,category,score,club,status,overlay,licensed,age,email,name,qsos,home_postal_code,received,extension,soapbox
    86431,K1QAA,SO-LP-ALL,400,Alpha,,ROOKIE,1987-06-05,,secret@example.org,,,01373,2021-12-01 04:37,2021-12-09 05:43,Fun
    86432,K1QAB,SO-LP-ALL,300,Alpha,,YOUTH,,7654,,,,,,,secret of a youth
    86433,K1QAE,SO-LP-ALL,200,Alpha,,ROOKIE,,12,,,,,,,secret of a child
    86434,K1QAF,SO-LP-ALL,86429,Alpha,,,,,,,,,,,
    ,K1QYY,SO-LP-ALL,86428,,,,,,,,,,,,
    ,K1QAC,CHECKLOG,86421,Alpha,,,,,,Secret Name,86422,,,,secret of a checklog
    ,K1QAD,SO-LP-ALL,86423,Alpha,disqualified,,,,,Secret Name,86424,,,,secret of a cheat
    ,K1QWD,SO-LP-ALL,86425,Alpha,withdrawn,,,,,Secret Name,,,,,
"""
MEMBERS = """
    club,call,other_calls,lat,lon,grid,postal_code,joined,Phone
    Alpha,K1QAA,K1QXX,41.61937,-72.38461,,,1993-04-05,555-secret
    Alpha,K1QAB,,,,FN31qx,,,
    Alpha,K1QAE,,,,,06268,,
    Alpha,K1QAF,,,,DM04qx,,,
    Alpha,K1QNL,,,,FN54ab,,,
"""
CORRECTIONS = """
    table,call,column,old,new,reason
    ,K1QAF,score,86429,100,secret reason
    ,K1QYY,skip,,,secret reason
    members,K1QAB,grid,,FN31qw,secret reason
"""
LOG = """
    START-OF-LOG: 3.0
    CALLSIGN: K1QAF
    EMAIL: secret@example.org
    ADDRESS: Secret Street
    ADDRESS-POSTALCODE: 93510
    SOAPBOX: Write to secret@example.org
    QSO: 14000 CW 2021-11-27 0000 K1QAF 599 05 K1QYY 599 05
"""
MARKERS = re.compile(
    r"secret|1987|1993|\b7,?654\b|\b86[,.]?4[23]\d\b|01373|06268|93510|04:37|05:43"
    r"|k1q(?:wd|xx|nl|yy)|41\.619|72\.384|dm04|fn54|fn31",  # All three counted members live in FN31.
    re.IGNORECASE,
)


def in_pdf(content):
    reader = PdfReader(io.BytesIO(content))
    return " ".join([*(page.extract_text() for page in reader.pages), *map(str, reader.metadata.values())])


def unpacked(path, files):
    """Each text that a visitor could get out of the file."""
    content = files[path]
    if path.endswith(".pdf"):
        yield in_pdf(content)
    elif path.endswith(".bin"):
        head = path.rpartition("/")[0] + "/shared.bin"
        for name, tail in shards.unpacked(path, content).items() if path != head else ():
            yield f"{name} {in_pdf(files[head] + tail)}"
    elif path.startswith("finder/"):
        yield gzip.decompress(base64.b64decode(content.split(b'"')[3])).decode()
    elif path.startswith("search/"):
        yield from (content.decode(), content.decode()[::-1])  # It also spells calls backwards.
    else:
        yield content.decode()  # A new kind of packed file fails here, until it is added above.


def leaks(folder, certificate_files):
    project = Project(folder).site(f'base_url = "https://example.org/"\ncertificate_files = "{certificate_files}"')
    rules = 'logs = "logs"\n[overrides]\nmin_logs = 1\nhome_from_log = true'
    project.table("fixes.csv", CORRECTIONS)
    project.contest(
        top='publish_soapbox = true\ncorrections = "fixes.csv"', bottom=rules + '\ntie_break = ["-place"]'
    ).results(RESULTS).table("logs/a.log", LOG)
    project.table("clubs.csv", "name,country,grid\nAlpha,K,FN32").table("members.csv", MEMBERS)
    project.table("plaques.csv", "title,category,Price\nBest,SO,secret").build()
    assert "FN32" in project.page("en/demo/clubs/alpha.html")
    assert "Fun" in project.page("en/calls/k1qaa.html")
    files = tree(project.output)
    ours = [path for path in files if not path.startswith(("assets/", ".site-gen"))]
    found = {path: MARKERS.findall(" ".join([path, *unpacked(path, files)])) for path in ours}
    return {path: markers for path, markers in found.items() if markers}


@pytest.mark.parametrize("certificate_files", ["each", "shared"])
def test_nothing_private_is_in_any_file(tmp_path, certificate_files):
    assert leaks(tmp_path, certificate_files) == {}


def test_it_finds_an_age_that_is_leaked_into_the_finders_packed_data(tmp_path, monkeypatch):
    columns = finder_scores._columns

    def leaking(results, figures):
        return columns(results, figures) | {"age": [result.entry.age for result in results]}

    monkeypatch.setattr(finder_scores, "_columns", leaking)
    assert leaks(tmp_path, "shared") == {"finder/demo/cw.js": ["7654"]}
