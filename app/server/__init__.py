"""The HTTP server: OpenAI's speech route, and a page to listen on."""
