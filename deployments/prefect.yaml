# A nightly rebuild and on-demand synthesis, for a work pool whose workers have Jogak installed.
# docs/operations.md has the commands. JOGAK_CORPUS and JOGAK_VOICE are read at `prefect deploy`;
# give absolute paths or URLs. For a second voice, copy both deployments under other names.
name: jogak
prefect-version: 3.9.0

# The flows come from the installed package, so there is no code to build, push or pull.
build: null
push: null
pull:
  - prefect.deployments.steps.set_working_directory:
      directory: .

definitions:
  work_pool: &work_pool
    name: jogak

deployments:
  - name: nightly
    description: Brings the voice up to date with its corpus.
    entrypoint: jogak.flows.building.build_voice
    tags: [jogak]
    parameters:
      corpus: "{{ $JOGAK_CORPUS }}"
      voice: "{{ $JOGAK_VOICE }}"
      keep: 14
      # scheduler: tcp://dask.example.org:8786
    schedules:
      - cron: "0 3 * * *"
        timezone: UTC
    # A server that is killed in mid-run never gives back a slot of its limit, and every later run
    # would wait. The voice's own lock keeps builds apart.
    concurrency_limit: null
    work_pool: *work_pool

  - name: on-demand
    description: Speaks a file of ID<TAB>TEXT lines. Give each run a file and a folder.
    entrypoint: jogak.flows.synthesis.synthesize
    tags: [jogak]
    parameters:
      voice: "{{ $JOGAK_VOICE }}"
    work_pool: *work_pool
