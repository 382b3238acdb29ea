"""Refusals, in the shape that OpenAI's clients expect."""

import logging
from collections.abc import Mapping

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from pydantic import BaseModel
from starlette.exceptions import HTTPException

from jogak.storage.errors import InputError

log = logging.getLogger("jogak.server")


class ErrorDetail(BaseModel):
    message: str
    type: str
    param: str | None
    code: str


class ErrorBody(BaseModel):
    error: ErrorDetail


class Refusal(Exception):
    def __init__(
        self,
        status: int,
        code: str,
        message: str,
        *,
        param: str | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(message)
        self.status, self.code, self.param, self.headers = status, code, param, headers

    def response(self) -> JSONResponse:
        kinds = {429: "rate_limit_error", 500: "server_error"}
        detail = ErrorDetail(
            message=str(self).encode(errors="replace").decode(),
            type=kinds.get(self.status, "invalid_request_error"),
            param=self.param,
            code=self.code,
        )
        return JSONResponse(ErrorBody(error=detail).model_dump(), self.status, self.headers)


def handle_errors(app: FastAPI) -> None:
    for kind in (Refusal, InputError, HTTPException, RequestValidationError, Exception):
        app.add_exception_handler(kind, _respond)


async def _respond(request: Request, error: Exception) -> JSONResponse:
    if isinstance(error, HTTPException):
        message = (
            f"There is no route {request.method} {request.url.path[:100]}. Speech is at "
            "POST /v1/audio/speech, so an OpenAI client's base URL ends in /v1."
        )
        error = Refusal(error.status_code, "unknown_route", message, headers=error.headers)
    return as_refusal(error).response()


def as_refusal(error: Exception) -> Refusal:
    if isinstance(error, Refusal):
        return error
    if isinstance(error, InputError):
        return Refusal(400, "invalid_input", str(error), param="input")
    if isinstance(error, RequestValidationError):
        name = str(error.errors()[0]["loc"][-1])
        return Refusal(400, "invalid_value", f"{name}: {error.errors()[0]['msg']}.", param=name)
    return Refusal(500, "server_error", "The server failed. Its log has the cause.")
