"""The workbench's requests. Each is answered in a thread, with the study to itself."""

import tempfile
from collections.abc import Awaitable, Callable
from pathlib import Path
from threading import Lock
from typing import Any, Literal, TypeVar

from pydantic import BaseModel, Field, ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp

from partscount.findings import InputError
from partscount.results.evaluate import Results, evaluate, read_sound_study
from partscount.workbench.bench import Bench
from partscount.workbench.editing.answers import Choose, choose
from partscount.workbench.editing.mission import SetMission, set_mission
from partscount.workbench.editing.selection import find_lines
from partscount.workbench.editing.settling import Settle, settle
from partscount.workbench.guards import Address, Guards
from partscount.workbench.refusal import RefusedError
from partscount.workbench.state import State
from partscount.workbench.views import page

_Body = TypeVar("_Body", bound=BaseModel)
_building_report = Lock()


class Seen(BaseModel, extra="forbid"):
    """`version` is that of the state which the page shows."""

    version: str = ""


class Picked(BaseModel, extra="forbid"):
    lines: list[str] = Field(min_length=1)
    words: str = Field(default="", max_length=200)


class Asked(Seen):
    edit: Settle | Choose | SetMission | Literal["undo", "redo"]


class Report(BaseModel, extra="forbid"):
    suffix: Literal["pdf", "html", "xlsx"] = "pdf"


def build_app(bench: Bench, address: Address) -> ASGIApp:
    def route(path: str, body: type[_Body], answer: Callable[[Bench, _Body], Response]) -> Route:
        return Route(path, _endpoint(bench, body, answer), methods=["POST"])

    routes = [
        Route("/", lambda _: HTMLResponse(page.shell())),
        route("/state", Seen, _state),
        route("/detail", Picked, _detail),
        route("/classes", Picked, _classes),
        route("/edit", Asked, _edit),
        route("/report", Report, _report),
        Mount("/static", StaticFiles(directory=Path(__file__).with_name("static"))),
    ]
    return Guards(Starlette(routes=[Mount(f"/{address.token}", routes=routes)]), address)


def _endpoint(
    bench: Bench, body: type[_Body], answer: Callable[[Bench, _Body], Response]
) -> Callable[[Request], Awaitable[Response]]:
    async def endpoint(request: Request) -> Response:
        try:
            asked = body.model_validate_json(await request.body())
        except ValidationError as fault:
            return JSONResponse({"refused": f"The request is not understood: {fault.errors()[0]['msg']}"}, 400)
        try:
            return await run_in_threadpool(answer, bench, asked)
        except (RefusedError, InputError) as refusal:
            return JSONResponse({"refused": _in_words(refusal)}, 409)

    return endpoint


def _state(bench: Bench, seen: Seen) -> Response:
    with bench.lock:
        state = bench.state()
        return JSONResponse({} if state.version == seen.version else page.document(bench, state))


def _detail(bench: Bench, picked: Picked) -> Response:
    with bench.lock:
        results = _results(bench.state())
        return JSONResponse({"html": page.detail(find_lines(results, picked.lines), results)})


def _classes(bench: Bench, picked: Picked) -> Response:
    with bench.lock:
        return JSONResponse({"html": page.classes(find_lines(_results(bench.state()), picked.lines), picked.words)})


def _edit(bench: Bench, asked: Asked) -> Response:
    with bench.lock:
        before, request = bench.state_at(asked.version), asked.edit
        if isinstance(request, str):
            said = f"Undone: {bench.undo().label}" if request == "undo" else f"Redone: {bench.redo().label}"
        else:
            if before.study is None:
                raise RefusedError("Mend the study's file first.")
            if isinstance(request, Choose):
                edit = choose(request, before.study, before.results, before.findings)
            elif isinstance(request, SetMission):
                edit = set_mission(request, before.study)
            else:
                edit = settle(request, _results(before))
            bench.apply(edit)
            said = edit.label
        after = bench.state()
        document: dict[str, Any] = page.document(bench, after)
        return JSONResponse(document | {"said": said, "moved": page.moved(before, after)})


def _report(bench: Bench, asked: Report) -> Response:
    """From its own reading of the files, so that the page stays usable meanwhile. It is saved by the browser."""
    from partscount.report.write import write

    with _building_report, tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"report.{asked.suffix}")
        write(evaluate(read_sound_study(bench.path, bench.analyses)), path, None, False)
        return Response(path.read_bytes(), media_type="application/octet-stream")


def _results(state: State) -> Results:
    if state.results is None:
        raise RefusedError("The study has errors. Mend those first.")
    return state.results


def _in_words(refusal: RefusedError | InputError) -> str:
    if isinstance(refusal, RefusedError):
        return str(refusal)
    fault = min(refusal.findings, key=lambda finding: finding.severity != "error")
    return f"{fault}. {fault.hint or ''}".strip()
