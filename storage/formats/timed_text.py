"""Files that say when each thing was said: subtitles, Audacity's labels and TextGrids."""

import csv
import re
from itertools import pairwise

from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats import writing
from jogak.storage.formats.cues import Cue, spoken
from jogak.storage.formats.text_files import decode_text, read_limited
from jogak.storage.formats.textgrids import Interval, read_textgrid

SUBTITLE_SUFFIXES = (".srt", ".vtt", ".sbv")
MAX_BYTES = 20_000_000

_STAMP = r"(?:(\d{1,3}) ?: ?)?(\d{1,3}) ?: ?(\d\d?)(?:[.,:] ?(\d{1,9}))?"
_TIMES = re.compile(rf"\s*+{_STAMP}(?:\s*+[-–—]{{1,3}} ?>\s*+|\s*+→\s*+|,(?=\d+:)){_STAMP}(?!\S)")
_MEANT_AS_TIMES = re.compile(r"\d\s*+-->|-->\s*+\d|^\s*\d\d:\d\d:\d\d[.,]\d")
_NO_CUE = re.compile(r"(?:NOTE|STYLE|REGION)(?!\S)")
_NUMBER = r"-?\d++(?:[.,]\d++)?(?:[eE][-+]?\d\d?)?"
_ROW = re.compile(rf'[;,\t]*+"?{_NUMBER}"?([;,\t])"?{_NUMBER}"?\1')
_LABEL = re.compile(rf" *+({_NUMBER})[ \t]++({_NUMBER})(?:[ \t]++(.*))?")
_AS_AUDACITY_WRITES = re.compile(r"\s*+\d+[.,]\d+\t\d+[.,]\d+\t")
_SENTENCE_TIER = re.compile(r"sent|utt|phrase|text|trans(?!l)|ortho?|ipu|문장|발화|句|文")
_OTHER_TIER = re.compile(r"phon|syll|tones?\b|transl|gloss|comment|notes?\b|breaks?\b|misc")
_SILENCE = re.compile(r"(?i)sil|sp|spn|pau|silent|silence|sounding|<\w+>|[\W_]+")
_PHRASE_GAP = 0.2  # seconds between two words that end a phrase


def read_cues(location: Location) -> list[Cue]:
    """What a file says was spoken, in time order."""
    data = read_limited(location, MAX_BYTES)
    if location.lower().endswith(".textgrid"):
        return _from_tiers(read_textgrid(location).tiers, location)
    content = decode_text(data, location)
    if location.lower().endswith(SUBTITLE_SUFFIXES) or is_subtitles(content):
        return parse_subtitles(content, location)
    return parse_labels(content, location)


def is_subtitles(content: str) -> bool:
    return any(map(_TIMES.match, content[:1000].split("\n")))


def parse_subtitles(content: str, name: str) -> list[Cue]:
    """SubRip, WebVTT or SubViewer.

    pysubs2 would take WebVTT's comments and cue names, and any mistyped time, for speech.
    """
    lines = content.split("\n")
    starts = {n: times for n, line in enumerate(lines) if (times := _TIMES.match(line))}
    for number, line in enumerate(lines):
        if number not in starts and _MEANT_AS_TIMES.search(line):
            raise InputError(
                f"{name}, line {number + 1}: '{line.strip()[:40]}' is not a pair of times. "
                "Write it like 00:01:02,500 --> 00:01:04,000."
            )
    if not starts:
        raise InputError(f"{name} has no subtitles. Export it again as SRT or WebVTT.")
    cues = []
    for first, last in pairwise([*starts, len(lines)]):
        body = lines[first + 1 : last]
        if last < len(lines) and body:
            is_named = len(body) > 1 and not body[-2].strip()
            body = body[:-1] if is_named or body[-1].strip().isdecimal() else body
        blocks = "\n".join(body).split("\n\n")
        text = "\n".join([blocks[0], *(b for b in blocks[1:] if not _NO_CUE.match(b.lstrip()))])
        stamps = starts[first].groups()
        cues.append(_cue(_seconds(*stamps[:4]), _seconds(*stamps[4:]), text, name, first + 1))
    return [cue for cue in spoken(cues) if cue.end > cue.start]


def is_labels(content: str) -> bool:
    """Whether a text is an Audacity label track, or a table of seconds typed like one."""
    if _AS_AUDACITY_WRITES.match(content):
        return True
    lines = [_tabbed(line) for line in content[:2000].split("\n") if line.strip()][:6]
    labels = [found for found in map(_LABEL.fullmatch, lines) if found]
    is_timed = any(not (found[1] + found[2]).isdecimal() for found in labels)
    return is_timed and len(labels) >= max(2, len(lines) - 2)


def parse_labels(content: str, name: str) -> list[Cue]:
    """Audacity's labels. One that marks a point lasts until the next."""
    cues: list[Cue] = []
    for number, line in enumerate(content.split("\n"), 1):
        if label := _LABEL.fullmatch(_tabbed(line)):
            start, end = (float(time.replace(",", ".")) for time in label.group(1, 2))
            cues.append(_cue(max(start, 0.0), end, label[3] or "", name, number))
        elif not line.strip(" \t;,") or line.startswith(("\\", "```")):  # "\" gives its frequencies
            continue
        elif cues or re.search(r"\t\d|\d\t", line):  # a title or a header may come first
            raise InputError(
                f"{name}, line {number}: '{line.strip()[:40]}' is not a label. Give its start and "
                "end in seconds and its text, with tabs between them."
            )
    cues.sort(key=lambda cue: cue.start)
    ends = [cue.start for cue in cues[1:]] + [float("inf")]
    spans = [c if c.end > c.start else c._replace(end=e) for c, e in zip(cues, ends, strict=False)]
    return _phrases(spans)


def _tabbed(line: str) -> str:
    """A label that has been through a spreadsheet, as Audacity would write it."""
    row = _ROW.match(line)
    if not row or len(line) > csv.field_size_limit() or (row[1] == "\t" and '"' not in row[0]):
        return line.lstrip("\t") if row else line
    cells = next(csv.reader([line.strip(";,\t")], delimiter=row[1]))
    return "\t".join([*cells[:2], row[1].join(cells[2:])])


def _seconds(hours: str | None, minutes: str, seconds: str, fraction: str | None) -> float:
    return int(hours or 0) * 3600 + int(minutes) * 60 + float(f"{seconds}.{fraction or 0}")


def _cue(start: float, end: float, text: str, name: str, line: int) -> Cue:
    if end < start:
        raise InputError(f"{name}, line {line}: the end comes before the start. Correct the times.")
    return Cue(start, end, text)


def _from_tiers(tiers: dict[str, list[Interval]], name: str) -> list[Cue]:
    """The tier of sentences, or one tier for each speaker, or else the words."""
    worded = {
        tier: cues
        for tier, intervals in tiers.items()
        if not _OTHER_TIER.search(tier) and (cues := _phrases([Cue(*i) for i in intervals]))
    }
    sentences = [tier for tier in worded if _are_sentences([i.label for i in tiers[tier]])]
    chosen = sentences or list(worded)
    if len(chosen) > 1 and not _take_turns([worded[tier] for tier in chosen]):
        named = [tier for tier in chosen if _SENTENCE_TIER.search(tier)]
        if len(named) != 1:
            raise InputError(
                f"{name}: the tiers '{chosen[0]}' and '{chosen[1]}' could each be the text. "
                "Name the right one 'sentences'."
            )
        chosen = named
    if len(chosen) == 1:
        return worded[chosen[0]]
    cues = [cue._replace(speaker=tier) for tier in chosen for cue in worded[tier]]
    return sorted(cues, key=lambda cue: cue.start)


def _take_turns(tiers: list[list[Cue]]) -> bool:
    spans = sorted((cue.start, cue.end) for cues in tiers for cue in cues)
    shared = sum(max(0.0, min(a[1], b[1]) - b[0]) for a, b in pairwise(spans))
    return shared * 5 < sum(end - start for start, end in spans)


def _are_sentences(labels: list[str]) -> bool:
    labels = [label for label in labels if not _SILENCE.fullmatch(label)]
    long = sum(writing.is_phrase(text) or len(writing.CJK.units(text)) > 4 for text in labels)
    return long * 2 > len(labels)


def _phrases(labels: list[Cue]) -> list[Cue]:
    """Labels of sentences as they are, words joined between pauses, and no phones or numbers."""
    labels = [cue for cue in labels if cue.text.strip() and not _SILENCE.fullmatch(cue.text)]
    texts = [cue.text for cue in labels]
    if _are_sentences(texts):
        return spoken(labels)
    lengths = sorted(cue.end - cue.start for cue in labels)
    if not labels or lengths[len(labels) // 2] < 0.12 or not any(map(writing.has_wording, texts)):
        return []
    groups: list[list[Cue]] = []
    for cue in labels:
        if not groups or cue.start - groups[-1][-1].end >= _PHRASE_GAP:
            groups.append([])
        groups[-1].append(cue)
    return spoken([Cue(g[0].start, g[-1].end, writing.joined(c.text for c in g)) for g in groups])
