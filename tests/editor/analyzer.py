"""A client for rust-analyzer, with one open file. Places in it are offsets into its text, which is ASCII."""

import itertools
import json
import subprocess

CONTENT_MODIFIED, SERVER_CANCELLED = -32801, -32802


class Analyzer:
    def __init__(self, crate, file):
        """Starts the server, and waits until it has built the macros and loaded the crate."""
        self.process = subprocess.Popen(["rust-analyzer"], cwd=crate, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.numbers = itertools.count(1)
        self.uri, self.text = file.as_uri(), file.read_text()
        self.request(
            "initialize",
            rootUri=crate.as_uri(),
            capabilities={"experimental": {"serverStatusNotification": True}},
            initializationOptions={"checkOnSave": False, "cachePriming": {"enable": False}},
        )
        self.notify("initialized")
        statuses = (message["params"] for message in self.messages() if message.get("method") == "experimental/serverStatus")
        status = next(status for status in statuses if status["quiescent"])
        if status["health"] == "error":
            raise RuntimeError(f"rust-analyzer cannot load the crate: {status['message']}")
        self.notify("textDocument/didOpen", textDocument=dict(uri=self.uri, languageId="rust", version=0, text=self.text))

    def close(self):
        self.request("shutdown")
        self.notify("exit")
        self.process.communicate()

    def edit(self, text):
        self.text = text
        document = dict(uri=self.uri, version=next(self.numbers))
        self.notify("textDocument/didChange", textDocument=document, contentChanges=[dict(text=text)])

    def completions(self, cursor):
        found = self.ask("completion", cursor) or dict(items=[])
        return {item["filterText"] for item in found["items"]}

    def definitions(self, cursor):
        return self.starts(self.ask("definition", cursor))

    def references(self, cursor):
        return self.starts(self.ask("references", cursor, context=dict(includeDeclaration=False)))

    def renamed(self, cursor, name):
        """The text after the rename, which must change no other file."""
        (change,) = self.ask("rename", cursor, newName=name)["documentChanges"]
        text = self.text
        for edit in sorted(change["edits"], key=lambda edit: -self.offset(edit["range"]["start"])):
            start, end = (self.offset(edit["range"][side]) for side in ("start", "end"))
            text = text[:start] + edit["newText"] + text[end:]
        return text

    def starts(self, locations):
        return {self.offset(location["range"]["start"]) for location in locations or [] if location["uri"] == self.uri}

    def offset(self, position):
        return sum(map(len, self.text.splitlines(keepends=True)[: position["line"]])) + position["character"]

    def ask(self, feature, cursor, **params):
        *above, line = self.text[:cursor].split("\n")
        position = dict(line=len(above), character=len(line))
        return self.request(f"textDocument/{feature}", textDocument=dict(uri=self.uri), position=position, **params)

    def request(self, method, **params):
        while True:
            number = next(self.numbers)
            self.write(id=number, method=method, params=params or None)
            reply = next(message for message in self.messages() if "method" not in message and message["id"] == number)
            if "error" not in reply:
                return reply.get("result")
            if reply["error"]["code"] not in (CONTENT_MODIFIED, SERVER_CANCELLED):
                raise RuntimeError(f"{method}: {reply['error']['message']}")

    def notify(self, method, **params):
        self.write(method=method, params=params if method != "exit" else None)

    def write(self, **message):
        content = json.dumps(dict(jsonrpc="2.0", **message))
        self.process.stdin.write(f"Content-Length: {len(content)}\r\n\r\n{content}".encode())
        self.process.stdin.flush()

    def messages(self):
        output = self.process.stdout
        while header := output.readline():
            output.readline()
            yield json.loads(output.read(int(header.removeprefix(b"Content-Length:"))))
        raise RuntimeError("rust-analyzer has ended")
