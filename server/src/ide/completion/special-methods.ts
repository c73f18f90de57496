/** The headers of the special methods of Python's data model. `object` has few of them, so no base class offers them. */

const ARITHMETIC = "add sub mul matmul truediv floordiv mod divmod pow lshift rshift and xor or".split(" ");

const BY_SIGNATURE: readonly (readonly [names: string, signature: string])[] = [
  ["len index int", "(self) -> int"],
  ["bool", "(self) -> bool"],
  ["float", "(self) -> float"],
  ["complex", "(self) -> complex"],
  ["bytes", "(self) -> bytes"],
  ["fspath", "(self) -> str"],
  ["del post_init", "(self) -> None"],
  ["iter next reversed enter aenter aiter anext await neg pos abs invert trunc floor ceil copy", "(self)"],
  ["call", "(self, *args, **kwargs)"],
  ["getitem missing", "(self, key)"],
  ["setitem", "(self, key, value) -> None"],
  ["delitem", "(self, key) -> None"],
  ["contains", "(self, item) -> bool"],
  ["lt le gt ge", "(self, other) -> bool"],
  ["exit aexit", "(self, exc_type, exc_value, traceback)"],
  ["getattr", "(self, name: str)"],
  ["get", "(self, instance, owner=None)"],
  ["set", "(self, instance, value) -> None"],
  ["delete", "(self, instance) -> None"],
  ["set_name", "(self, owner, name: str) -> None"],
  ["class_getitem", "(cls, item)"],
  ["length_hint", "(self) -> int"],
  ["round", "(self, ndigits=None)"],
  ["deepcopy", "(self, memo)"],
  ["setstate", "(self, state) -> None"],
  [
    ARITHMETIC.flatMap((name) => [name, `r${name}`, ...(name === "divmod" ? [] : [`i${name}`])]).join(" "),
    "(self, other)",
  ],
];

export interface SpecialMethod {
  readonly name: string;
  readonly signature: string;
  readonly isAsync: boolean;
}

export const SPECIAL_METHODS: readonly SpecialMethod[] = BY_SIGNATURE.flatMap(([names, signature]) =>
  names.split(" ").map((name) => ({ name: `__${name}__`, signature, isAsync: /^a(?:enter|exit|next)$/.test(name) })),
);
