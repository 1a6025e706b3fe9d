"""Headless Chromium, driven over its DevTools pipe. It opens files and no socket."""

import json
import os
import subprocess
import sys

_FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--remote-debugging-pipe",
]

# Chromium takes commands on descriptor 3 and answers on 4.
_LAUNCHER = (
    "import os, sys; os.dup2(0, 3); os.dup2(1, 4); os.dup2(2, 1); "
    "os.execv(sys.argv[1], sys.argv[1:])"
)

_DRAWN = """new Promise(function wait(done) {
  const lines = [...document.querySelectorAll(".case[open]")];
  lines.every((line) => line.querySelector(".body")) ? done() : setTimeout(wait, 5, done);
})"""


class Browser:
    def __init__(self, program, profile):
        as_root = ["--no-sandbox"] * (os.geteuid() == 0)
        flags = [*_FLAGS, *as_root, f"--user-data-dir={profile}"]
        self._process = subprocess.Popen(
            [sys.executable, "-c", _LAUNCHER, program, *flags, "about:blank"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        self._unread, self._session, self.events = b"", {}, []
        target = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")

    def call(self, method, **parameters):
        self._send(method, parameters)
        while "id" not in (message := self._receive()):
            self.events.append(message)
        return message["result"]

    def open(self, path, fragment="", width=1280):
        size = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
        self.call("Emulation.setDeviceMetricsOverride", **size)
        for url in ("about:blank", path.resolve().as_uri() + fragment):
            self.events.clear()
            self.call("Page.navigate", url=url)
            while not self._named("Page.loadEventFired"):
                self.events.append(self._receive())
        self._evaluate(_DRAWN)

    def run(self, script):
        """The script's value. Returns once every open case has been drawn."""
        value = self._evaluate(script)
        self._evaluate(_DRAWN)
        return value

    def texts(self, selector):
        found = f"document.querySelectorAll({json.dumps(selector)})"
        return self._evaluate(f"[...{found}].map((node) => node.textContent)")

    def click(self, selector):
        self.run(f"document.querySelectorAll({json.dumps(selector)}).forEach((n) => n.click())")

    def complaints(self):
        """Uncaught errors, console entries and dialogs since the page was opened."""
        kinds = ("Runtime.exceptionThrown", "Log.entryAdded", "Page.javascriptDialogOpening")
        return [event for kind in kinds for event in self._named(kind)]

    def requests(self):
        return [event["request"]["url"] for event in self._named("Network.requestWillBeSent")]

    def close(self):
        self._session = {}
        self._send("Browser.close", {})
        try:
            self._process.communicate(timeout=30)
        finally:
            self._process.kill()

    def _evaluate(self, script):
        reply = self.call(
            "Runtime.evaluate", expression=script, awaitPromise=True, returnByValue=True
        )
        assert "exceptionDetails" not in reply, reply
        return reply["result"].get("value")

    def _named(self, method):
        return [event["params"] for event in self.events if event["method"] == method]

    def _send(self, method, parameters):
        message = {"id": 1, "method": method, "params": parameters, **self._session}
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        self._process.stdin.flush()

    def _receive(self):
        while b"\0" not in self._unread:
            more = self._process.stdout.read1()
            assert more, "Chromium has ended"
            self._unread += more
        message, _, self._unread = self._unread.partition(b"\0")
        return json.loads(message)
