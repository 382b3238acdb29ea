"""Generated corpora, for trying Jogak with no recordings and no network."""
