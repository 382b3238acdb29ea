import shutil
import subprocess
from pathlib import Path

from prefect import get_client
from prefect.client.schemas.actions import WorkPoolCreate

DEPLOYMENTS = Path(__file__).parents[2] / "deployments"


def test_the_work_pool_deployments(services, corpus_copy, built_voice, spawn, tmp_path):
    shutil.copy(DEPLOYMENTS / "prefect.yaml", tmp_path)
    places = {"JOGAK_CORPUS": str(corpus_copy), "JOGAK_VOICE": str(built_voice)}

    def prefect(*arguments):
        environment = services.environment | places
        process = spawn(
            "prefect", *arguments, env=environment, cwd=tmp_path, stderr=subprocess.STDOUT
        )
        log = process.communicate()[0]
        assert process.returncode == 0, log
        return log

    with get_client(sync_client=True) as client:
        client.create_work_pool(WorkPoolCreate(name="jogak", type="process"))
        flow = client.create_flow_from_name("build-voice")
        client.create_deployment(flow, "nightly", concurrency_limit=1)  # as it once was
        prefect("--no-prompt", "deploy", "--all")
        nightly = client.read_deployment_by_name("build-voice/nightly")
        assert nightly.global_concurrency_limit is None
        assert nightly.parameters["corpus"] == str(corpus_copy)
        assert [entry.schedule.cron for entry in nightly.schedules] == ["0 3 * * *"]

        (tmp_path / "batch.tsv").write_text("hello\t안녕하세요.\n", "utf-8")
        paths = {"file": str(tmp_path / "batch.tsv"), "folder": str(tmp_path / "out")}
        run = client.create_flow_run_from_deployment(
            client.read_deployment_by_name("synthesize/on-demand").id,
            parameters={**paths, "scheduler": services.scheduler},
        )
        client.delete_deployment(nightly.id)  # or the worker would run it, at three in the morning
        log = prefect("worker", "start", "--pool", "jogak", "--run-once")
        assert client.read_flow_run(run.id).state.is_completed(), log
    assert (tmp_path / "out/hello.wav").stat().st_size > 10_000
