"""What the page may ask for."""

import math
import mimetypes
import threading
from contextlib import suppress
from functools import cache
from typing import Any, Literal

from flask import Flask, Response, jsonify, request
from pydantic import BaseModel, Field, ValidationError
from werkzeug.exceptions import HTTPException

from gmnia.app import preview, runs
from gmnia.app.editing import Edit, edited
from gmnia.app.folder import MOST_CASE_BYTES, Conflict, Document, Folder, checked_case, outline
from gmnia.app.form import form, hints
from gmnia.app.guards import HEADERS, REPORT_POLICY
from gmnia.app.jobs import Jobs
from gmnia.app.painter import Painter
from gmnia.app.sections import offered
from gmnia.app.sizing import sizing_of
from gmnia.base.errors import GmniaError, InputError, Problem, about_file_fault
from gmnia.base.resources import CASES
from gmnia.case import Case, shipped_cases
from gmnia.case.changes import plain_data
from gmnia.case.reading import parse_toml
from gmnia.engine.ccx.process import has_ccx
from gmnia.files.text import decode, read_text
from gmnia.report.scene import plotly_script
from gmnia.study.candidates import grid_of
from gmnia.version import __version__

_PRINT = "<script>addEventListener('load', () => print())</script>"


class NewCase(BaseModel):
    """It starts from a shipped case, a run, another case of the folder, or a text."""

    name: str
    shipped: str | None = None
    run: str | None = None
    like: str | None = None
    text: str = ""


class Change(BaseModel):
    revision: str | None = None
    """Of the case as the page has last seen it."""
    text: str | None = None
    """It takes the place of the case's, before the edits are made."""
    edits: list[Edit] = Field([], max_length=200)
    save: Literal["no", "yes", "overwrite"] = "no"


class Order(BaseModel):
    kind: Literal["run", "size"] = "run"
    solver: str | None = None
    vary: dict[str, str] = {}
    """Dotted keys, with their candidates as `gmnia size --vary` takes them."""


def _for_json(value: Any) -> Any:
    """TOML has dates and infinities, which JSON has not."""
    if isinstance(value, dict):
        return {key: _for_json(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_for_json, value))
    is_plain = isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value))
    return value if is_plain else str(value)


def _storable(text: str) -> str:
    """Return it as it will be read back from its file."""
    data = text.encode(errors="replace")
    if len(data) > MOST_CASE_BYTES:
        raise InputError(Problem("case", None, f"is over the app's limit of {MOST_CASE_BYTES // 10**6} MB: shorten it"))
    return decode(data, "case") if data else ""


@cache
def _shipped() -> list[dict[str, Any]]:
    return [{"name": name, **outline(read_text(CASES / f"{name}.toml"))} for name in shipped_cases()]


def _page(html: str) -> Response:
    return Response(html + _PRINT * ("print" in request.args), headers={"Content-Security-Policy": REPORT_POLICY})


def _refusal(message: str, status: int, **more: Any) -> tuple[Response, int]:
    return jsonify(error=message, **more), status


def _answer_faults(app: Flask) -> None:
    @app.errorhandler(Exception)
    def fault(error: Exception) -> tuple[Response, int]:
        if isinstance(error, InputError):
            status = 409 if isinstance(error, Conflict) else 400
            return _refusal(str(error), status, problems=preview.problem_rows(error))
        if isinstance(error, HTTPException):
            return _refusal(str(error.description), error.code or 400)
        if isinstance(error, GmniaError | ValidationError | RecursionError):
            return _refusal(str(error), 400)
        if isinstance(error, OSError):
            return _refusal(about_file_fault(error), 400)
        app.logger.exception("A fault in gmnia")
        return _refusal(f"A fault in gmnia: {error!r}. The case is not affected.", 500)

    @app.after_request
    def with_headers(response: Response) -> Response:
        response.headers.update({key: value for key, value in HEADERS.items() if key not in response.headers})
        return response


def _add_cases(app: Flask, folder: Folder, writing: threading.Lock) -> None:
    def state(document: Document) -> dict[str, Any]:
        data, problems = None, []
        try:
            plain_data(read := parse_toml(document.text, f"{document.name}.toml"))
            data = _for_json(read)
            checked_case(document.text, document.name, folder.path)
        except InputError as error:
            problems = preview.problem_rows(error)
        about = {key: getattr(document, key) for key in ("name", "text", "saved", "revision", "is_overtaken")}
        return about | {"data": data, "problems": problems}

    @app.get("/api/folder")
    def listing() -> dict[str, Any]:
        cases = list(folder.cases())
        for row in cases:
            with suppress(InputError):
                found = runs.runs_of(folder, row["name"], _case_if_sound(folder, row["name"]))
                row["run"] = next((run for run in found if run["changes"] == []), found[0] if found else None)
        return {"cases": cases, "runs": runs.loose_runs(folder, [row["name"] for row in cases])}

    @app.get("/api/free-name")
    def free_name() -> dict[str, Any]:
        return {"name": folder.free_name(request.args["like"])}

    @app.post("/api/cases")
    def create() -> dict[str, Any]:
        new = NewCase.model_validate(request.json)
        if new.shipped in shipped_cases():
            text, source = read_text(CASES / f"{new.shipped}.toml"), CASES
        elif new.run:
            text, source = runs.text_of(folder, new.run), folder.inside(new.run)
        else:
            text, source = folder.open(new.like).text if new.like else new.text, folder.path
        if not text.strip():
            raise InputError(Problem("case", new.shipped, "there is nothing to start from: choose a shipped case"))
        with writing:
            created = folder.create(new.name.strip().removesuffix(".toml"), _storable(text), source)
            if new.like and (original := folder.open(new.like)).text == created.text and original.saved:
                folder.keep(original, original.saved)  # its changes have gone into the new file
            return state(created)

    @app.post("/api/text")
    def decoded() -> dict[str, Any]:
        """A file that is opened from elsewhere is read as `gmnia run` would read it."""
        return {"text": decode(request.get_data(), request.args["name"])}

    @app.get("/api/cases/<name>")
    def case_state(name: str) -> dict[str, Any]:
        with writing:
            return state(folder.open(name))

    @app.post("/api/cases/<name>")
    def change(name: str) -> dict[str, Any]:
        asked = Change.model_validate(request.json)
        with writing:
            document = folder.open(name)
            if asked.revision not in (None, document.revision):
                raise Conflict(Problem(f"{name}.toml", None, "it was changed in another tab or program"))
            text = edited(document.text if asked.text is None else asked.text, asked.edits, f"{name}.toml")
            if text != document.text:
                document = folder.keep(document, _storable(text))
            return state(document if asked.save == "no" else folder.save(document, asked.save == "overwrite"))


def _case(folder: Folder, name: str) -> Case:
    return checked_case(folder.open(name).text, name, folder.path)


def _case_if_sound(folder: Folder, name: str) -> Case | None:
    with suppress(InputError):
        return _case(folder, name)
    return None


def _add_results(app: Flask, folder: Folder, painter: Painter) -> None:
    @app.get("/api/cases/<name>/estimate")
    def estimate(name: str) -> dict[str, Any]:
        return preview.estimated(_case(folder, name), request.args.get("combination"))

    @app.get("/api/cases/<name>/pictures/<any(diagrams, sections):which>")
    def picture(name: str, which: str) -> dict[str, Any]:
        return {"picture": painter.draw(which, folder.open(name), request.args.get("combination"))}

    @app.get("/api/cases/<name>/results")
    def results(name: str) -> dict[str, Any]:
        case = _case_if_sound(folder, name)
        return {"runs": runs.runs_of(folder, name, case), "sizing": sizing_of(folder, name, case)}

    @app.get("/api/run")
    def run() -> dict[str, Any]:
        return runs.opened(folder, request.args["run"])

    @app.get("/api/scene")
    def scene() -> dict[str, Any]:
        return {"scene": runs.scene_of(folder, request.args["run"])}

    @app.get("/report")
    def report() -> Response:
        if "case" in request.args:
            return _page(preview.estimate_report(_case(folder, request.args["case"])))
        return _page(runs.report_of(folder, request.args["run"]))


def _add_jobs(app: Flask, folder: Folder, jobs: Jobs, writing: threading.Lock) -> None:
    @app.post("/api/cases/<name>/job")
    def start(name: str) -> dict[str, Any]:
        """The case is saved first, so that its file is the one that was solved."""
        asked = Order.model_validate(request.json)
        vary = grid_of([f"{key}={candidates}" for key, candidates in asked.vary.items()])
        with writing:
            jobs.refuse_another()
            _case(folder, name)
            document, out = folder.save(folder.open(name)), folder.results_of(name)
            for link in (path for path in out.rglob("*") if path.is_symlink()):
                folder.inside(link)  # or the solver would write through it
            if asked.kind == "run":
                runs.set_aside(folder, out)
            order = {"name": name, "text": document.text, "revision": document.revision, "folder": str(folder.path)}
            out = folder.inside(out, runs.SIZING) if asked.kind == "size" else out
            jobs.start(asked.model_dump() | order | {"vary": vary, "out": str(out)})
        return job()

    @app.get("/api/job")
    def job() -> dict[str, Any]:
        return {"job": jobs.status()}

    @app.get("/api/job/scene")
    def first_scene() -> dict[str, Any]:
        return {"scene": jobs.last and jobs.last.scene}

    @app.post("/api/job/cancel")
    def cancel() -> dict[str, Any]:
        jobs.cancel()
        return job()


def site(folder: Folder, jobs: Jobs) -> Flask:
    # Windows takes these from its registry, where other programs often leave wrong ones.
    for ending, kind in {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}.items():
        mimetypes.add_type(kind, ending)
    app, writing, painter = Flask("gmnia.app"), threading.Lock(), Painter(folder.path)
    app.json.sort_keys = False  # type: ignore[attr-defined]
    _answer_faults(app)
    _add_cases(app, folder, writing)
    _add_results(app, folder, painter)
    _add_jobs(app, folder, jobs, writing)

    @app.get("/")
    def page() -> Response:
        painter.wake()
        return app.send_static_file("index.html")

    @app.get("/plotly.js")
    def plotly() -> Response:
        return Response(
            plotly_script(), mimetype="text/javascript", headers={"Cache-Control": "private, max-age=86400"}
        )

    @app.get("/api/setup")
    def setup() -> dict[str, Any]:
        about = {"version": __version__, "folder": str(folder.path), "has_ccx": has_ccx()}
        return about | {"form": form(), "sections": offered(), "shipped": _shipped(), "starters": hints()["starters"]}

    return app
