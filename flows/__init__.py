"""Prefect flows that build voices and speak batches on Dask."""
