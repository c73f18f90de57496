import type { CheckerName } from "../settings.ts";
import type { Checker } from "./checker.ts";
import { mypy } from "./mypy.ts";
import { pyrefly } from "./pyrefly.ts";
import { pyright } from "./pyright.ts";
import { ty } from "./ty.ts";

/** Where two name a version or an environment, the earlier one's holds. */
export const CHECKERS: Readonly<Record<CheckerName, Checker>> = { pyright, mypy, ty, pyrefly };
