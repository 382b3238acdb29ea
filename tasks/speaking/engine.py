"""The synthesis stages in order: text, prosody, selection and joining."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import tee
from typing import Any, TypeAlias

import numpy as np

from jogak.storage import files
from jogak.storage.arrays import Integers
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.voice.bans import Ban, read_bans
from jogak.storage.voice.dictionary import voice_dictionary
from jogak.storage.voice.snapshots import Snapshot, open_snapshot
from jogak.tasks.indexing.database import UnitDatabase
from jogak.tasks.indexing.recordings import Recordings
from jogak.tasks.joining.renderer import Renderer
from jogak.tasks.joining.room_tone import room_tone
from jogak.tasks.joining.schedule import Delivery
from jogak.tasks.joining.treatment import DEFAULT_TREATMENT
from jogak.tasks.kernels import first_use
from jogak.tasks.prosody.model import ProsodyModel
from jogak.tasks.selection.targets import TargetModel, Targets
from jogak.tasks.selection.weights import DEFAULT_WEIGHTS
from jogak.tasks.speaking import notices, provenance
from jogak.tasks.speaking.accent import Accent
from jogak.tasks.speaking.choosing import Choice, Chooser
from jogak.tasks.speaking.parallel import ALONE, Workers
from jogak.tasks.speaking.planning import Plan, plan_sentence, read_spans
from jogak.tasks.speaking.recall import Memory, Recalled
from jogak.tasks.speaking.request import DEFAULT_OPTIONS, Options
from jogak.tasks.speaking.speech import Speech, concatenate
from jogak.tasks.text.language import load_language
from jogak.tasks.text.markdown.blocks import read_markdown
from jogak.tasks.text.reading import Reading, Syllable, Word
from jogak.tasks.text.sentences import split_sentences
from jogak.tasks.text.spans import Span
from jogak.tasks.text.ssml.opening import looks_like_ssml
from jogak.tasks.text.wrapping import join_lines

_Read: TypeAlias = tuple[Sequence[Span], Sequence[Reading]]  # a sentence


class Engine:
    """One snapshot of a voice, ready to speak. Threads may share it."""

    def __init__(
        self, snapshot: Snapshot, dictionary: Mapping[str, str], bans: Sequence[Ban]
    ) -> None:
        self.snapshot = snapshot
        self.sample_rate = snapshot.manifest.sample_rate
        self.database = database = UnitDatabase(snapshot)
        self.recordings = Recordings(snapshot)
        language = load_language(snapshot.manifest.language, dictionary)
        # Phones keep the numbers that they had when the voice was built.
        phones = database.phones.extended(language.phones)
        self.language = replace(language, phones=phones)
        self.adjust(language.settings)
        self._accent = Accent(snapshot.model("aligner"), self.language)
        self._memory = Memory(database, self.recordings, self.language)
        self._symbols = [phone.symbol for phone in phones]
        self._known = phones.nearest_among(len(database.phones))
        self._prosody = ProsodyModel(snapshot.model("prosody"), self.language)
        statistics = snapshot.model("statistics")
        self._targets = TargetModel(snapshot.model("targets"), statistics, database)
        self._chooser = Chooser(snapshot, database, self.recordings, statistics, bans)
        if files.is_local(snapshot.voice):
            first_use.helper = f"{__package__}.compile_ahead", snapshot.voice, snapshot.id

    @cached_property
    def _renderer(self) -> Renderer:
        rate, pitch = self.sample_rate, self.snapshot.manifest.pitch["median"]
        tone = room_tone(self.database, self.recordings, rate)
        return Renderer(self.database.phones, rate, pitch, tone)

    @classmethod
    def open(cls, voice: Location, snapshot: str | None = None) -> "Engine":
        """The current snapshot or the one named, with the voice's dictionary and bans."""
        voice = files.locate(voice)
        return cls(open_snapshot(voice, snapshot), voice_dictionary(voice), read_bans(voice))

    def adjust(self, settings: Mapping[str, Any]) -> None:
        """Take the default weights and treatment, but for these."""
        weights = {name: settings[name] for name in DEFAULT_WEIGHTS._fields if name in settings}
        treatment = {name: value for name, value in settings.items() if name not in weights}
        self.weights = DEFAULT_WEIGHTS._replace(**weights)
        self.treatment = DEFAULT_TREATMENT._replace(**treatment)

    def speak(self, text: str, options: Options = DEFAULT_OPTIONS) -> Speech:
        return concatenate(list(self.stream(self.sentences([text], options), options)))

    def sentences(
        self, chunks: Iterable[str], options: Options = DEFAULT_OPTIONS
    ) -> Iterator[list[Span]]:
        """A text, in chunks cut anywhere, as the sentences that `stream` takes.

        Plain text and Markdown are taken as they come. SSML is read whole first, so that a mistake
        in it is found before anything is spoken.
        """
        opening, chunks = tee(chunks)
        if looks_like_ssml(opening):
            from jogak.tasks.text.ssml.parser import parse_ssml

            pitch = self.snapshot.manifest.pitch["median"]
            return parse_ssml("".join(chunks), self.language, median_pitch=pitch)
        text = read_markdown(chunks, wrapped=options.join_lines)
        text = join_lines(text) if options.join_lines else text
        return ([Span(sentence)] for sentence in split_sentences(text, self.language.code))

    def stream(
        self,
        sentences: Iterable[Sequence[Span]],
        options: Options = DEFAULT_OPTIONS,
        workers: Workers = ALONE,
        *,
        timed: bool = True,
    ) -> Iterator[Speech]:
        """Speech for each sentence as it comes. A text with nothing to say is an InputError.

        All `workers` but ALONE read ahead. Unless `timed`, the speech has no timings or sources.
        """
        speak = partial(self.speak_each, options=options, timed=timed)
        spoken = workers.map(speak, sentences, lambda spans: sum(len(s.text) for s in spans))
        return notices.with_warnings(spoken, self.language.name, self.sample_rate)

    def speak_each(
        self, sentences: Sequence[Sequence[Span]], options: Options, *, timed: bool = True
    ) -> list[Speech | InputError]:
        """The speech of each sentence, or the error that says it is in another language.

        Each stage takes them all in turn. Its code and tables then stay in the processor's caches,
        which saves a fifth of the time.
        """
        errors = [notices.wrong_language(spans, self.language.code) for spans in sentences]
        own = [spans for spans, error in zip(sentences, errors, strict=True) if not error]
        speeches = iter(self._speak([(spans, self._read(spans)) for spans in own], options, timed))
        return [error or next(speeches) for error in errors]

    def foresee(self, sentences: Iterable[Sequence[Span]]) -> Iterator[str]:
        """The warnings that reading alone shows, for a caller that must give them in advance."""
        wanted: set[str] = set()
        for spans in sentences:
            if error := notices.wrong_language(spans, self.language.code):
                yield notices.left_out(error)
                continue
            readings = self._read(spans)
            wanted.update(phone for reading in readings for phone in reading.phones)
            yield from notices.unread(readings)
        for number, phone in enumerate(self.language.phones):
            if phone.symbol in wanted and not self._chooser.has(number):
                yield notices.stand_in(phone)

    def warm_up(self, options: Options = DEFAULT_OPTIONS) -> None:
        """Load the compiled code, without waiting for the text reader."""
        syllable = Syllable("", "", (self._symbols[-1],))
        self._speak([([Span("")], [Reading((Word("", (syllable,)),))])], options, timed=True)

    def warm_up_joining(self) -> None:
        """Load the compiled code of joining alone, by replaying the first recorded phone."""
        path, targets = np.array([-1, 1, 2, 3, 4, -1]), self._targets.recorded(slice(3))
        delivery = Delivery(np.ones(3), *np.zeros((3, 3)))
        _, pieces, tape, joins = self._chooser.cut(path, path > 0, self.treatment)
        self._renderer.render(pieces, tape, joins, targets, delivery, self.treatment)

    def _read(self, spans: Sequence[Span]) -> list[Reading]:
        """In the speaker's accent, except where the sounds are given."""
        pairs = zip(spans, read_spans(spans, self.language), strict=True)
        return [one if span.pronunciation else self._accent.apply(one) for span, one in pairs]

    def _speak(self, sentences: Sequence[_Read], options: Options, timed: bool) -> list[Speech]:
        treatment = (
            self.treatment if options.join == "search" else self.treatment._replace(reach=0.0)
        )
        plans = [self._plan(*sentence, options) for sentence in sentences]
        aimed = [self._aim(plan) for plan in plans if plan]
        choices = [
            self._chooser.choose(
                plan.context, targets, plan.recalled, options.selection, self.weights, treatment
            )
            for plan, _, targets in aimed
        ]
        pairs = zip(aimed, choices, strict=True)
        voiced = iter([self._render(*aim, choice, options, timed) for aim, choice in pairs])
        speeches = []
        for (spans, readings), plan in zip(sentences, plans, strict=True):
            speech = next(voiced) if plan else self._silence(spans)
            if unread := notices.unread(readings):
                speech = replace(speech, warnings=(*unread, *speech.warnings))
            speeches.append(speech)
        return speeches

    def _plan(
        self, spans: Sequence[Span], readings: Sequence[Reading], options: Options
    ) -> Plan | None:
        """None if there are no words."""
        if not (worded := [n for n, reading in enumerate(readings) if reading.words]):
            return None
        own, said, recalled = worded[0], list(readings), list[Recalled]()
        # Nothing is recalled where markup divides a sentence or gives its sounds.
        if len(worded) == 1 and not spans[own].pronunciation and options.selection == "lattice":
            usable = self._chooser.inventory.usable
            said[own], recalled = self._memory.recall(spans[own].text, readings[own], usable)
        return plan_sentence(spans, said, self.language, self._prosody, options.contour, recalled)

    def _aim(self, plan: Plan) -> tuple[Plan, Integers, Targets]:
        """The plan in the phones that the voice knows, those that it wanted, and their targets."""
        wanted = plan.context["phone"].copy()
        plan.context.replace_phones(self._known)
        return plan, wanted, self._targets.predict(plan.context, plan.prosody, self.weights)

    def _render(
        self,
        plan: Plan,
        wanted: Integers,
        targets: Targets,
        choice: Choice,
        options: Options,
        timed: bool,
    ) -> Speech:
        path, pieces, tape, joins = choice
        delivery = plan.delivery(np.exp(targets.log_durations).sum(axis=1), options)
        pcm, made = self._renderer.render(pieces, tape, joins, targets, delivery, self.treatment)
        used = self.database.string[path[1:-1] // 2]
        warnings = notices.stand_ins(wanted, used, self.language.phones, self._chooser.has)
        if not timed:
            return Speech(pcm, self.sample_rate, warnings=warnings)
        symbols = [self._symbols[phone] for phone in wanted.tolist()]
        phones = provenance.time_phones(symbols, (wanted > 0).tolist(), made)
        return Speech(
            pcm,
            self.sample_rate,
            provenance.time_words(plan.reading, phones),
            phones,
            provenance.list_sources(symbols, pieces, made, self.recordings),
            provenance.list_joins(symbols, pieces, joins, made),
            warnings,
        )

    def _silence(self, spans: Sequence[Span]) -> Speech:
        length = round(sum(span.pause or 0 for span in spans) * self.sample_rate)
        return Speech(np.zeros(length, np.int16), self.sample_rate)
