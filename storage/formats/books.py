"""Loose text as paragraphs, from plain text, HTML or EPUB."""

import io
import posixpath
import re
import zipfile
import zlib
from urllib.parse import unquote

from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats.markup import decode_markup, parse_markup, tags
from jogak.storage.formats.prose import parse_prose, without_licence
from jogak.storage.formats.text_files import decode_text, is_plainly_unicode, read_limited

MARKUP_SUFFIXES = (".html", ".xhtml", ".htm", ".xml")
BOOK_SUFFIXES = (".epub", *MARKUP_SUFFIXES, ".txt", ".md")  # the best first
MAX_BYTES = 20_000_000  # of text and markup; War and Peace has four million
MAX_EPUB_BYTES = 500_000_000  # with its pictures

_SOFT_BREAK = re.compile(rb"\xc2\xad\r?\n")  # a soft hyphen that ends a line
_STARTS_AS_MARKUP = re.compile(rb"(?i)(?:\xef\xbb\xbf)?\s*<(?:!doctype|html|\?xml)")


def read_paragraphs(location: Location) -> list[str]:
    """What a reader would read aloud: each paragraph or heading on one line, in NFC."""
    if location.lower().endswith(".epub"):
        paragraphs = _parse_epub(read_limited(location, MAX_EPUB_BYTES), location)
    else:
        data = read_limited(location, MAX_BYTES)
        if not (location.lower().endswith(MARKUP_SUFFIXES) or _STARTS_AS_MARKUP.match(data)):
            data = _SOFT_BREAK.sub(b"", data) if is_plainly_unicode(data) else data
            return parse_prose(decode_text(data, location))
        content = decode_markup(data, location)
        is_data = location.lower().endswith(".xml") and not re.search("<(?:dtbook|html)", content)
        paragraphs = [] if is_data else parse_markup(content)
    return [line for line in without_licence("\n".join(paragraphs)).split("\n") if line]


def spine(package: str, folder: str) -> list[str]:
    """The paths of the documents that an EPUB's package file lists, in reading order."""
    found = list(tags(package))
    links = {item.get("id"): item.get("href", "") for tag, item in found if tag == "item"}
    order = (links.get(item.get("idref")) for tag, item in found if tag == "itemref")
    return list(dict.fromkeys(resolve(link, folder) for link in order if link))


def resolve(link: str, folder: str) -> str:
    return posixpath.normpath(posixpath.join(folder, unquote(link.partition("#")[0])))


def _parse_epub(data: bytes, name: str) -> list[str]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _read_archive(archive, name)
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, NotImplementedError) as error:
        raise InputError(
            f"{name} is damaged, or is not an EPUB. Download it again, or save it as text."
        ) from error


def _read_archive(archive: zipfile.ZipFile, name: str) -> list[str]:
    members = {member.filename.lower(): member for member in archive.infolist()}
    locked = InputError(f"{name} is locked by DRM. Use a copy without DRM, or a text file.")
    room = MAX_BYTES

    def read(path: str) -> str:
        nonlocal room
        member = members[path.lower()]
        if member.flag_bits & 1:
            raise locked
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise NotImplementedError  # EPUB forbids the others, which unpack without a bound
        if (room := room - member.file_size) < 0:
            raise InputError(f"{name} unpacks to over {MAX_BYTES // 10**6} MB of text. Split it.")
        with archive.open(member) as stream:
            return decode_markup(stream.read(member.file_size), f"{name} ({path})")

    def links(path: str, attribute: str) -> list[str]:
        found = tags(read(path)) if path.lower() in members else ()
        return [resolve(item[attribute], "") for _, item in found if attribute in item]

    packages = links("META-INF/container.xml", "full-path")
    package = next(iter(packages or [path for path in members if path.endswith(".opf")]), "")
    documents = spine(read(package), posixpath.dirname(package))
    if set(links("META-INF/encryption.xml", "uri")) & set(documents):  # fonts alone do no harm
        raise locked
    texts = (path for path in documents if not path.lower().endswith((".jpg", ".jpeg", ".png")))
    return [paragraph for path in texts for paragraph in parse_markup(read(path))]
