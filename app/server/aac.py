"""AAC in ADTS frames, through PyAV, which is an extra."""

import io
from collections.abc import Iterable, Iterator

from jogak.server.errors import Refusal
from jogak.storage.arrays import Integers

_BIT_RATE = 64_000


def encode_aac(parts: Iterable[Integers], rate: int) -> Iterator[bytes]:
    try:
        import av
    except ImportError:
        message = (
            "This server cannot make aac. Ask for mp3, or install the extra 'media' there. "
            'In a checkout of Jogak, run: pip install ".[media]"'
        )
        raise Refusal(400, "invalid_value", message, param="response_format") from None

    sink = io.BytesIO()  # ADTS has no header to go back to

    def take() -> bytes:
        data = sink.getvalue()
        sink.seek(0)
        sink.truncate()
        return data

    with av.open(sink, "w", "adts", container_options={"flush_packets": "1"}) as container:
        stream = container.add_stream("aac", rate, layout="mono")
        stream.bit_rate = _BIT_RATE
        stream.options = {"aac_coder": "fast"}
        for part in parts:
            if len(part):
                frame = av.AudioFrame(format="s16", layout="mono", samples=len(part))
                frame.planes[0].update(part.tobytes())
                frame.sample_rate = rate
                container.mux(stream.encode(frame))
            yield take()
        container.mux(stream.encode(None))
    yield take()
