/** Requests and views: what middleware adds, and what a view is called with. */

import { derivesFrom, nominalOf } from "../../evaluator/classes/hierarchy.ts";
import { isInstanceOf, known } from "../../evaluator/known-types.ts";
import { accessMember } from "../../evaluator/members/access.ts";
import type { Access, Managed } from "../../evaluator/members/model.ts";
import type { Program } from "../../evaluator/program.ts";
import { callable, guessed, NONE, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { union } from "../../types/union.ts";
import { defineProjectSearch, definitionNamed, instanceNamed, instanceOf, matchesText } from "../common/definitions.ts";
import { API_REQUEST, BASE_USER, REQUEST, VIEW } from "./classes.ts";
import { modelOfForm } from "./mentions.ts";
import { configuredNames } from "./settings.ts";
import { userType } from "./values.ts";

export function webMember(program: Program, cls: Definition, name: string): Managed | undefined {
  switch (`${cls.fullName}.${name}`) {
    // Most views are only reached by a user who has logged in, which no type shows.
    case `${REQUEST}.user`:
    case `${API_REQUEST}.user`:
      return { type: userType(program), accepts: UNKNOWN };
    case `${REQUEST}.auser`:
      return {
        type: callable([], known(program, "typing.Awaitable", userType(program)), { binding: "bound" }),
        accepts: UNKNOWN,
      };
    // It is None only until the URL has been resolved, which is before any view runs.
    case `${REQUEST}.resolver_match`:
      return { type: guessed(instanceNamed(program, "django.urls.ResolverMatch")), accepts: UNKNOWN };
    // So the user may be anonymous after all.
    case `${BASE_USER}.is_authenticated`:
    case `${BASE_USER}.is_anonymous`:
      return { type: known(program, "bool") };
    default:
      return name === "instance" && derivesFrom(program, cls, "django.forms.models.BaseModelForm")
        ? formInstance(program, cls)
        : undefined;
  }
}

function formInstance(program: Program, form: Definition): Managed | undefined {
  const model = form.kind === "class" ? modelOfForm(program, form) : undefined;
  return model && { type: instanceOf(program, model), accepts: UNKNOWN };
}

const storing = (name: string): RegExp =>
  new RegExp(`\\.${name}\\s*(?::[^=\\n]+)?=(?!=)|setattr\\([^,]+,\\s*["']${name}["']`);
const isStoredInProject = defineProjectSearch("django-request-attribute", storing);

/** Whether the project, or some middleware that it installs, gives a request an attribute. */
export function isSetOnRequests(program: Program, receiver: Type, name: string): boolean {
  const cls = nominalOf(program, receiver)?.cls;
  if (!cls || !derivesFrom(program, cls, REQUEST)) return false;
  const middleware = configuredNames(program).filter((dotted) => /middleware/i.test(dotted) && dotted.includes("."));
  return (
    isStoredInProject(program, name) ||
    middleware.some((dotted) => {
      const { module } = definitionNamed(program, dotted) ?? {};
      const source = module && (program.host.resolver.sourceOf(module.file) ?? module.file);
      return !source || matchesText(program, program.moduleOf(source), storing(name));
    })
  );
}

/** A view's attribute that starts as None is filled in by `as_view(name=...)`, or by another of its bases. */
export function viewAttribute(program: Program, cls: Definition, inferred: Type): Type | undefined {
  const isView = inferred === NONE && (cls.module.name.startsWith("django.views.") || derivesFrom(program, cls, VIEW));
  return isView ? union([NONE, UNKNOWN]) : undefined;
}

/** The stubs say `AbstractBaseUser` where they mean the project's user model. */
export function readOnUser(program: Program, receiver: Type, name: string): Access | undefined {
  if (!isInstanceOf(receiver, BASE_USER)) return undefined;
  return accessMember(program, userType(program), name);
}
