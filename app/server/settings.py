"""How a server is set up, and its limits."""

from dataclasses import dataclass

from jogak.storage.arrays import Seconds

LONGEST_BREAKS: Seconds = 300.0  # all of a request's together, since silence takes no text
PAGE_CHARACTERS = 1_000  # the page's answer is held whole in memory


@dataclass(frozen=True)
class Settings:
    api_key: str | None = None
    max_characters: int = 4_096  # as OpenAI's
    max_requests: int = 32
    page: bool = True
    is_loopback: bool = True
    origins: tuple[str, ...] = ()  # whose pages may call the API
    body_patience: Seconds = 10.0  # for a request's body to arrive
    listener_patience: Seconds = 60.0  # for a client that has fallen behind real time

    @property
    def max_bytes(self) -> int:
        """JSON may spend 12 bytes on one character."""
        return 12 * self.max_characters + 16_384
