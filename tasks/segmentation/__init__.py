"""Where each phone of a transcript lies in its recording."""
