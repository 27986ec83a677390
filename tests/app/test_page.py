"""Describing a case in a real browser."""

import pytest
from playwright.sync_api import expect

import gmnia
from gmnia.app.editing import Edit, edited
from gmnia.base.resources import CASES
from gmnia.case import shipped_cases
from gmnia.case.reading import parse_toml
from gmnia.report.wording import usage

pytestmark = pytest.mark.xdist_group("app")

GIVE_AGAIN = """(controls) => controls
    .filter((each) => each.value && !each.matches(".unset"))
    .forEach((each) => each.dispatchEvent(new Event(each.type === "text" ? "input" : "change")))"""
TYPED, CHOSEN = "input:not([type=checkbox])", "select:not(.way), [type=checkbox]"
# The form of some data, off the page. This returns the edits that each group of its controls would send.
EDITS_OF_A_FORM = f"""async ([data, groups]) => {{
    const {{ Form }} = await import("./static/form.js");
    window.setup ??= await (await fetch("api/setup")).json();
    const sent = [], send = (...edits) => sent.push(...edits);
    const form = new Form({{ data, edit: send, type: (_, edit) => send(edit) }}, setup);
    form.draw();
    return groups.map((group) => (({GIVE_AGAIN})([...form.element.querySelectorAll(group)]), sent.splice(0)));
}}"""


def shipped_text(name):
    return (CASES / f"{name}.toml").read_text(encoding="utf-8")


def as_case(text):
    return gmnia.parse_case(parse_toml(text, "case.toml"), folder=CASES).to_dict()


def utilisation(case, changes=None):
    return usage(gmnia.estimate(gmnia.load_case(case, changes))["verdict.utilisation"])


def save(page):
    page.keyboard.press("Control+s")
    expect(page.locator("#status")).to_have_text("Saved")


def test_every_shipped_case_goes_through_the_form_and_back(page):
    """Its text is as it was, and what the form shows is enough to write the same case from nothing."""
    for name in shipped_cases():
        text = shipped_text(name)
        sent = page.evaluate(EDITS_OF_A_FORM, [parse_toml(text, name), [TYPED, CHOSEN]])
        typed, chosen = ([Edit(**edit) for edit in edits] for edits in sent)
        assert edited(text, typed, name) == text
        in_order = sorted(typed + chosen, key=lambda edit: [f"{step:>9}" for step in edit.path])
        assert as_case(edited("", in_order, name)) == as_case(text), name


@pytest.mark.long
@pytest.mark.parametrize("name", shipped_cases())
def test_every_shipped_case_goes_through_the_whole_page_and_back(app, page, name):
    file = app.new(f"shipped {name}", name)
    page.case(file.stem)
    expect(page.locator("#estimate img:visible").first).to_be_visible()
    for controls in (TYPED, CHOSEN):
        assert page.input_value("#source") == shipped_text(name)
        page.locator(".form").locator(controls).evaluate_all(GIVE_AGAIN)
        expect(page.locator(".form")).to_have_attribute("aria-busy", "false")
    save(page)
    assert as_case(file.read_text(encoding="utf-8")) == as_case(shipped_text(name))


@pytest.mark.long
def test_every_way_of_giving_a_section_starts_as_a_sound_case(app, page):
    app.new("sections", "simple_beam", beam__end_plate=None)
    page.case("sections")
    ways, masses = page.locator("[id='way-beam.section']"), set()
    for way in (names := ways.locator("option").all_inner_texts())[::-1]:
        ways.select_option(label=way)
        expect(page.locator("#estimate")).to_have_attribute("aria-busy", "false")
        masses.add(gmnia.estimate(as_case(page.input_value("#source")))["mass_kg"])
    # The sizes of a rolled I start as those of the named one.
    assert len(masses) == len(names) - 1 >= 6


@pytest.mark.parametrize(
    ("family", "shipped", "key", "typed", "value"),
    [
        ("beam", "simple_beam", "beam.span", "7500", 7500),
        ("column", "column", "column.section", "HEB 140", "HEB 140"),
        ("truss", "roof_truss", "truss.depth", "1800, 2500, 1800", [1800, 2500, 1800]),
        ("frame", "portal_frame", "frame.bases", "Fixed", "fixed"),
    ],
)
def test_the_estimate_and_the_drawings_follow_the_typing(app, page, family, shipped, key, typed, value):
    page.click(f"#new-{family}")
    page.fill("#new-name", f"my {family}")
    page.keyboard.press("Enter")
    figure, pictures = page.locator("#estimate .outcome b"), page.locator("#estimate img:visible")
    expect(figure).to_have_text(utilisation(shipped))
    expect(pictures).to_have_count(3)
    diagrams = pictures.nth(1).get_attribute("src")
    page.key(key).fill(typed)
    expect(figure).to_have_text(utilisation(shipped, {key: value}))
    expect(pictures.nth(1)).not_to_have_attribute("src", diagrams)
    save(page)
    assert gmnia.load_case(app.folder / f"my {family}.toml") == gmnia.load_case(shipped, {key: value})


def test_a_beam_is_described_by_the_keyboard_alone(app, page):
    file = app.new("keyboard", "simple_beam")
    page.leave_out("estimate|pictures")
    page.case("keyboard")
    page.key("beam.span").focus()
    for keys in ("Tab", "Tab", "Tab"):
        page.keyboard.press(keys)
    page.keyboard.type("hea 2")
    expect(page.get_by_role("option", name="HEA 200")).to_have_attribute("aria-selected", "true")
    for keys in ("ArrowDown", "Enter", "Tab", "f", "i", "Tab", "Tab", "Enter"):
        page.keyboard.press(keys)
    expect(page.key("beam.stiffeners.0.x")).to_be_focused()
    page.keyboard.type("2000")
    save(page)
    changes = {"beam.section": "HEA 220", "beam.left": "fixed", "beam.stiffeners": [{"x": 2000, "thickness": 10}]}
    assert gmnia.load_case(file) == gmnia.load_case("simple_beam", changes)


@pytest.mark.long
def test_blocks_are_added_changed_and_undone(app, page):
    file = app.new("blocks", "simple_beam")
    original = file.read_text()
    page.leave_out("estimate|pictures")
    page.case("blocks")
    page.select_option("[id='way-beam.section']", label="Welded I")
    page.key("beam.depth").fill("400, 600")
    page.click("#add-loads")
    page.key("loads.1.kind").select_option(label="Point load")
    page.key("loads.1.action").fill("Hoist")
    page.key("loads.0.action").fill("G")
    page.click("#add-combinations")
    page.key("combinations.0.factors.g").fill("1.35")
    page.key("combinations.0.factors.hoist").fill("1.5")
    page.select_option("[id='way-beam.depth']", label="At given x")
    expect(page.key("beam.depth.x")).to_have_value("0, 6000")
    save(page)
    case = gmnia.load_case(file)
    assert case.ibeam.section(3000).h == 500 and case.combinations[0].factors == {"g": 1.35, "hoist": 1.5}
    assert (case.loads[1].kind, case.loads[1].x, case.loads[1].height) == ("point", 3000, "top")
    for _ in range(10):
        page.click("#undo")
    expect(page.locator("#source")).to_have_value(original)
    expect(page.key("beam.section")).to_have_value("IPE 300")


def test_a_bad_value_is_explained_at_its_field_and_leaves_no_verdict(app, page):
    file = app.new("faulty", "simple_beam")
    page.case("faulty")
    expect(page.locator("#estimate .verdict")).to_contain_text("Pass")
    for text, remedy in (("", "Missing"), ("6", "Give a value from 50 to 200,000, in mm.")):
        page.key("beam.span").fill(text)
        expect(page.locator("[data-key='beam.span'] .problem")).to_contain_text(remedy)
    expect(page.locator("#estimate .outcome")).to_have_text("No verdict")
    page.click("#run")
    expect(page.key("beam.span")).to_be_focused()
    page.key("beam.span").fill("5000")
    save(page)
    assert "span = 5000               # mm\n" in file.read_text()


def test_the_toml_and_the_form_show_one_case(app, page):
    text = app.new("source", "column").read_text()
    page.case("source")
    page.click("#tab-source")
    page.fill("#source", text.replace("3000", "3000 mm"))
    expect(page.locator(".help .problem")).to_contain_text("not valid TOML")
    page.fill("#source", text.replace("length = 3000", "Length = 2500\nlenght = 1"))
    page.click("#tab-form")
    expect(page.key("column.length")).to_have_value("2500")
    expect(page.locator("[data-key='column.lenght'] .problem")).to_contain_text('did you mean "length"')
    page.key("column.lenght").fill("")
    expect(page.locator("#estimate .outcome b")).to_have_text(utilisation("column", {"column.length": 2500}))


def test_a_closed_tab_loses_nothing_and_the_file_waits_for_save(app, page):
    file = app.new("unsaved", "simple_beam")
    file.write_bytes(
        saved := file.read_text().replace("Simple beam", "Träger über Halle").replace("\n", "\r\n").encode("cp1252")
    )
    with page.context.new_page() as first:
        first.goto(f"{app.address}#case=unsaved")
        first.locator("[id='key-loads.0.value']").fill("21")
    page.case("unsaved")
    expect(page.key("loads.0.value")).to_have_value("21")
    assert file.read_bytes() == saved
    save(page)
    assert file.read_bytes() == saved.decode("cp1252").replace("14", "21").encode()


def test_a_change_by_another_program_is_never_overwritten_unasked(app, page):
    file = app.new("shared", "simple_beam")
    page.leave_out("estimate|pictures")
    page.case("shared")
    file.write_text(file.read_text().replace("6000", "5000"))
    page.key("loads.0.value").fill("15")
    expect(page.locator(".toast")).to_contain_text("changed in another tab or program")
    expect(page.key("beam.span")).to_have_value("5000")
    page.key("loads.0.value").fill("15")
    expect(page.locator("#status")).to_have_text("Not saved yet")
    file.write_text(theirs := file.read_text().replace("5000", "4000"))
    page.click("#save")
    page.get_by_role("button", name="Load the file").click()
    expect(page.key("beam.span")).to_have_value("4000")
    assert file.read_text() == theirs


def test_a_file_from_elsewhere_is_copied_in(app, page):
    text = (CASES / "column.toml").read_text().replace("SHS 80x4 column", "Стойка")
    page.set_input_files(
        "#open-file", {"name": "post.toml.txt", "mimeType": "text/plain", "buffer": text.encode("utf-16")}
    )
    page.get_by_role("button", name="Create").click()
    expect(page.key("title")).to_have_value("Стойка")
    assert (app.folder / "post.toml").read_text(encoding="utf-8") == text
