"""What Jogak can tell about a corpus or a voice: validation, evaluation, what to record next."""
