"""What a flow runs on: a Prefect server and a Dask cluster, found or started and then stopped."""
