/** The type that the surroundings want at a place. It needs no complete code there, as a check would. */
import { evaluateType } from "../../evaluator/surface/annotations.ts";
import { typedDictOf } from "../../evaluator/surface/classes.ts";
import { deferred, headerContext } from "../../evaluator/surface/context.ts";
import { targetTypeOf } from "../../evaluator/surface/flow.ts";
import { functionNodeOf } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Type } from "../../types/type.ts";
import { mapUnion, union } from "../../types/union.ts";
import { calledSignatures, type OpenCall, parameterFor } from "./calls.ts";
import { type Site, typeAt } from "./site.ts";

const KEY_METHODS = new Set(["get", "pop", "setdefault"]);

/** One for each overload. Their union would lose the literals of one to the `str` of another. */
export function expectedArgumentTypes({ call, index }: OpenCall): Type[] {
  const { args } = call.node;
  return calledSignatures(call).flatMap((each) => each.parameters[parameterFor(each, args, index)]?.type ?? []);
}

function expectedPart(container: Site, part: (whole: Type) => Type | undefined): Type | undefined {
  const whole = expectedTypeAt(container);
  return whole && mapUnion(whole, part);
}

function expectedValueOfEntry(dict: Site<ast.Dict>, value: ast.Node): Type | undefined {
  const entry = dict.node.entries.find((each) => each.value === value);
  return expectedPart(dict, (whole) => {
    const items = typedDictOf(dict.program, whole)?.items;
    if (items) return entry?.key?.kind === "String" ? items.get(entry.key.value)?.type : undefined;
    return whole.kind === "instance" ? whole.args[entry ? 1 : 0] : undefined;
  });
}

export function expectedTypeAt({ node, parent, ctx }: Site): Type | undefined {
  if (!parent) return undefined;
  const outer = parent.node;
  switch (outer.kind) {
    case "Argument": {
      const call = parent.parent;
      return call?.is("Call")
        ? union(expectedArgumentTypes({ call, index: call.node.args.indexOf(outer) }))
        : undefined;
    }
    case "AnnotatedAssign":
    case "Assign": {
      const target = outer.kind === "Assign" ? outer.targets[0] : outer.target;
      if (node !== outer.value || !target) return undefined;
      if (target.kind === "Subscript") return typeAt(parent, target);
      const declaration = ctx.unit.declarations.get(target);
      return declaration && targetTypeOf(ctx, declaration).expected;
    }
    case "Parameter":
      return outer.annotation && node === outer.defaultValue
        ? evaluateType(deferred(ctx), outer.annotation)
        : undefined;
    case "Return": {
      const returns = ctx.owner.kind === "function" ? functionNodeOf(ctx.program, ctx.owner).returns : undefined;
      return returns && evaluateType(deferred(headerContext(ctx.program, ctx.owner)), returns);
    }
    case "Comparison":
      return node !== outer.left && !outer.links[0]?.operator.endsWith("in") ? typeAt(parent, outer.left) : undefined;
    case "ValuePattern":
    case "MatchCase": {
      const match = parent.lineage.find((site) => site.is("Match"));
      return match && typeAt(match, match.node.subject);
    }
    case "Conditional":
      return node === outer.test ? undefined : expectedTypeAt(parent);
    case "List":
    case "Set":
      return expectedPart(parent, (whole) => (whole.kind === "instance" ? whole.args[0] : undefined));
    default:
      return parent.is("Dict") ? expectedValueOfEntry(parent, node) : undefined;
  }
}

/** The mapping in which a site is looked up as a key. */
export function mappingOf({ node, parent }: Site): Site<ast.Expression> | undefined {
  if (parent?.is("Subscript")) return node === parent.node.index ? parent.child(parent.node.value) : undefined;
  if (parent?.is("Comparison") && node === parent.node.left) {
    const [link] = parent.node.links;
    return link?.operator.endsWith("in") ? parent.child(link.right) : undefined;
  }
  const call = parent?.parent;
  if (!call?.is("Call") || call.node.args[0]?.value !== node) return undefined;
  const { callee } = call.node;
  return callee.kind === "Attribute" && KEY_METHODS.has(callee.name.text)
    ? call.child(callee).child(callee.value)
    : undefined;
}

/** The type of the mapping of which a site is a key. `{"na"}` counts, because that is how a dictionary starts. */
export function keyedType(site: Site): Type | undefined {
  const { node, parent } = site;
  if (parent?.is("Set")) return expectedTypeAt(parent);
  if (parent?.is("Dict"))
    return parent.node.entries.some(({ key }) => key === node) ? expectedTypeAt(parent) : undefined;
  const mapping = mappingOf(site);
  return mapping && typeAt(mapping, mapping.node);
}
