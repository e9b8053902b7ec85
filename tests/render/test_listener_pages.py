"""A listener's number is a file name, a search term and a certificate."""

from projects import pdf_text

PAGES = {"I1-9901/TO": "i1--9901-to", "I1-9901-TO": "i1--9901--to", "DL1QAA-P": "dl1qaa--p", "DL1QAA/P": "dl1qaa-p"}


def test_each_number_has_its_own_page_and_certificate(project):
    rows = [f"{number},SWL,{score}" for score, number in enumerate(PAGES, 1)]
    project.site('languages = ["en"]').contest(rules="open").results("\n".join(["call,category,score", *rows]))
    project.build("--strict")
    for number, slug in PAGES.items():
        assert number in project.page(f"en/calls/{slug}.html")
        (certificate,) = project.output.glob(f"certificates/**/{slug}.pdf")
        assert number in pdf_text(certificate)
    assert '["I19901TO",0,"I1-9901/TO",""]' in project.page("search/0.js")
