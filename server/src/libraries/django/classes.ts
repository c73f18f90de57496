/** Django's own classes, which have the same full names in its source and in django-stubs. */

import { derivesFrom } from "../../evaluator/classes/hierarchy.ts";
import type { Program } from "../../evaluator/program.ts";
import type { Definition } from "../../types/definition.ts";
import { isInPackage, writerOf } from "../common/definitions.ts";

export const MODEL = "django.db.models.base.Model";
export const FIELD = "django.db.models.fields.Field";
export const BASE_MANAGER = "django.db.models.manager.BaseManager";
export const MANAGER = "django.db.models.manager.Manager";
export const QUERY_SET = "django.db.models.query.QuerySet";
export const BASE_USER = "django.contrib.auth.base_user.AbstractBaseUser";
export const REQUEST = "django.http.request.HttpRequest";
export const API_REQUEST = "rest_framework.request.Request";
export const VIEW = "django.views.generic.base.View";

export function isDjangos(definition: Definition): boolean {
  return isInPackage(definition, "django");
}

export function isModel(program: Program, cls: Definition | undefined): boolean {
  return cls?.kind === "class" && cls.fullName !== MODEL && derivesFrom(program, cls, MODEL);
}

/** Whether a class has a member from some class that is not Django's own. */
export function customizes(program: Program, cls: Definition, name: string): boolean {
  const writer = writerOf(program, cls, name);
  return writer !== undefined && !isDjangos(writer) && writer.file.origin !== "stdlib";
}
