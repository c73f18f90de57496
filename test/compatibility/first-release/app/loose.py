class Connection:
    def __init__(self):
        self.socket = None

    def open(self):
        self.socket = "open"

    def describe(self):
        return self.socket.upper()

    def shout(self):
        return self.socket.upper()  # taipan: ignore[optional-access]
