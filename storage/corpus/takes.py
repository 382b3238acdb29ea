"""Several takes of one sentence, of which the transcript names one or none."""

import posixpath
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from jogak.storage.corpus.audio_index import AudioIndex, branch, fold
from jogak.storage.corpus.listing import File
from jogak.storage.corpus.transcripts import Gathered, Transcript
from jogak.storage.formats import writing

_TAKE = (
    r"(?:(?:re-?)?takes?|tk|redos?|redone|retry|re-?record(?:ed|ings?|s)?|pick-?ups?|attempts?|try"
    r"|alt(?:ernat(?:e|ive))?s?|again|copy|재녹음|테이크|复本|副本|重[录錄]|リテイク|テイク|再録|コピー)"
    r"(?:[-_ #]{0,3}\d{1,3}|[-_ ][a-z])?"
)
_MARKED = re.compile(
    rf"(?i)(.+?)(?:(?:[-_. ]{{1,3}}|(?<=\d))[(\[]?{_TAKE}[)\]]?| ?\(\d{{1,2}}\)"
    rf"|(?<=\d)[-_.]?t\d\d?)|{_TAKE}[-_ ]{{1,3}}(.+)"
)
_TAKE_FOLDER = re.compile(
    rf"(?i)(?:(?:first|second|third|\d+(?:st|nd|rd|th)?|wavs?)[-_ ]?)?{_TAKE}"
)
_ONLY_A_TAKE = re.compile(
    rf"(?i){_TAKE}|(?:[tv]|rec|recording|audio)[-_ ]?\d{{0,3}}|\d{{1,2}}|00\d|[a-z]"
)
# Endings that may as well number the parts of a text, or other sentences.
_GUESSES = {
    "number": re.compile(r"(.+?)[-_. ]{1,3}(?:\d{1,2}|00\d)"),
    "letter": re.compile(r"(?i)(.*\d)[-_. ]?[a-z]"),
    "time": re.compile(r"(.+?)[-_ ]{1,3}(?:20\d\d-?[01]\d-?[0-3]\d|1\d{9})[-\d_:.TZ ]*"),
    "remark": re.compile(r"(.*?\d)[-_. (]{0,3}+[^\W\d_]{2,}[^\d]*\d{0,2}\)?"),
}
_NO_TAKE = re.compile(
    r"(?i)(?<![a-z])(?:parts?|pt|seg(?:ment)?|chunk|clip|split|egg|lx|noise|room|bad|ng|reject\w*"
    r"|discard\w*|delete\w*|trash|wrong)(?![a-z])"
)
_SAME_SENTENCE = 0.8  # of `Script.overlap`, since a take may have a slip written into its text
_DISTINCTIVE = 3  # characters of a name that two folders would not both use by counting from one


class _Claim(NamedTuple):
    """That a recording is a take of the sentence with this name."""

    folder: str
    stem: str
    guess: str = ""  # what kind of sign it rests on, unless the name says so outright


def _without_take(stem: str) -> str:
    """`0001` for `0001_take2` or `0001 (1)`."""
    for _ in range(3):
        if marked := _MARKED.fullmatch(stem):
            stem = marked[1] or marked[2]
    return stem


def add_takes(
    index: AudioIndex, gathered: Gathered, read: Callable[[AudioIndex], Gathered], *, whole: bool
) -> Gathered:
    """Give each recording without text that of the sentence which it is a take of.

    Where no recording has a sentence's plain name, the corpus is `read` again with a stand-in that
    has. Unless the corpus is the `whole` folder, a recording that is listed brings no others in.
    """
    offers = _by_recording(index, gathered)
    lacking = [f for f in index.files if f not in offers and index.original(f) is f]
    if not any(any(_claims(file)) or index.named(file.stem)[1:] for file in lacking):
        return gathered
    texted = AudioIndex(file for file in index.files if index.original(file) in offers)
    siblings = _siblings(offers)
    doubted = _doubted(siblings, offers)
    claims = {
        file: [c for c in _claims(file) if not {c.guess, (c.folder, c.stem)} & doubted]
        for file in lacking
    }
    sources: dict[File, tuple[File, _Claim]] = {}
    for file in lacking:
        beside = ((siblings[c][0], c) for c in claims[file] if c in siblings and not c.guess)
        if source := _recorded_source(file, claims[file], texted) or next(beside, None):
            sources[file] = source
    open_claims = {f: c for f, c in claims.items() if f not in sources}
    stand_ins: dict[File, None] = {}
    for attempt in (open_claims, _across_folders(open_claims, texted)):
        options = {
            file: [(_stand_in(claim, index), claim) for claim in found]
            for file, found in attempt.items()
            if found and file not in sources and file not in offers
        }
        if not options:
            continue
        more = stand_ins | {stand_in: None for found in options.values() for stand_in, _ in found}
        aside = {*options, *sources, *more}
        trial = AudioIndex([*(f for f in index.files if index.original(f) not in aside), *more])
        again = read(trial)
        served = _by_recording(trial, again)
        won = {f: next((o for o in found if o[0] in served), None) for f, found in options.items()}
        if any(won.values()) and offers.keys() <= served.keys():
            sources |= {f: source for f, source in won.items() if source and f not in served}
            stand_ins = dict.fromkeys(file for file in more if file in served)
            gathered, offers = again, served
    if not whole:
        sources = {file: source for file, source in sources.items() if not source[0].location}
    _attach(sources, offers, gathered)
    gathered.transcripts = [offer for offer in gathered.transcripts if offer.audio.location]
    return gathered


def _by_recording(index: AudioIndex, gathered: Gathered) -> dict[File, list[Transcript]]:
    offers: dict[File, list[Transcript]] = {}
    for transcript in gathered.transcripts:
        offers.setdefault(index.original(transcript.audio), []).append(transcript)
    return offers


def _claims(file: File) -> Iterator[_Claim]:
    """What a recording may be a take of, the surest first."""
    parts = [part for part in file.folder.split("/") if not _TAKE_FOLDER.fullmatch(part)]
    folder, stem = "/".join(parts), _without_take(file.stem)
    is_label = _ONLY_A_TAKE.fullmatch(file.stem)
    if folder != file.folder or (stem != file.stem and not is_label):
        # Without a number of its own, "Recording (2)" or "please try" may be another sentence.
        is_sure = (
            stem == file.stem or re.search(r"\d", stem) or re.search(r"(?i)take.?\d", file.stem)
        )
        yield _Claim(folder, stem, "" if is_sure else "word")
    if is_label and parts and branch(parts[-1]):
        guess = "" if _TAKE_FOLDER.fullmatch(file.stem) else "folder"
        yield _Claim("/".join(parts[:-1]), parts[-1], guess)
    for guess, pattern in _GUESSES.items():
        if (found := pattern.fullmatch(stem)) and not _NO_TAKE.search(stem, found.end(1)):
            yield _Claim(folder, found[1], guess)


def _siblings(offers: dict[File, list[Transcript]]) -> dict[_Claim, list[File]]:
    """The recordings with text of their own, by what their names would make them takes of."""
    siblings: dict[_Claim, list[File]] = defaultdict(list)
    for file in offers:
        for claim in _claims(file):
            siblings[claim].append(file)
    return siblings


def _doubted(
    siblings: dict[_Claim, list[File]], offers: dict[File, list[Transcript]]
) -> set[str | tuple[str, str]]:
    """The signs and the names that this corpus shows to mark different sentences."""
    plain = {(file.folder, file.stem): [file] for file in offers}
    doubted: set[str | tuple[str, str]] = set()
    votes: Counter[str] = Counter()
    for claim, files in siblings.items():
        first, *others = (offers[file][0].text for file in files + plain.get(claim[:2], []))
        script = writing.CJK if writing.has_cjk(first) else writing.ALPHABETIC
        if others:
            differ = any(script.overlap(first, text) < _SAME_SENTENCE for text in others)
            votes[claim.guess] += 1 if differ else -1
            doubted |= {(claim.folder, claim.stem)} if differ else set()
    return doubted | {guess for guess, balance in votes.items() if balance > 0}


def _recorded_source(
    file: File, claims: list[_Claim], texted: AudioIndex
) -> tuple[File, _Claim] | None:
    for claim in claims:
        nearby = texted.find(claim.stem + ".wav", claim.folder)
        found = nearby or texted.named(claim.stem)
        if len(found) == 1 and branch(found[0].folder) == branch(claim.folder):
            return texted.original(found[0]), claim
        if len(found) == 1 and (claim.stem != file.stem or nearby):
            return texted.original(found[0]), claim._replace(guess=claim.guess or "elsewhere")
    return None


def _across_folders(
    claims: dict[File, list[_Claim]], texted: AudioIndex
) -> dict[File, list[_Claim]]:
    """Takes in several sessions' folders, of a sentence that the transcript gives no folder for."""
    names = {file: [file.stem, *(claim.stem for claim in found)] for file, found in claims.items()}
    folders: dict[str, set[str]] = defaultdict(set)
    for file, stems in names.items():
        for stem in stems:
            folders[fold(stem)].add(file.folder)
    return {
        file: [
            _Claim("", stem, "elsewhere")
            for stem in stems
            if len(folders[fold(stem)]) > 1 and len(stem) >= _DISTINCTIVE and not texted.named(stem)
        ]
        for file, stems in names.items()
    }


def _stand_in(claim: _Claim, index: AudioIndex) -> File:
    """The recording with a sentence's plain name, or else a file that exists nowhere."""
    real = index.parallel(claim.stem, claim.folder)
    return real or File.at("", posixpath.join(claim.folder, claim.stem + ".wav"))


def _attach(
    sources: dict[File, tuple[File, _Claim]],
    offers: dict[File, list[Transcript]],
    gathered: Gathered,
) -> None:
    for file, (source, claim) in sources.items():
        gathered.transcripts += [replace(offer, audio=file) for offer in offers[source]]
        gathered.takes.add(file)
        if _ONLY_A_TAKE.fullmatch(file.stem) and claim.stem != file.stem:
            gathered.ids[file] = f"{claim.stem}_{file.stem}"
    if guessed := [file for file, (_, claim) in sources.items() if claim.guess]:
        source, claim = sources[guessed[0]]
        more = f", and likewise {len(guessed) - 1:,} more recordings" if guessed[1:] else ""
        gathered.report(
            guessed[0],
            f"{guessed[0].name} is taken for a take of {claim.stem}, with the text in "
            f"{offers[source][0].source}{more}. Give any that says something else its own text.",
        )
