"""The report and the replication paper."""

from csci.report.tex import installed_engines

REPORT, LATEX, PDF = f"{RESULTS}/report.html", f"{RESULTS}/latex", f"{RESULTS}/paper.pdf"
ENGINES = installed_engines()
PAPER = [LATEX, PDF] if ENGINES else [LATEX]
TEXT = ["main.tex", "preamble.tex", "references.tex"]


rule write_report:
    """Write one self-contained page with the findings, every exhibit, the audit and the provenance."""
    input:
        numbers=NUMBERS,
        images=[file for file in FIGURES if file.endswith(".png")],
        template=[package_file(f"report/page.{kind}") for kind in ("html", "css", "js")],
    params:
        rules=rule_graph,
    output:
        report(REPORT, caption="../report/report.rst", category="Report"),
    script:
        "../../scripts/documents/write_report.py"


rule write_paper:
    """Put the paper's text, its generated macros and the exhibits in a folder that Overleaf can open."""
    input:
        numbers=NUMBERS,
        text=[Path(workflow.basedir, "paper", name).as_posix() for name in TEXT],
        exhibits=[*TABLES, *(file for file in FIGURES if file.endswith(".pdf"))],
    output:
        directory(LATEX),
    script:
        "../../scripts/documents/write_paper.py"


rule compile_paper:
    """Compile that folder with TeX. It runs where TeX was found, which on a cluster is the submitting host."""
    input:
        folder=LATEX,
    params:
        engines=ENGINES,
    output:
        PDF,
    localrule: True
    script:
        "../../scripts/documents/compile_paper.py"
