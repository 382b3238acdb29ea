"""From cut pieces to the samples of a sentence."""

import numpy as np

from jogak.storage.arrays import Floats, Hertz, Integers
from jogak.tasks.joining.filters import equalise
from jogak.tasks.joining.grains import lay_grains
from jogak.tasks.joining.intonation import Speaker, correct_intonation
from jogak.tasks.joining.join_points import Joins
from jogak.tasks.joining.overlap_add import overlap_add
from jogak.tasks.joining.pieces import Pieces
from jogak.tasks.joining.room_tone import finish
from jogak.tasks.joining.schedule import Delivery, schedule_grains
from jogak.tasks.joining.tape import Tape
from jogak.tasks.joining.timbre import correct_timbre
from jogak.tasks.joining.timeline import Timings, place_grains, time_output
from jogak.tasks.joining.treatment import Treatment
from jogak.tasks.selection.targets import Targets
from jogak.tasks.text.phones import PhoneTable


class Renderer:
    def __init__(
        self, phones: PhoneTable, rate: int, median_pitch: Hertz, room_tone: Floats
    ) -> None:
        steady = [phone.manner not in ("pause", "stop", "affricate") for phone in phones]
        self._speaker = Speaker(rate, median_pitch, np.array(steady))
        self._room_tone = room_tone

    def render(
        self,
        pieces: Pieces,
        tape: Tape,
        joins: Joins,
        targets: Targets,
        delivery: Delivery,
        treatment: Treatment,
    ) -> tuple[Integers, Timings]:
        """16-bit samples, and when each phone and piece sounds."""
        speaker, rate = self._speaker, self._speaker.rate
        grains = lay_grains(tape, pieces, joins, rate, treatment)
        places = place_grains(grains, pieces, rate)
        intonation = correct_intonation(grains, places, pieces, targets, speaker, treatment)
        timbre = correct_timbre(
            grains, places, intonation.resampled, pieces, tape, targets, rate, treatment
        )
        schedule = schedule_grains(
            grains, places, pieces, targets.phone, intonation, delivery, rate
        )
        waveform = overlap_add(tape.samples, grains, schedule)
        equalise(waveform, timbre, schedule, rate, treatment.most_decibels)
        return (
            finish(waveform, schedule, self._room_tone, treatment.room_tone, rate),
            time_output(grains, pieces, schedule, rate),
        )
