"""Solving in the app, and the results that it shares with the command line."""

import shutil
from pathlib import Path

import meshes
import psutil
import pytest
from playwright.sync_api import expect

import gmnia
from gmnia.report.wording import usage

pytestmark = pytest.mark.xdist_group("app")
COARSE = {"mesh__refine": 0.25, "analysis__modes": 1}


def solvers_of(app):
    workers = [each for each in psutil.Process(app.process.pid).children() if "gmnia.app.worker" in each.cmdline()]
    return [process for worker in workers for process in (worker, *worker.children(recursive=True))]


def stored_utilisation(folder):
    return usage(gmnia.open_result(folder)["verdict.utilisation"])


def test_a_run_is_drawn_confirmed_reported_and_goes_stale(app, page):
    app.new("solved", "column", **COARSE)
    page.case("solved")
    page.key("loads.0.value").fill("120")
    page.keyboard.press("Control+Enter")
    # The solver is held still, so that what is shown meanwhile does not depend on its speed.
    app.job_once(lambda job: job and job["name"] == "solved" and "found" in job)
    (worker := solvers_of(app)[0]).suspend()
    page.reload()
    verdict = page.locator("#analysis .verdict")
    expect(verdict).to_contain_text("Not yet confirmed by ccx")
    first = verdict.locator("b").inner_text()
    expect(page.locator("#curve .legend")).to_contain_text("built-in")
    worker.resume()

    expect(verdict).to_contain_text("by the built-in solver and by ccx")
    result = gmnia.open_result(app.folder / "results/solved")
    assert result.case == gmnia.load_case(app.folder / "solved.toml") and result.case.loads[0].value == 120
    assert verdict.locator("b").inner_text() == usage(result["verdict.utilisation"])
    assert float(first) == pytest.approx(result["verdict.utilisation"], rel=0.01)
    expect(page.locator("#curve")).to_have_attribute("data-points", str(len(result.curve)))
    expect(page.locator("#shape[data-drawn^='Failure shape'] canvas")).to_be_visible()
    report = verdict.get_by_role("link", name="Report").get_attribute("href")
    assert app.send(report)[1] == (result.folder / "report.html").read_text(encoding="utf-8")

    page.key("column.length").fill("3500")
    expect(page.locator("#analysis .notice.stale")).to_contain_text("Length: 3000 → 3500")
    expect(page.locator("#tab-analysis .badge")).to_have_text("Stale")
    page.click("#undo")
    expect(page.locator("#tab-analysis .badge")).to_contain_text("Pass")


def test_a_cancelled_or_crashed_run_loses_nothing(app, page):
    file, results = app.new("stopped", "column", **COARSE), app.folder / "results/stopped"
    gmnia.run(file, results, threads=1, report=False, solver="builtin")
    stored = (results / "result.json").read_bytes()
    page.leave_out("estimate|pictures|scene")
    page.case("stopped")
    expect(page.locator("#tab-analysis .badge")).to_contain_text(stored_utilisation(results))
    page.click("#run")
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator("#analysis .notice").first).to_contain_text("Cancelled")
    assert solvers_of(app) == []

    page.click("#run")
    app.job_once(lambda job: job["state"] == "running" and solvers_of(app))
    assert "is being solved" in app.send("api/cases/stopped/job", {})[1]
    solvers_of(app)[0].kill()
    expect(page.locator("#analysis .notice.error")).to_contain_text("ended unexpectedly")
    expect(page.locator("#analysis .outcome b")).to_have_text(stored_utilisation(results))
    assert (results / "result.json").read_bytes() == stored

    # The command line now takes the folder for another load. The first result is still to be had.
    gmnia.run(gmnia.load_case(file, {"loads.0.value": 50}), results, threads=1, report=False, solver="builtin")
    later, earlier = app.ask("api/cases/stopped/results")["runs"]
    assert later["changes"] == [{"key": "loads.0.value", "then": "50", "now": "100"}] and earlier["changes"] == []
    assert gmnia.open_result(app.folder / earlier["run"]).case.loads[0].value == 100


@pytest.mark.long
def test_cancelling_the_confirmation_keeps_the_result_that_was_shown(app):
    app.new("unconfirmed", "column", **COARSE)
    app.ask("api/cases/unconfirmed/job", {})
    shown = app.job_once(lambda job: "found" in job)["found"]
    (worker := solvers_of(app)[0]).suspend()
    app.ask("api/job/cancel", {})
    worker.resume()
    assert app.job_once(lambda job: job["state"] != "running")["state"] == "done" and solvers_of(app) == []
    result = gmnia.open_result(app.folder / "results/unconfirmed")
    assert result["gmnia.alpha_ult"] == shown["resistance"] and not result["gmnia"].get("confirmation")
    assert result["confirmation_cut_short"] and "The run was cancelled." in " ".join(result.warnings)
    assert "could not confirm" in (result.folder / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("release", ["format_1", "stored_0_5_3"])
def test_the_results_of_earlier_releases_open(app, release):
    shutil.copytree(Path(__file__).parents[1] / release / "result", folder := app.folder / release)
    assert release in [row["run"] for row in app.ask("api/folder")["runs"]]
    found, result = app.ask(f"api/run?run={release}"), gmnia.open_result(folder)
    assert found["summary"]["resistance"] == result["gmnia.alpha_ult"]
    assert found["curve"]["alpha"] == pytest.approx(list(result.curve.alpha))
    assert app.ask("api/cases", {"name": f"of {release}", "run": release})["problems"] == []


@pytest.mark.long
def test_a_sizing_is_adopted_with_its_run(app, page):
    file = app.new("sized", "column", **COARSE, analysis__solver="builtin")
    page.leave_out("estimate|pictures|scene")
    page.case("sized")
    page.click("#tab-sizing")
    # By EN 1993-1-1, the first carries about 50 kN and the second about 135 kN.
    page.fill("#candidates-0", "SHS 50x3, SHS 80x3, SHS 100x5")
    page.get_by_role("button", name="Find the lightest").click()
    page.click("#adopt")
    expect(page.key("column.section")).to_have_value("SHS 80x3")
    page.get_by_role("button", name="See its run").click()
    expect(page.locator("#analysis .verdict")).to_contain_text("Pass")
    expect(page.locator("#analysis .notice.stale")).to_have_count(0)
    page.click("#save")
    page.key("loads.0.value").fill("200")
    page.click("#tab-sizing")
    expect(page.locator("#sizing .notice.stale")).to_be_visible()
    assert gmnia.load_case(file).column.section == "SHS 80x3"


@pytest.mark.long
@pytest.mark.parametrize("shipped", ["simple_beam", "truss_braced", "portal_frame"])
def test_each_family_is_solved_and_printed(app, page, shipped):
    app.new(f"whole {shipped}", shipped)
    page.case(f"whole {shipped}")
    page.uncheck("#confirms")
    page.click("#run")
    expect(page.locator("#analysis .verdict")).to_contain_text("by the built-in solver alone", timeout=600_000)
    expect(page.locator("#shape[data-drawn] canvas")).to_be_visible()
    with page.context.expect_page() as opened:
        page.locator("#analysis").get_by_role("link", name="Print").click()
    expect(opened.value.locator("body[data-drawn] h1")).to_have_text(gmnia.load_case(shipped).title)
    opened.value.close()


@pytest.mark.long
def test_a_killed_app_leaves_no_process_and_keeps_its_draft(another_app, tmp_path):
    (folder := tmp_path / "job").mkdir()
    with another_app(folder) as app:
        app.new("c", "portal_frame")
        app.send("")
        app.ask("api/cases/c/job", {})
        app.ask("api/cases/c", {"edits": [{"path": ["title"], "value": "Typed meanwhile"}]})
        app.job_once(lambda job: job["message"] == "Meshing" or job["curves"])
        children = psutil.Process(app.process.pid).children(recursive=True)
        app.process.kill()
        _, left = psutil.wait_procs(children, timeout=10)
        assert [each for each in left if each.status() != psutil.STATUS_ZOMBIE] == []
    with another_app(folder) as app:
        assert app.ask("api/cases/c")["data"]["title"] == "Typed meanwhile"


@pytest.mark.long
def test_a_result_keeps_the_mesh_that_its_case_names_and_goes_stale_with_it(app, page):
    case = meshes.pressed_plate(mesh := meshes.square_mesh(app.folder / "plate.msh"), {"imperfection.amplitude": 1})
    (app.folder / "plate.toml").write_text(case.to_toml().replace(mesh.as_posix(), mesh.name), encoding="utf-8")
    gmnia.run(case, app.folder / "results/plate", until="mesh", report=False)
    page.case("plate")
    expect(page.key("shells.plates.0.thickness")).to_have_value("10")
    expect(page.locator("#estimate .sketch img")).to_be_visible()
    expect(page.locator("#tab-analysis .badge")).to_have_text("Open")
    meshes.square_mesh(mesh, count=4)
    page.reload()
    expect(page.locator("#tab-analysis .badge")).to_have_text("Stale")
    assert app.ask("api/cases", {"name": "first plate", "run": "results/plate"})["problems"] == []
    assert gmnia.load_case(app.folder / "first plate.toml") == case
