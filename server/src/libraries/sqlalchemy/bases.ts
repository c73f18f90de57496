/** The base classes that calls make: `declarative_base()`, and Flask-SQLAlchemy's `db.Model`. */

import { evaluateType } from "../../evaluator/annotations/type-expression.ts";
import { classBehind } from "../../evaluator/classes/hierarchy.ts";
import { MadeClass, madeClassOf, madeInstance } from "../../evaluator/classes/made-classes.ts";
import { type Context, silent } from "../../evaluator/context.ts";
import { keywordArgument } from "../../evaluator/definitions.ts";
import type { Access, Managed } from "../../evaluator/members/model.ts";
import { moduleMember } from "../../evaluator/names/imports.ts";
import { typeOfDefinition } from "../../evaluator/names/symbol-types.ts";
import type { Program } from "../../evaluator/program.ts";
import type * as ast from "../../syntax/ast.ts";
import { UNKNOWN, withSignature } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { printType } from "../../types/print.ts";
import type { ClassObject, Type } from "../../types/type.ts";
import { definitionNamed, instanceNamed, instanceOf, moduleNamed } from "../common/definitions.ts";
import { DECLARATIVE_BASE, isMapped } from "./mapping.ts";

export const EXTENSION = "flask_sqlalchemy.extension.SQLAlchemy";

const BASE = "declarative-base";
const QUERY = "query";
const ROW = "row";

function madeBase(
  ctx: Context,
  name: string,
  first: readonly Type[],
  written: ast.Expression | undefined,
): Type | undefined {
  const home = definitionNamed(ctx.program, DECLARATIVE_BASE);
  const bases = [...first, ...(written ? [evaluateType(silent(ctx), written)] : []), instanceOf(ctx.program, home)];
  return home && madeInstance({ home, name, bases, role: BASE });
}

export function baseMadeBy(ctx: Context, { args }: ast.Call, callee: Definition, attribute?: string): Type | undefined {
  if (attribute === undefined && callee.name === "declarative_base")
    return madeBase(ctx, "Base", [], keywordArgument(args, "cls"));
  if (attribute !== "Model" || callee.fullName !== EXTENSION) return undefined;
  return madeBase(
    ctx,
    "Model",
    [instanceNamed(ctx.program, "flask_sqlalchemy.model.Model")],
    keywordArgument(args, "model_class"),
  );
}

/** Applications assign `Base.query` after they have made the base. */
export function memberOfBase(cls: Definition, name: string): Managed | undefined {
  const isPlainBase = cls instanceof MadeClass && cls.role === BASE && cls.name === "Base";
  return isPlainBase && name === "query" ? { type: UNKNOWN } : undefined;
}

/** `db.Column` and the like are those of SQLAlchemy. */
export function readOnExtension(program: Program, name: string): Access | undefined {
  const modules = ["sqlalchemy", "sqlalchemy.orm"].flatMap((each) => moduleNamed(program, each) ?? []);
  const symbol = modules.map((module) => moduleMember(program, module, name)).find(Boolean);
  return symbol && { type: typeOfDefinition(program, symbol) };
}

/** `Model.query` gives instances of the class that it is read from. */
export function readQuery(program: Program, receiver: ClassObject, access: Access): Access | undefined {
  const { type } = access;
  const cls = classBehind(program, receiver);
  if (
    type.kind !== "instance" ||
    type.cls.fullName !== "flask_sqlalchemy.query.Query" ||
    !cls ||
    !isMapped(program, cls.cls)
  )
    return undefined;
  const bases = [type, instanceNamed(program, "sqlalchemy.orm.Query", cls)];
  return {
    ...access,
    type: madeInstance({
      home: type.cls,
      name: `Query[${printType(cls)}]`,
      bases,
      role: QUERY,
      notes: new Map([[ROW, cls]]),
    }),
  };
}

/** `first_or_404` and its kin, which are declared to give anything. */
export function readOnQuery(receiver: Type, name: string, access: Access): Access | undefined {
  const returns = name.endsWith("_or_404") ? madeClassOf(receiver, QUERY)?.notes.get(ROW) : undefined;
  return returns && access.type.kind === "function"
    ? { ...access, type: withSignature(access.type, { returns }) }
    : undefined;
}
