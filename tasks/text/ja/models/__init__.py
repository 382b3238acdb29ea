"""The model that ships with the Japanese reader; see NOTICE.txt."""
