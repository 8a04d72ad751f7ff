"""What every route needs: a request's scenario, its uploads, and a turn on a core."""

from collections.abc import Callable
from typing import Annotated, Any, TypeVar

import anyio
from fastapi import Depends, Request

from heliotank.errors import InputError
from heliotank.scenario.loading import FILE_KEYS, dotted, validate
from heliotank.scenario.schema import Scenario
from heliotank.web.guard import json_body
from heliotank.web.uploads import Uploads

SHORTEST_STEP = 5
"""Seconds. It bounds the work that one request can ask for."""

Answer = TypeVar("Answer")
Body = Annotated[dict[str, Any], Depends(json_body)]


def uploads_of(request: Request) -> Uploads:
    """Give the server's uploads."""
    uploads: Uploads = request.app.state.uploads
    return uploads


def given_by(request: Request, tables: Any) -> dict[str, Any]:
    """Give a request's scenario by dotted key, with its uploads in place of their tokens."""
    if not isinstance(tables, dict):
        raise InputError("scenario must be a JSON object.", "scenario")
    given = dotted(tables)
    files = (key for key in FILE_KEYS if given.get(key) is not None)
    return given | {key: uploads_of(request).document(key, given[key]) for key in files}


def checked(given: dict[str, Any]) -> Scenario:
    """Validate a scenario, and hold it to the server's own limit."""
    scenario = validate(given)
    if scenario.assumptions.timestep_seconds < SHORTEST_STEP:
        raise InputError(
            f"assumptions.timestep_seconds must be at least {SHORTEST_STEP} here; the command "
            "line takes less.",
            "assumptions.timestep_seconds",
        )
    return scenario


async def _scenario(request: Request, body: Body) -> Scenario:
    return checked(given_by(request, body))


Posted = Annotated[Scenario, Depends(_scenario)]


async def on_a_core(request: Request, work: Callable[[], Answer]) -> Answer:
    """Run work in a thread once a core is free, unless its client has gone by then."""
    async with request.app.state.cores:
        if await request.is_disconnected():
            raise InputError("The request was withdrawn.")
        return await anyio.to_thread.run_sync(work)
