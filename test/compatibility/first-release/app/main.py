import absent.thing
import extra
import stubbed

name: str = stubbed.measure()
extra.size()
extra.size.upper()  # taipan: ignore[unknown-attribute]


def label(text: str = None) -> str:
    return text.upper()


def documented(count):
    """:type count: int"""
    return count.lower(absent.thing)


class Box:
    def size(self) -> int:
        return "large"


class Crate(Box):
    def size(self, unit: str) -> int:
        return label(1, 2)
