"""The unit database, its index and the models that guide selection."""
