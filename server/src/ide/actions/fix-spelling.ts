import { nearestName } from "../../modules/spelling.ts";
import { complete } from "../completion/complete.ts";
import type { FileScope, Site } from "../context/site.ts";
import { nameAt, nameSpanAt } from "../names/resolve.ts";
import { replacement } from "../text-edit.ts";
import { type ActionProvider, editing, unknownNameAt } from "./action.ts";

export const fixSpelling: ActionProvider = {
  kind: "quickfix",
  *provide({ scope, diagnose }) {
    return (yield* diagnose()).findings.flatMap((finding) => {
      const site = unknownNameAt(scope, finding);
      const meant = site && (finding.data?.suggestion ?? nearestOffered(scope, site));
      if (!site || !meant) return [];
      return {
        title: `Did you mean "${meant}"?`,
        edits: editing(scope, replacement(nameSpanAt(site), meant)),
        finding,
      };
    });
  },
};

/** The nearest of what completion offers at the start of the name. */
function nearestOffered(scope: FileScope, site: Site): string | undefined {
  const name = nameAt(site) ?? "";
  const isKeyword = site.parent?.is("Argument") === true && site.is("Identifier");
  const { start, end } = nameSpanAt(site);
  const member = site.is("Name") ? complete(scope, end).items.find(({ matchedBy }) => matchedBy === name) : undefined;
  if (member) return member.label;
  // The name of a module lacks its import, and is no slip of the pen.
  if (site.is("Name") && scope.program.host.resolver.resolve(scope.module.file, 0, name)) return undefined;
  // Of the keywords, only None, True and False can stand where a name does.
  const offers = complete(scope, start).items.filter(({ kind, label }) => kind !== "keyword" || /^[A-Z]/.test(label));
  const labels = offers.map(({ label }) => label);
  const names = labels.filter((label) => label.endsWith("=") === isKeyword).map((label) => label.replace(/=$/, ""));
  return nearestName(name, names, name.length < 4 ? 1 : Math.max(2, Math.floor(name.length / 3)));
}
