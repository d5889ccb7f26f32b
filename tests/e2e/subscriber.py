"""A client that listens to events."""


class Subscriber:
    def __init__(self, daemon):
        self.client = daemon.connect_unix()
        self.client.do("subscribe")

    def events(self):
        """Those that have come since the last call, each as a tuple of its values."""
        self.client.send({"cmd": "ping"})
        return [tuple(event.values()) for event in iter(self.client.reply, {"ok": True})]

    def strokes(self, count):
        """Waits for that many key events, each as "KEY ACTION"."""
        keys = (event for event in iter(self.client.reply, None) if event["event"] == "key")
        return ["{key} {action}".format(**next(keys)) for _ in range(count)]


def taps(*keys):
    return [f"{key} {action}" for key in keys for action in ("press", "release")]
