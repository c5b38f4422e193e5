"""Put the sections in order, and write the page."""

import base64
import hashlib
from collections import defaultdict
from itertools import count
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from bycatch.outputs.files import check_writable, write_file
from bycatch.outputs.release import WITHHELD, Release
from bycatch.outputs.report import (
    changes,
    effort,
    indices,
    methods,
    models,
    mortality,
    observer_effects,
    planning,
    provenance,
    rates,
    scenarios,
    sizes,
    strata,
    versions,
)
from bycatch.outputs.report.content import Link, Section, anchor
from bycatch.outputs.report.plotting import draw_all
from bycatch.outputs.tables.labels import listed
from bycatch.outputs.tables.table import Column, Table

_HERE = Path(__file__).parent
_SECTIONS = (
    mortality.mortality_section,
    scenarios.scenarios_section,
    sizes.sizes_section,
    effort.effort_section,
    effort.coverage_section,
    observer_effects.observer_effects_section,
    rates.rates_section,
    strata.strata_section,
    methods.methods_section,
    models.models_section,
    planning.planning_section,
    indices.indices_section,
    changes.changes_section,
    versions.versions_section,
    provenance.quality_section,
    provenance.withheld_section,
    provenance.sources_section,
)
_TOPICS = {"total": "discard estimates", "indices": "abundance indices"}


def write_report(release: Release) -> Path:
    release.check_size()
    paths = report_paths(release)
    for path in paths:
        check_writable(path)
    page = _render(release, sections_of(release)).encode()
    for path in reversed(paths):
        write_file(path, page)
    return paths[0]


def report_paths(release: Release) -> list[Path]:
    """Both kinds write report.html, so a public report leaves no confidential one to be sent for
    it. The public one also has a path that no confidential report ever takes.
    """
    own = [release.folder / release.file_name("report", "html")] if release.public else []
    return [release.output / "report.html", *own]


def sections_of(release: Release) -> list[Section]:
    made = (make(release) for make in release.counting("Making sections", _SECTIONS))
    return [section for section in made if section.blocks or section.parts]


def _render(release: Release, sections: list[Section]) -> str:
    drawings = [chart.draw for section in sections for chart in section.charts if chart.draw]
    counted = release.counting("Drawing charts", drawings)
    images = dict(zip(counted, draw_all(drawings), strict=True))
    environment = Environment(
        loader=FileSystemLoader(_HERE),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(kind=lambda block: type(block).__name__, base64=_base64, body=_body)
    species = defaultdict(list)
    for section in sections:
        for part in filter(lambda part: part.is_species, section.parts):
            species[part.name, part.heading].append(section)
    topics = [_TOPICS[section.name] for section in sections if section.name in _TOPICS]
    script = (_HERE / "page.js").read_text(encoding="utf-8")
    return environment.get_template("page.html.jinja").render(
        title=listed(topics or ["fishery data"]).capitalize(),
        release=release,
        sections=sections,
        species=species,
        warnings=len(release.rows("data_quality", result="warning")),
        anchor=anchor,
        images=images,
        figures=count(1),
        tables=count(1),
        next=next,
        style=Markup((_HERE / "page.css").read_text(encoding="utf-8")),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _base64(text: str) -> str:
    return base64.b64encode(text.encode()).decode()


def _body(table: Table) -> Markup:
    """The rows of a table. There can be a hundred thousand cells, so end tags are left out."""
    return Markup("\n".join(f"<tr>{''.join(_cell(*c) for c in row)}" for row in table.cells()))


def _cell(value: object, column: Column) -> str:
    if isinstance(value, Link):
        text = f'<a href="#{escape(value.anchor)}">{escape(value.text)}</a>'
    elif value is WITHHELD:
        text = '<abbr title="Withheld">W</abbr>'
    elif isinstance(value, int | float) and column.digits is not None:
        text = column.text(value)
    else:
        text = "" if value is None else str(escape(value))
    if column.digits is not None:
        return f"<td>{text}"
    return f"<td class={'hash' if column.key == 'sha256' else 't'}>{text}"
