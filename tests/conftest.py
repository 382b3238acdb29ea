"""One Prefect server, one Dask cluster and one built voice, for every test that asks for them."""

import atexit
import contextlib
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

import psutil
import pytest

# Before anything imports Prefect: tests never touch a developer's own server or cloud account.
for name in [name for name in os.environ if name.startswith(("PREFECT_", "AWS_", "FSSPEC_"))]:
    del os.environ[name]
os.environ |= {
    "PREFECT_HOME": tempfile.mkdtemp(prefix="jogak-tests-"),
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_SERVER_SERVICES_TRIGGERS_ENABLED": "false",  # two costly services that no test needs
    "PREFECT_SERVER_SERVICES_EVENT_PERSISTER_ENABLED": "false",
    "DO_NOT_TRACK": "1",
    "AWS_EC2_METADATA_DISABLED": "true",
}
atexit.register(shutil.rmtree, os.environ["PREFECT_HOME"], ignore_errors=True)
# A shell's background job ignores Ctrl-C, and so would every process that the tests start.
signal.signal(signal.SIGINT, signal.default_int_handler)

CORPUS_SENTENCES = 24
SPARE_SENTENCES = 12
PATIENCE = 600  # seconds; only a test that is about to fail waits this long


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if {"started_services", "start_cluster", "s3"} & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)


@dataclass(frozen=True)
class Services:
    api_url: str
    scheduler: str
    cluster: object

    @contextlib.contextmanager
    def in_use(self):
        """Flows in this process run on the shared server and cluster."""
        from prefect.settings import temporary_settings

        from jogak.flows.runtime.hosting import Host, sharing

        with (
            temporary_settings({"PREFECT_API_URL": self.api_url}),
            sharing(Host(None, self.cluster)),
        ):
            yield

    @property
    def environment(self):
        """For a subprocess, which also needs `--scheduler` to share the cluster."""
        return {**os.environ, "PREFECT_API_URL": self.api_url}


@pytest.fixture(scope="session")
def started_services():
    from jogak.flows.runtime.cluster import Cluster
    from jogak.flows.runtime.hosting import BUILD_MODULES
    from jogak.flows.runtime.prefect_internals import flush_reports
    from jogak.flows.runtime.server import Server

    with Server(temporary=False) as server, Cluster(2, BUILD_MODULES, dashboard=True) as cluster:
        server.wait()
        yield Services(server.api_url, cluster.address, cluster)
        flush_reports()


@pytest.fixture
def services(started_services):
    """Ask for this in any test that runs a flow, directly or through a command."""
    with started_services.in_use():
        yield started_services


@pytest.fixture(scope="session")
def generated(tmp_path_factory):
    """A generated Korean `corpus`, and `spare` recordings that are not in it. Read only."""
    from jogak.demo.corpus import generate_corpus

    root = tmp_path_factory.mktemp("generated")
    generate_corpus(root / "spare", count=CORPUS_SENTENCES + SPARE_SENTENCES)
    (root / "corpus").mkdir()
    for path in sorted((root / "spare").iterdir())[: 2 * CORPUS_SENTENCES]:
        path.rename(root / "corpus" / path.name)
    return root


@pytest.fixture(scope="session")
def first_build(started_services, generated):
    """The result of building the generated corpus on two workers."""
    from jogak.flows import build_voice

    with started_services.in_use():
        return build_voice(generated / "corpus", generated / "voice")


@pytest.fixture(scope="session")
def built_voice(first_build, generated):
    """The folder of that voice. Read only."""
    return generated / "voice"


@pytest.fixture
def corpus_copy(generated, tmp_path):
    return Path(shutil.copytree(generated / "corpus", tmp_path / "corpus"))


@pytest.fixture
def voice_copy(built_voice, tmp_path):
    """With its cache, so that a rebuild is quick."""
    return Path(shutil.copytree(built_voice, tmp_path / "voice"))


@pytest.fixture
def add_recordings(generated, corpus_copy):
    """Adds so many spare recordings to `corpus_copy`, and returns their ids."""

    def add(count):
        unused = sorted((generated / "spare").glob("*.wav"))
        unused = [path for path in unused if not (corpus_copy / path.name).exists()][:count]
        for path in unused:
            shutil.copy(path, corpus_copy)
            shutil.copy(path.with_suffix(".txt"), corpus_copy)
        return [path.stem for path in unused]

    return add


@pytest.fixture
def spawn():
    """Starts a command, such as `jogak` or `dask`, in a process that ends with the test."""
    started = []

    def start(program, *arguments, **options):
        found = shutil.which(program, path=str(Path(sys.executable).parent)) or program
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        started.append(psutil.Popen([found, *map(str, arguments)], encoding="utf-8", **options))
        return started[-1]

    yield start
    for process in started:
        if process.poll() is None:
            for member in (*process.children(recursive=True), process):
                with contextlib.suppress(psutil.NoSuchProcess):
                    member.kill()
        with contextlib.suppress(ValueError):  # the test has already read its output
            process.communicate()


@pytest.fixture
def eventually():
    """Waits for a function to return something true, and returns that."""

    def wait(condition):
        deadline = time.monotonic() + PATIENCE
        while not (value := condition()):
            assert time.monotonic() < deadline, "waited in vain"
            time.sleep(0.2)
        return value

    return wait


@pytest.fixture(scope="session")
def grown_voice(started_services, built_voice, generated, tmp_path_factory):
    """A voice of three snapshots: as built, less one recording, and with another. Read only."""
    from jogak.flows import build_voice

    root = tmp_path_factory.mktemp("grown")
    corpus = shutil.copytree(generated / "corpus", root / "corpus")
    voice = shutil.copytree(built_voice, root / "voice")
    with started_services.in_use():
        for path in corpus.glob("demo001.*"):
            path.unlink()
        build_voice(corpus, voice)
        for path in (generated / "spare").glob("demo025.*"):
            shutil.copy(path, corpus)
        build_voice(corpus, voice)
    return voice


class MockS3:
    """moto with one bucket, behind a `fault(method, key)` that may answer with an HTTP status.

    A listing's method is LIST. Each key of a bulk deletion is refused on its own, as S3 does it.
    """

    def __init__(self, application):
        self.application, self.fault = application, lambda method, key: None
        self.may_list = True

    def __call__(self, environ, respond):
        from werkzeug import Request, Response

        request = Request(environ)
        key = request.path.removeprefix("/bucket").removeprefix("/")
        method = "LIST" if request.method == "GET" and not key else request.method
        if "delete" in request.args and self.fault("DELETE", key):
            refusal = "<DeleteResult><Error><Code>AccessDenied</Code></Error></DeleteResult>"
            return Response(refusal)(environ, respond)
        status = self.fault(method, request.args.get("prefix", key))
        answer = None if status else Response.from_app(self.application, environ)
        if answer and not self.may_list and (method == "LIST" or answer.status_code == 404):
            status = 403
        if status:
            request.get_data()
            code = {403: "AccessDenied", 503: "ServiceUnavailable"}[status]
            answer = Response(
                f"<Error><Code>{code}</Code><Message>{code}</Message></Error>", status
            )
        return answer(environ, respond)

    def upload(self, folder, name):
        self.storage.put(f"{folder}/", f"bucket/{name}/", recursive=True)
        return f"s3://bucket/{name}"


@pytest.fixture
def s3(monkeypatch):
    """A mock of S3 on loopback. This process uses it, and so does one given its `environment`."""
    import fsspec.config
    from moto.backends import get_backend
    from moto.server import create_backend_app
    from s3fs import S3FileSystem
    from werkzeug.serving import make_server

    mock = MockS3(create_backend_app("s3"))
    server = make_server("127.0.0.1", 0, mock, threaded=True)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    endpoint = f"http://127.0.0.1:{server.port}"
    mock.environment = {
        "FSSPEC_S3_ENDPOINT_URL": endpoint,
        "AWS_ENDPOINT_URL": endpoint,
        "AWS_ACCESS_KEY_ID": "dummy",
        "AWS_SECRET_ACCESS_KEY": "dummy",
        "AWS_EC2_METADATA_DISABLED": "true",
        "AWS_MAX_ATTEMPTS": "1",  # so that the retries are Jogak's
    }
    options = {"key": "dummy", "secret": "dummy", "endpoint_url": endpoint}
    options["config_kwargs"] = {"retries": {"total_max_attempts": 1}}
    monkeypatch.setitem(fsspec.config.conf, "s3", options)
    mock.storage = S3FileSystem(use_listings_cache=False)
    mock.storage.mkdir("bucket")
    yield mock
    server.shutdown()
    server.server_close()
    get_backend("s3").reset()
