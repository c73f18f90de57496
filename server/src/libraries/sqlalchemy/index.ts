/** SQLAlchemy's declarative classes, with SQLModel and Flask-SQLAlchemy. */

import { classBehind, derivesFrom, nominalOf } from "../../evaluator/classes/hierarchy.ts";
import { isInstanceOf } from "../../evaluator/known-types.ts";
import type { Library } from "../../evaluator/library.ts";
import { UNKNOWN } from "../../types/constructors.ts";
import { matchesText } from "../common/definitions.ts";
import { syntaxOf } from "../common/written-names.ts";
import { baseMadeBy, EXTENSION, memberOfBase, readOnExtension, readOnQuery, readQuery } from "./bases.ts";
import { checkKeywords, hasTableObject, keywordNamesIn } from "./keywords.ts";
import { backrefNames, isMapped, mappedMember } from "./mapping.ts";
import { readColumn } from "./sqlmodel.ts";

export const sqlalchemy: Library = {
  packages: ["sqlalchemy", "sqlmodel", "flask_sqlalchemy"],
  // A mixin of columns derives from nothing.
  claims: (program, module) => module.file.origin === "project" && matchesText(program, module, /Column\(/),
  typeMadeBy: baseMadeBy,
  managedMember: (program, cls, name) => memberOfBase(cls, name) ?? mappedMember(program, cls, name),
  madeMemberNames: backrefNames,
  memberRead(program, receiver, name, access) {
    const cls = (receiver.kind === "class" ? classBehind(program, receiver) : nominalOf(program, receiver))?.cls;
    if (!access) return cls && isMapped(program, cls) && hasTableObject(program, cls) ? { type: UNKNOWN } : undefined;
    if (receiver.kind === "class") return readColumn(program, receiver, access) ?? readQuery(program, receiver, access);
    if (access.member) return readOnQuery(receiver, name, access);
    return cls && derivesFrom(program, cls, EXTENSION) ? readOnExtension(program, name) : undefined;
  },
  callResult(ctx, call, result) {
    if (ctx.sink) checkKeywords(ctx, syntaxOf(call), call.callee);
    // In `name: str = Column(String)`, the annotation is that of the value.
    const isColumn = ctx.owner.kind === "class" && isInstanceOf(result.type, "sqlalchemy.sql.schema.Column");
    return isColumn && call.expected ? { ...result, type: call.expected } : undefined;
  },
  namesIn: (ctx, node, cursor) => (node.kind === "Call" ? keywordNamesIn(ctx, node, cursor) : undefined),
};
