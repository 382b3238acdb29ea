"""The Wyoming protocol, through which Home Assistant uses a voice."""
