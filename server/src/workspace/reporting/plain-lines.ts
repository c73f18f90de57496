/**
 * Whether a statement is so plain that no checker could find fault where Taipan finds none. Checkers differ in
 * narrowing, inference and their stubs, so only there do we know that another checker's ignore comment is unused.
 */

import { contextFor } from "../../evaluator/surface/context.ts";
import { declarationsOf, lookupOuter, ownSymbol, unitOf } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import { Contains, type Type } from "../../types/type.ts";
import type { FileSites } from "./sites.ts";

const PLAIN_CLASSES = new Set(["int", "float", "str", "bytes", "bool", "object", "list", "dict", "set"]);

export function isPlainStatement(sites: FileSites, statement: ast.Statement): boolean {
  return new Judge(sites, sites.ownerAt(statement)).isPlainStatement(statement);
}

function isPlainType(type: Type | undefined): boolean {
  if (!type || type.contains & (Contains.Any | Contains.Unknown | Contains.Variable)) return false;
  if (type.kind === "literal" || type.kind === "literal-string") return isPlainType(type.base);
  if (type.kind !== "instance") return type.kind === "none";
  return type.cls.module.name === "builtins" && PLAIN_CLASSES.has(type.cls.name) && type.args.every(isPlainType);
}

class Judge {
  constructor(
    private readonly sites: FileSites,
    private readonly owner: Definition,
  ) {}

  isPlainStatement(node: ast.Statement): boolean {
    // A class's variable may override another.
    const mayBind = this.owner.kind !== "class";
    switch (node.kind) {
      case "Pass":
        return true;
      case "Import":
        return node.modules.every(({ path, alias }) => this.isOnlyBinding(alias ?? path[0]) && this.isStandard(path));
      case "ExpressionStatement":
        return this.isPlain(node.value);
      case "Return":
        return node.value !== undefined && isPlainType(this.sites.at(node.value)?.expected) && this.isPlain(node.value);
      case "Assign":
        return mayBind && node.targets.every((target) => this.isOnlyBinding(target)) && this.isPlain(node.value);
      case "AnnotatedAssign":
        if (!mayBind || !node.value || !this.isOnlyBinding(node.target)) return false;
        return isPlainType(this.sites.at(node.value)?.expected) && this.isPlain(node.value);
      default:
        return false;
    }
  }

  private isPlain(node: ast.Expression): boolean {
    return this.hasPlainParts(node) && isPlainType(this.sites.at(node)?.type);
  }

  private hasPlainParts(node: ast.Expression): boolean {
    switch (node.kind) {
      case "Number":
      case "String":
      case "Constant":
        return true;
      case "Name":
        return this.isPlainVariable(node);
      case "Binary":
        return node.operator !== "%" && this.isPlain(node.left) && this.isPlain(node.right);
      case "List":
      case "Set":
        return node.elements.length > 0 && node.elements.every((element) => this.isPlain(element));
      case "Call":
        return this.isPlainCallee(node.callee) && node.args.every(({ star, value }) => !star && this.isPlain(value));
      default:
        return false;
    }
  }

  /** One that has its type from its only declaration, and not from a test. */
  private isPlainVariable(node: ast.Name): boolean {
    const { program } = this.sites;
    const symbol = ownSymbol(program, this.owner, node.id);
    const [only, other] = symbol ? declarationsOf(program, symbol) : [];
    if (!only || other || unitOf(program, this.owner).uses.get(node) !== only) return false;
    const { annotation, source } = only;
    if (source.kind === "parameter") return source.node.annotation !== undefined;
    if (annotation) return isPlainType(this.sites.at(only.target)?.expected);
    return source.kind === "value" && source.value.end < node.start && this.isPlain(source.value);
  }

  /** A built-in function, a method of a plain value, or an undecorated function of this file with plain types. */
  private isPlainCallee(node: ast.Expression): boolean {
    const { program } = this.sites;
    const type = this.sites.at(node)?.type;
    if (type?.kind !== "function" && type?.kind !== "overloaded") return false;
    if (node.kind === "Attribute") return node.name.text !== "format" && this.isPlain(node.value);
    if (node.kind !== "Name") return false;
    const symbol = ownSymbol(program, this.owner, node.id) ?? lookupOuter(contextFor(program, this.owner), node.id);
    if (symbol?.module.name === "builtins") return true;
    const [only, other] = symbol?.module === this.owner.module ? declarationsOf(program, symbol) : [];
    if (only?.source.kind !== "function" || other || only.source.node.decorators.length > 0) return false;
    const isTyped = type.kind === "function" && type.parameters.every((each) => isPlainType(each.type));
    return isTyped && only.source.node.returns !== undefined;
  }

  private isOnlyBinding(target: ast.Node | undefined): boolean {
    const { program } = this.sites;
    const { declarations, scope, wildcardImports } = unitOf(program, this.owner);
    const declaration = target && declarations.get(target);
    if (!declaration || declaration.isFallback || target?.kind === "Attribute" || wildcardImports.length > 0)
      return false;
    return !declaration.name.startsWith("__") && scope.symbols.get(declaration.name)?.length === 1;
  }

  private isStandard(path: readonly ast.Identifier[]): boolean {
    const { file } = this.owner;
    const name = path.map(({ text }) => text).join(".");
    return this.sites.program.resolverFor(file).resolve(file, 0, name)?.origin === "stdlib";
  }
}
