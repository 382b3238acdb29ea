"""Audio files as blocks of samples, recognised by their content."""
