from io import BytesIO
from math import nan

import pytest
from django.utils import translation
from pypdf import PdfReader

from companies.common.pdf import document as parts
from companies.common.pdf.drawing import draw
from companies.common.ui import charts
from companies.organisations.models import Organisation
from companies.organisations.scope import tenant
from diagnostics.reports.making import typeset
from tests.reports.reading import AWKWARD_NAMES, pages, text_of, times


def pdf(*blocks, title="Acme", language="en", is_demo=False):
    document = parts.Document(
        kind="Protocol", title=title, period="2024Q4", methodology_version=7, blocks=blocks
    )
    with tenant(Organisation(name="Ministry", is_demo=is_demo)), translation.override(language):
        return typeset(document)


@pytest.mark.parametrize("name", AWKWARD_NAMES, ids=lambda name: name[:8])
def test_text_stays_text_in_every_part(name):
    series = charts.line([1, 2], [3, 4], [], name=charts.text(name))
    styled = (parts.Strong, parts.Muted, parts.Remark, parts.Code)
    text = text_of(
        pdf(
            parts.Heading(name),
            parts.Paragraph(
                (name, *(style(name) for style in styled), parts.Badge(name, "crisis"))
            ),
            parts.Callout("normal", name, [parts.Note(name), parts.Bullets([name])]),
            parts.Facts([parts.Fact(name, name, name)]),
            parts.Table([parts.Column(name)], [parts.Divider(name), [name]]),
            parts.Figure(charts.Chart(name, [series], {"showlegend": True}), name),
            parts.Signatures([name], ["date"]),
        )
    )
    assert times(name, text) == 1 + 6 + 3 + 3 + 3 + 2 + 1


def test_text_stays_text_on_an_axis():
    names = AWKWARD_NAMES[:3]
    axis = {"tickvals": [1, 2, 3], "ticktext": [charts.text(name) for name in names]}
    chart = charts.Chart("", [charts.bars([1, 2, 3], [1, 2, 3], [])], {"xaxis": axis})
    text = text_of(pdf(parts.Figure(chart)))
    assert [times(name, text) for name in names] == [1, 1, 1]


def test_a_word_too_long_for_its_column_wraps_within_it():
    table = parts.Table([parts.Column("", 40), parts.Column()], [["Ш" * 300, ""]])
    lines = PdfReader(BytesIO(pdf(table))).pages[0].extract_text().splitlines()
    widths = [line.count("Ш") for line in lines]
    assert sum(widths) == 300
    assert max(widths) <= 18


def test_characters_that_cannot_be_printed_become_spaces():
    assert "a b c d" in text_of(pdf(parts.Paragraph("a\x00b\u202ec\udc80d")))


def test_a_long_table_repeats_its_header_and_loses_no_row():
    rows = [[f"Firm{n}.", parts.Bar(0.6, 0.2, tick=0.4)] for n in range(100)]
    table = parts.Table([parts.Column("Applicant"), parts.figures("Ranks")], rows)
    content = pdf(parts.Together([table]), parts.Landscape([table]))
    texts = pages(content)
    assert all("Applicant Ranks" in text for text in texts)
    assert all(f"{n} / {len(texts)}" in text for n, text in enumerate(texts, 1))
    assert all(" ".join(texts).count(f"Firm{n}.") == 2 for n in range(100))
    first, *_others, last = (page.mediabox for page in PdfReader(BytesIO(content)).pages)
    assert (first.width, first.height) == (last.height, last.width)


def test_it_states_its_title_language_date_and_methodology(clock):
    clock("2025-03-08 12:00")
    content = pdf(title="Завод", language="ru")
    reader = PdfReader(BytesIO(content))
    assert reader.metadata.title.split() == ["Завод", "·", "Protocol", "·", "4", "кв.", "2024"]
    assert reader.root_object["/Lang"] == "ru"
    assert "8 марта 2025 · версия методики 7" in text_of(content)


def test_only_a_demo_says_that_its_data_is_invented():
    assert "invented" in text_of(pdf(is_demo=True))
    assert "invented" not in text_of(pdf())


def test_a_failure_of_the_template_names_its_cause():
    with pytest.raises(RuntimeError, match="no-such-tone"):
        pdf(parts.Callout("no-such-tone", "Title"))


def test_points_are_placed_in_proportion_and_a_gap_breaks_the_line():
    layout = {"xaxis": {"range": [0, 4]}, "yaxis": {"range": [-0.1, 0.3], "tickformat": ".0%"}}
    series = charts.line([0, 1, 2, 3], [0, 0.1, nan, 0.3], [])
    drawn = draw(charts.Chart("", [series], layout | {"shapes": [charts.level(0.2)]}))
    assert [stroke["points"] for stroke in drawn["strokes"]] == [
        [(0, 0.75), (1, 0.75)],
        [(0, 0.25), (0.25, 0.5)],
        [(0.75, 1)],
    ]
    assert drawn["y_ticks"][:3] == [(0, "−10%"), (0.25, "0%"), (0.5, "10%")]


def test_bars_at_one_place_are_stacked():
    series = [charts.bars([1], [height], []) for height in (1, 3)]
    drawn = draw(charts.Chart("", series, {"yaxis": {"range": [0, 8]}}))
    assert [[y for _x, y in area["corners"]] for area in drawn["areas"]] == [
        [0, 0.125],
        [0.125, 0.5],
    ]
