import type { Library } from "../evaluator/library.ts";
import { attrs } from "./attrs/index.ts";
import { dataCode } from "./data-code/index.ts";
import { django } from "./django/index.ts";
import { docstrings } from "./docstrings/index.ts";
import { functools } from "./functools/index.ts";
import { pydantic } from "./pydantic/index.ts";
import { pytest } from "./pytest/index.ts";
import { sqlalchemy } from "./sqlalchemy/index.ts";
import { unittest } from "./unittest/index.ts";

/** The first that answers wins, so docstrings, which only guess, come last. */
export const LIBRARIES: readonly Library[] = [
  attrs,
  dataCode,
  django,
  functools,
  pydantic,
  pytest,
  sqlalchemy,
  unittest,
  docstrings,
];
