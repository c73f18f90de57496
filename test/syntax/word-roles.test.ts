import { expect, test } from "vitest";
import { Role, wordsInRoles } from "../../server/src/syntax/word-roles.ts";

const has = (text: string, role: Role, word: string) => [...wordsInRoles(text)].includes(role + word);

test.each([
  "class A(Node): ...",
  "class A (tree.Node[int], metaclass=M): ...",
  "class A[T](Node[T]): ...",
  "class Ä(\r\n    Other,  # first :)\r\n    Node,\r\n): ...",
  "def make():\n    class A(Node): ...",
  "from tree import (\n    Node as Base,\n)\nclass A(Base): ...",
  "from tree import Node as N\nBase: TypeAlias = (\n    N[int]\n)\nclass A(Base): ...",
  "if TYPE_CHECKING:\n    Base = Node\nelse:\n    Base = object\nclass A(Base): ...",
])("Node may be a base in %j", (text) => {
  expect(has(text, Role.Base, "Node")).toBe(true);
});

test.each([
  "from tree import Node\nclass A(Other):\n    child = Node()",
  "class Node(Other): ...",
  "root = Node()\nclass A(Other): ...",
])("Node is no base in %j", (text) => {
  expect(has(text, Role.Base, "Node")).toBe(false);
});

test.each([
  "job.owner = user",
  "job.owner=user",
  "first = job.owner = user",
  "job.owner: User = user",
  "job.owner, job.size = pair",
  "(\n    job.owner,\n    *rest,\n) = values",
  "job.owner, table['size'] = pair",
  "for job.owner in users: ...",
  "for job.owner, size in pairs: ...",
  "with login() as job.owner: ...",
  "with login() as job.owner, open('log') as log: ...",
  "setattr(jobs['first'],\n    'owner', user)",
  "object.__setattr__(job, 'owner', user)",
])("owner may be assigned in %j", (text) => {
  expect(has(text, Role.Assigned, "owner")).toBe(true);
});

test.each(["user = job.owner", "job.owner == user", "job.owner.name = 'a'", "job.owner()", "owner = user"])(
  "owner is not assigned in %j",
  (text) => {
    expect(has(text, Role.Assigned, "owner")).toBe(false);
  },
);
