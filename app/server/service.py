"""What the routes share."""

from fastapi import Request

from jogak.server.guard import Guard
from jogak.server.messages import SpeechRequest
from jogak.server.settings import Settings
from jogak.server.turns import Turns
from jogak.server.voices import ServedVoice, Voices


class Service:
    def __init__(self, voices: Voices, settings: Settings) -> None:
        self.voices, self.settings = voices, settings
        self.guard, self.turns = Guard(settings), Turns()

    async def read_request(
        self, request: Request, max_characters: int
    ) -> tuple[ServedVoice, SpeechRequest]:
        self.guard.admit(request)
        asked = SpeechRequest.parse(await self.guard.read_body(request), max_characters)
        return self.voices.find(asked.voice), asked
