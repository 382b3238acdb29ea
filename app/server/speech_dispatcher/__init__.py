"""Speech Dispatcher, through which screen readers and Linux desktops use a voice."""
