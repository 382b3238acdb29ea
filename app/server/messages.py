"""The JSON of requests and answers."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import BaseModel, Field, ValidationError, model_validator

from jogak.server.errors import Refusal
from jogak.server.guard import check_length
from jogak.storage.errors import InputError
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.speaking.request import Options
from jogak.tasks.text.spans import PITCHES, SPEEDS, Span

Format: TypeAlias = Literal["mp3", "wav", "flac", "opus", "aac", "pcm"]


class SpeechRequest(BaseModel):
    """Fields that are not listed here are ignored."""

    input: Annotated[
        str,
        Field(
            description="Text or Markdown, or SSML if it starts with `<speak`.",
            examples=["Good morning.", "안녕하세요."],
        ),
    ]
    voice: Annotated[
        str | None, Field(description="A voice's name. Optional with a single voice.")
    ] = None
    model: Annotated[str | None, Field(description="Ignored.")] = None
    response_format: Annotated[Format, Field(description="pcm is 16-bit mono at 24 kHz.")] = "mp3"
    speed: Annotated[float, Field(ge=SPEEDS[0], le=SPEEDS[1])] = 1.0
    pitch: Annotated[float, Field(ge=PITCHES[0], le=PITCHES[1], description="Semitones.")] = 0.0
    stream_format: Literal["audio", "sse"] = "audio"
    join_lines: Annotated[
        bool, Field(description="Read on across the line ends of hard-wrapped text.")
    ] = False

    @model_validator(mode="before")
    @classmethod
    def _as_clients_send_it(cls, fields: Any) -> Any:
        """A null is a field left out, and OpenAI's custom voices come as {"id": NAME}."""
        if not isinstance(fields, dict):
            return fields
        if isinstance(fields.get("voice"), dict):
            fields = {**fields, "voice": fields["voice"].get("id", "")}
        if isinstance(fields.get("response_format"), str):
            fields = {**fields, "response_format": fields["response_format"].strip().lower()}
        return {name: value for name, value in fields.items() if value is not None}

    @classmethod
    def parse(cls, body: bytes, max_characters: int) -> Self:
        """Whatever its Content-Type, since `curl -d` does not say that it sends JSON."""
        try:
            request = cls.model_validate_json(body.removeprefix(b"\xef\xbb\xbf"))
        except ValidationError as error:
            first = error.errors()[0]
            if not first["loc"]:
                message = f"The body is not a JSON object in UTF-8. {first['msg']}."
                raise Refusal(400, "invalid_json", message) from None
            name = str(first["loc"][0])
            raise Refusal(400, "invalid_value", f"{name}: {first['msg']}.", param=name) from None
        check_length(len(request.input), max_characters)
        if not request.input:
            raise InputError("The input is empty, so it has nothing to say.")
        return request

    @property
    def options(self) -> Options:
        return Options(self.speed, self.pitch, join_lines=self.join_lines)

    def sentences(self, engine: Engine) -> Iterable[list[Span]]:
        return engine.sentences([self.input], self.options)


class VoiceSummary(BaseModel):
    id: Annotated[str, Field(description="What a request gives as `voice`.")]
    name: Annotated[str, Field(description="The same, for clients that show a name.")]
    language: str
    sample_rate: int
    snapshot: str
    stale: Annotated[bool, Field(description="The folder has a change that could not be loaded.")]


class VoiceList(BaseModel):
    voices: list[VoiceSummary]


class Model(BaseModel):
    """There is one, since a request chooses by `voice` alone."""

    id: str = "jogak"
    name: str = "jogak"
    object: Literal["model"] = "model"
    created: int = 0
    owned_by: str = "jogak"


class ModelList(BaseModel):
    object: Literal["list"] = "list"
    data: list[Model]


class AudioModelList(BaseModel):
    models: list[Model]


class Health(BaseModel):
    status: Literal["ok"]
