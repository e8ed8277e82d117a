"""Sharing work among processes, or on a Dask cluster."""
