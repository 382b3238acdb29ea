"""The model that ships with the Mandarin reader; see NOTICE.txt."""
