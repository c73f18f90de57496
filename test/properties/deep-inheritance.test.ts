import { expect, test } from "vitest";
import { differences } from "../cases/markdown-cases.ts";

test.each([3, 40, 150])("a line of %i subclasses means the same whether or not its ancestors are listed", (depth) => {
  const middle = Math.floor(depth * 0.9);
  const classes = Array.from({ length: depth }, (_, i) => {
    const extra = i === middle ? "    def run(self) -> None: ...\n    label = 'middle'\n" : "";
    return `class C${i + 1}[T](C${i}[T]):\n    size = ${i}\n    def m${i}(self) -> int: ...\n${extra}`;
  });
  const code = `from abc import ABC, abstractmethod
class C0[T](ABC):
    item: T
    size: float
    label = 0
    @abstractmethod
    def run(self) -> None: ...
class Mixin: ...
${classes.join("")}
class Last(C${depth}[bytes]):
    size = "large"  # error: incompatible-override
    def m1(self) -> str:  # error: incompatible-override
        reveal_type(super().m0())  # revealed: int
        return ""
class Mixed(Mixin, Last): ...
C${middle}()  # error: abstract-class
reveal_type(Mixed().item)  # revealed: bytes
reveal_type(Last().size)  # revealed: float
reveal_type(Last().label)  # revealed: str
reveal_type(Last().m${middle}())  # revealed: int
Last().missing  # error: unknown-attribute
fits: C0[bytes] = Last()
other: C1[str] = Last()  # error: assignment-type
lower: Last = C${depth}[bytes]()  # error: assignment-type
`;
  expect(differences({ title: "", files: { "main.py": code } })).toEqual([]);
});
