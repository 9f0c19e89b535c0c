"""The report of `model: green`."""

from ssi_models._green.study.schema import GreenCase
from ssi_models._report.accuracy import accuracy_section
from ssi_models._report.sections import Section
from ssi_models._report.site import site_paragraphs, site_tables
from ssi_models._report.style import drawn_cases
from ssi_models._study.results import TablesOf
from ssi_models._study.study import Study


def sections(study: Study[GreenCase], tables_of: TablesOf) -> list[Section]:
    drawn = drawn_cases(study)
    soils, labels = [study.cases[case].soil for case in drawn], [study.label(case) for case in drawn]
    meaning = "The error is relative to the largest of the nine displacements at that distance and frequency."
    return [
        Section("Site", site_paragraphs(soils), ["site"], site_tables(soils, labels)),
        Section("Displacements", figures=["displacement", "field"]),
        accuracy_section(study, tables_of, ["green"], meaning),
    ]
