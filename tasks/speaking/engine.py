"""The synthesis stages in order: text, prosody, selection and joining."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import tee
from typing import Any

import numpy as np

from jogak.storage import files
from jogak.storage.arrays import Flags, Integers
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.voice.bans import Ban, read_bans
from jogak.storage.voice.dictionary import voice_dictionary
from jogak.storage.voice.manifest import damaged
from jogak.storage.voice.snapshots import Snapshot, open_snapshot
from jogak.tasks.indexing.database import UnitDatabase
from jogak.tasks.indexing.recordings import Recordings
from jogak.tasks.joining.join_points import Joins, JoinSearch
from jogak.tasks.joining.pieces import Pieces, find_pieces
from jogak.tasks.joining.renderer import Renderer
from jogak.tasks.joining.room_tone import room_tone
from jogak.tasks.joining.schedule import Delivery
from jogak.tasks.joining.tape import Tape, record_tape
from jogak.tasks.joining.treatment import DEFAULT_TREATMENT
from jogak.tasks.kernels import first_use
from jogak.tasks.prosody.model import ProsodyModel
from jogak.tasks.selection.bans import banned_units
from jogak.tasks.selection.boundaries import BoundaryModel
from jogak.tasks.selection.inventory import Inventory, take_inventory
from jogak.tasks.selection.join_cost import JoinModel
from jogak.tasks.selection.longest_match import select_longest_matches
from jogak.tasks.selection.matches import boundary_levels
from jogak.tasks.selection.selector import Lattice
from jogak.tasks.selection.targets import TargetModel, Targets
from jogak.tasks.selection.weights import DEFAULT_WEIGHTS
from jogak.tasks.speaking import notices, provenance
from jogak.tasks.speaking.accent import Accent
from jogak.tasks.speaking.parallel import ALONE, Workers
from jogak.tasks.speaking.planning import Plan, plan_sentence, read_spans
from jogak.tasks.speaking.recall import Memory, Recalled, recalled_path
from jogak.tasks.speaking.request import DEFAULT_OPTIONS, Options
from jogak.tasks.speaking.speech import Speech, concatenate
from jogak.tasks.text.language import load_language
from jogak.tasks.text.markdown.blocks import read_markdown
from jogak.tasks.text.reading import Reading, Syllable, Word
from jogak.tasks.text.sentences import split_sentences
from jogak.tasks.text.spans import Span
from jogak.tasks.text.ssml.opening import looks_like_ssml
from jogak.tasks.text.wrapping import join_lines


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
        if bans:  # at once, since they may leave nothing to speak with
            self._inventory = take_inventory(
                database, banned_units(bans, database, self.recordings)
            )
        self._prosody = ProsodyModel(snapshot.model("prosody"), self.language)
        self._targets = TargetModel(
            snapshot.model("targets"), snapshot.model("statistics"), database
        )
        self._boundaries = BoundaryModel(snapshot.model("boundaries"), database.phones)
        self._join_search = JoinSearch(database.phones)
        if files.is_local(snapshot.voice):
            first_use.helper = f"{__package__}.compile_ahead", snapshot.voice, snapshot.id

    @cached_property
    def _inventory(self) -> Inventory:
        return take_inventory(self.database)

    @cached_property
    def _join_model(self) -> JoinModel:
        return JoinModel(self.snapshot.model("statistics"), self.database)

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

        Several `workers` read ahead. Unless it is `timed`, the speech has no timings or sources.
        """

        def speak(spans: Sequence[Span]) -> Speech | InputError:
            error = notices.wrong_language(spans, self.language.code)
            return error or self._sentence(spans, self._read(spans), options, timed=timed)

        started = False
        held: list[str] = []
        foreign: InputError | None = None
        for speech in workers.map(speak, sentences, lambda spans: sum(len(s.text) for s in spans)):
            if isinstance(speech, InputError):
                # One foreign sentence, such as a quotation, does not stop a book.
                foreign = foreign or speech
                held.append(notices.left_out(speech))
                continue
            held += speech.warnings
            if len(speech.pcm):
                yield replace(speech, warnings=tuple(held)) if held else speech
                started, held = True, []
        if not started:
            nothing = f"The text has nothing to say in {self.language.name}."
            raise foreign or InputError(" ".join([nothing, *held[:3]]))
        if held:
            yield Speech(np.zeros(0, np.int16), self.sample_rate, warnings=tuple(held))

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
            if phone.symbol in wanted and not self._has(number):
                yield notices.stand_in(phone)

    def warm_up(self, options: Options = DEFAULT_OPTIONS) -> None:
        """Load the compiled code, without waiting for the text reader."""
        syllable = Syllable("", "", (self._symbols[-1],))
        self._sentence([Span("")], [Reading((Word("", (syllable,)),))], options)

    def warm_up_joining(self) -> None:
        """Load the compiled code of joining alone, by replaying the first recorded phone."""
        path, targets = np.array([-1, 1, 2, 3, 4, -1]), self._targets.recorded(slice(3))
        delivery = Delivery(np.ones(3), *np.zeros((3, 3)))
        cut = self._cut(path, path > 0, DEFAULT_OPTIONS)
        self._renderer.render(*cut, targets, delivery, self.treatment)

    def _read(self, spans: Sequence[Span]) -> list[Reading]:
        """In the speaker's accent, except where the sounds are given."""
        pairs = zip(spans, read_spans(spans, self.language), strict=True)
        return [one if span.pronunciation else self._accent.apply(one) for span, one in pairs]

    def _sentence(
        self,
        spans: Sequence[Span],
        readings: Sequence[Reading],
        options: Options,
        *,
        timed: bool = True,
    ) -> Speech:
        warnings = notices.unread(readings)
        if not any(reading.words for reading in readings):
            silence = round(sum(span.pause or 0 for span in spans) * self.sample_rate)
            return Speech(np.zeros(silence, np.int16), self.sample_rate, warnings=tuple(warnings))
        readings, recalled = self._recall(spans, readings, options)
        plan = plan_sentence(
            spans, readings, self.language, self._prosody, options.contour, recalled
        )
        wanted = plan.context["phone"].copy()
        plan.context.replace_phones(self._known)
        targets = self._targets.predict(plan.context, plan.prosody, self.weights)
        path, pieces, tape, joins = self._select(
            plan, targets, recalled_path(recalled, plan.context.syllables), options
        )
        delivery = plan.delivery(np.exp(targets.log_durations).sum(axis=1), options)
        pcm, made = self._renderer.render(pieces, tape, joins, targets, delivery, self.treatment)

        warnings += self._stand_ins(wanted, path)
        if not timed:
            return Speech(pcm, self.sample_rate, warnings=tuple(warnings))
        symbols = [self._symbols[phone] for phone in wanted.tolist()]
        phones = provenance.time_phones(symbols, (wanted > 0).tolist(), made)
        return Speech(
            pcm,
            self.sample_rate,
            provenance.time_words(plan.reading, phones),
            phones,
            provenance.list_sources(symbols, pieces, made, self.recordings),
            provenance.list_joins(symbols, pieces, joins, made),
            tuple(warnings),
        )

    def _recall(
        self, spans: Sequence[Span], readings: Sequence[Reading], options: Options
    ) -> tuple[Sequence[Reading], list[Recalled]]:
        """Not where markup divides a sentence or gives its sounds."""
        own, *others = [n for n, reading in enumerate(readings) if reading.words]
        if others or spans[own].pronunciation or options.selection != "lattice":
            return readings, []
        said, recalled = self._memory.recall(spans[own].text, readings[own], self._inventory.usable)
        return [*readings[:own], said, *readings[own + 1 :]], recalled

    def _select(
        self, plan: Plan, targets: Targets, recalled: Integers, options: Options
    ) -> tuple[Integers, Pieces, Tape, Joins]:
        context, database = plan.context, self.database
        coarticulation = self._boundaries.predict(targets.phone)
        if options.selection == "longest-match":
            levels = boundary_levels(context, coarticulation)
            path = select_longest_matches(
                targets.phone, levels, coarticulation.formant_difference, database, self._inventory
            )
            return path, *self._cut(path, recalled >= 0, options)
        lattice = Lattice(
            context,
            targets,
            coarticulation,
            database,
            self._inventory,
            self._join_model,
            self.weights,
        )
        kept = recalled >= 0
        path = np.where(kept, recalled, lattice.search())
        pieces, tape, joins = self._cut(path, kept, options)
        excess = np.maximum(joins.distance - self.weights.bad_join, 0)
        if options.join == "search" and excess.any():
            lattice.refuse(path, pieces.first_step[joins.piece[excess > 0]])
            second_path = np.where(kept, recalled, lattice.search())
            second = self._cut(second_path, kept, options)
            if np.maximum(second[2].distance - self.weights.bad_join, 0).sum() < excess.sum():
                return second_path, *second
        return path, pieces, tape, joins

    def _cut(self, path: Integers, kept: Flags, options: Options) -> tuple[Pieces, Tape, Joins]:
        units = self.database.units.table
        pieces = find_pieces(path, kept, units)
        try:
            tape = record_tape(pieces, self.recordings, self.sample_rate)
        except IndexError as error:
            raise damaged(self.snapshot.voice, str(error)) from error
        reach = self.treatment.reach if options.join == "search" else 0.0
        drift = self.treatment.drift
        return (
            pieces,
            tape,
            self._join_search.find(path, pieces, tape, units, reach=reach, drift=drift),
        )

    def _stand_ins(self, wanted: Integers, path: Integers) -> list[str]:
        """A warning for each phone that another phone was spoken for."""
        asked, used = wanted.repeat(2)[1:-1], self.database.string[path[1:-1] // 2]
        stand_ins: dict[int, dict[int, None]] = {}
        for step in np.flatnonzero(asked != used):
            stand_ins.setdefault(int(asked[step]), {})[int(used[step])] = None
        phones = self.language.phones
        return [
            notices.stand_in(phones[phone], [phones[n] for n in others], recorded=self._has(phone))
            for phone, others in stand_ins.items()
        ]

    def _has(self, phone: int) -> bool:
        counts = self._inventory.counts
        return phone < counts.shape[1] and bool(counts[:, phone].all())
