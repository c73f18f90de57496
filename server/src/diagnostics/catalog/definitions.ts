import type { RuleSet } from "../rule.ts";

/** Rules about how classes are defined. */
export const definitionRules = {
  "invalid-base": {
    severity: "error",
    summary: "A class cannot derive from these bases",
    explanation:
      "The class cannot derive from these bases: one is no class or is there twice, they have no consistent order or layout, or `Generic` does not list the type parameters rightly.",
    example: `class Shape: ...
class Circle(Shape): ...

class Wheel(Shape, Circle): ...  # error`,
  },
  "invalid-metaclass": {
    severity: "error",
    summary: "A metaclass does not fit the class or its bases",
    explanation: "The metaclass does not derive from `type`, or from the metaclasses of all the bases.",
    example: `from abc import ABC
from enum import Enum

class Color(ABC, Enum): ...  # error`,
  },
  "invalid-variance": {
    severity: "error",
    summary: "A type variable is used against its variance",
    explanation: "A type variable is declared with one variance, and used in a way that needs another.",
    example: `from typing import TypeVar

T_co = TypeVar("T_co", covariant=True)

class Stack(list[T_co]): ...  # error`,
  },
  "incompatible-override": {
    severity: "error",
    summary: "A member does not fit the one that it overrides",
    explanation:
      "A member cannot stand for the one that it overrides, so code that is written for the base would break. Methods without annotations, constructors and the names of positional parameters are not compared. A variable may narrow its type.",
    example: `class Shape:
    def scale(self, factor: float) -> None: ...

class Grid(Shape):
    def scale(self, factor: int) -> None: ...  # error`,
  },
  "nothing-to-override": {
    severity: "error",
    summary: "A method marked @override overrides nothing",
    explanation: "The method is marked `@override`, but no base has a member of its name.",
    example: `from typing import override

class Shape:
    @override
    def area(self) -> float: ...  # error`,
  },
  "final-override": {
    severity: "error",
    summary: "A final class or member is overridden",
    explanation: "A class derives from a final class or from an enum with members, or overrides a final member.",
    example: `class Answer(bool): ...  # error`,
  },
  "invalid-slots": {
    severity: "error",
    summary: "A slot is also given a value in the class body",
    explanation: "A name in `__slots__` is also given a value in the class body, which fails when the class is made.",
    example: `class Point:
    __slots__ = ("x",)
    x = 0  # error`,
  },
  "invalid-dataclass": {
    severity: "error",
    summary: "The fields or options of a dataclass conflict",
    explanation: "The fields, options or `__post_init__` of a dataclass do not go together.",
    example: `from dataclasses import dataclass

@dataclass
class Song:
    year: int = 2000
    title: str  # error`,
  },
  "invalid-typed-dict": {
    severity: "error",
    summary: "A TypedDict is defined wrongly",
    explanation: "A TypedDict holds something other than keys, has a wrong argument, or does not fit one of its bases.",
    example: `from typing import TypedDict

class Song(TypedDict):
    year: int

class Single(Song):
    year: str  # error`,
  },
  "invalid-named-tuple": {
    severity: "error",
    summary: "A named tuple is defined wrongly",
    explanation: "A named tuple has a field or a base that Python refuses.",
    example: `from typing import NamedTuple

class Point(NamedTuple):
    _x: int  # error`,
  },
  "invalid-enum": {
    severity: "error",
    summary: "An enum or one of its members is defined wrongly",
    explanation:
      "A member of an enum is defined twice or has a type annotation, or `Enum(...)` is given a name that is no string.",
    example: `from enum import Enum

class Color(Enum):
    RED = 1
    RED = 2  # error`,
  },
  "invalid-protocol": {
    severity: "error",
    summary: "A protocol is defined wrongly",
    explanation: "A protocol derives from a class that is no protocol, or declares a variable outside its body.",
    example: `from typing import Protocol

class Shape: ...

class Drawable(Shape, Protocol): ...  # error`,
  },
} satisfies RuleSet;
