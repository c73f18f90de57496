/** What Django passes to the functions that it calls, where they have no annotations. */

import { derivesFrom } from "../../evaluator/classes/hierarchy.ts";
import { contextFor } from "../../evaluator/context.ts";
import { childrenOf, classOfMethod, functionNodeOf } from "../../evaluator/definitions.ts";
import { known } from "../../evaluator/known-types.ts";
import { accessMember } from "../../evaluator/members/access.ts";
import type { Program } from "../../evaluator/program.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { ANY, guessed, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { union } from "../../types/union.ts";
import {
  instanceNamed,
  instanceOf,
  isInPackage,
  itemsOf,
  lineageOf,
  matchesText,
  textOf,
  valueAssignedTo,
} from "../common/definitions.ts";
import { API_REQUEST, isDjangos, QUERY_SET, REQUEST, VIEW } from "./classes.ts";
import { modelOfAdmin, modelOfForm } from "./mentions.ts";

/** The modules whose plain functions Django may call. */
export const CALLED_MODULE = /(?:^|[._])views(?:$|[._])|(?:^|\.)migrations\./;

const API_VIEW = "rest_framework.views.APIView";

const HANDLERS =
  /^(?:get|post|put|patch|delete|head|options|dispatch|list|create|retrieve|update|partial_update|destroy)$/;

export function passedArgument(program: Program, fn: Definition, index: number): Type | undefined {
  const cls = classOfMethod(fn);
  const name = functionNodeOf(program, fn).parameters[index]?.name.text ?? "";
  if (!cls)
    return name === "request" && index === 0 ? requestOfFunction(program, fn) : passedByMigration(program, fn, index);
  if (index === 0 || fn.file.origin !== "project") return undefined;
  const isApi = derivesFrom(program, cls, API_VIEW) && fn.name !== "dispatch";
  const request = name === "request" ? instanceNamed(program, isApi ? API_REQUEST : REQUEST) : undefined;
  if (request && index === 1 && HANDLERS.test(fn.name) && derivesFrom(program, cls, VIEW)) return request;
  const passed = request ?? passedToOverride(program, cls, name);
  const type = passed && overridesWith(program, cls, fn.name, name) ? passed : rowPassedTo(program, cls, fn, index);
  // The project may pass a subclass, or call the method itself, so only what nothing has is an error.
  return type ? union([type, UNKNOWN]) : request && guessed(request);
}

/** Any function may call its first parameter `request`. */
function requestOfFunction(program: Program, fn: Definition): Type {
  const isApiView = (node: ast.Expression): boolean => node.kind === "Call" && lastName(node.callee) === "api_view";
  return guessed(
    instanceNamed(program, functionNodeOf(program, fn).decorators.some(isApiView) ? API_REQUEST : REQUEST),
  );
}

const MIGRATION_ARGUMENTS = ["django.apps.registry.Apps", "django.db.backends.base.schema.BaseDatabaseSchemaEditor"];

function passedByMigration(program: Program, fn: Definition, index: number): Type | undefined {
  const passed = functionNodeOf(program, fn).parameters.length === 2 ? MIGRATION_ARGUMENTS[index] : undefined;
  const isRun = passed && matchesText(program, fn.module, new RegExp(`RunPython\\([^()]*\\b${fn.name}\\s*[,)]`));
  return isRun ? union([instanceNamed(program, passed), UNKNOWN]) : undefined;
}

/** Whether one of the framework's own classes has the method, with this parameter. */
function overridesWith(program: Program, cls: Definition, method: string, parameter: string): boolean {
  return lineageOf(program, cls)
    .filter((base) => isDjangos(base) || isInPackage(base, "rest_framework"))
    .flatMap((base) => childrenOf(program, base, "function"))
    .some(
      (fn) => fn.name === method && functionNodeOf(program, fn).parameters.some(({ name }) => name.text === parameter),
    );
}

function passedToOverride(program: Program, cls: Definition, parameter: string): Type | undefined {
  const chosen = (option: string, base: string): Type => {
    const type = accessMember(program, instanceOf(program, cls), option)?.type;
    return type?.kind === "class" ? type.instance : instanceNamed(program, base);
  };
  switch (parameter) {
    case "form":
      return chosen("form_class", "django.forms.BaseForm");
    case "serializer":
      return chosen("serializer_class", "rest_framework.serializers.BaseSerializer");
    case "queryset":
      return instanceNamed(program, QUERY_SET);
    case "parser":
      return instanceNamed(program, "django.core.management.base.CommandParser");
    case "validated_data":
      return known(program, "dict", known(program, "str"), ANY);
    case "obj":
    case "instance":
      return modelServedBy(program, cls);
    default:
      return undefined;
  }
}

function modelServedBy(program: Program, cls: Definition): Type | undefined {
  const model = modelOfAdmin(contextFor(program, cls), cls) ?? modelOfForm(program, cls);
  return model && instanceOf(program, model);
}

/** The object for a column of an admin's list, or for a serializer's method field. */
function rowPassedTo(program: Program, cls: Definition, fn: Definition, index: number): Type | undefined {
  if (index !== 1) return undefined;
  const listed = ["list_display", "readonly_fields"].flatMap((option) =>
    itemsOf(valueAssignedTo(program, cls, option)),
  );
  const field = fn.name.startsWith("get_") ? valueAssignedTo(program, cls, fn.name.slice("get_".length)) : undefined;
  const isMethodField = field?.kind === "Call" && lastName(field.callee) === "SerializerMethodField";
  return isMethodField || listed.some((item) => textOf(item) === fn.name) ? modelServedBy(program, cls) : undefined;
}
