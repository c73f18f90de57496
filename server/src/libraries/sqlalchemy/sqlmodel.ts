/** SQLModel: on the class of a table, a field is a column. */

import { classBehind, derivesFrom } from "../../evaluator/classes/hierarchy.ts";
import { booleanArgument, classNodeOf } from "../../evaluator/definitions.ts";
import { type Access, Trait } from "../../evaluator/members/model.ts";
import type { Program } from "../../evaluator/program.ts";
import type { Definition } from "../../types/definition.ts";
import type { ClassObject } from "../../types/type.ts";
import { lineageOf } from "../common/definitions.ts";
import { attributeOnClass } from "./mapping.ts";

const SQL_MODEL = "sqlmodel.main.SQLModel";

export function isTable(program: Program, cls: Definition): boolean {
  return (
    derivesFrom(program, cls, SQL_MODEL) &&
    lineageOf(program, cls).some((base) => booleanArgument(classNodeOf(program, base)?.args ?? [], "table"))
  );
}

export function readColumn(program: Program, receiver: ClassObject, access: Access): Access | undefined {
  const { member, type } = access;
  const cls = classBehind(program, receiver)?.cls;
  const isField =
    member && (member.traits & (Trait.Annotated | Trait.ClassVar)) === Trait.Annotated && !member.name.startsWith("_");
  if (!cls || !isField || member.name === "model_config" || member.owner.fullName === SQL_MODEL) return undefined;
  // `type[Base]` may be any table that derives from it.
  const mayBeTable = isTable(program, cls) || (receiver.form === "declared" && derivesFrom(program, cls, SQL_MODEL));
  const isColumnAlready = type.kind === "instance" && type.cls.module.name.startsWith("sqlalchemy.");
  return mayBeTable && !isColumnAlready ? { ...access, type: attributeOnClass(program, type) } : undefined;
}
