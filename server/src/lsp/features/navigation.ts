import { DocumentHighlightKind } from "vscode-languageserver";
import type { Site } from "../../ide/context/site.ts";
import { declarations, definitions, operatorDefinitions, typeDefinitions } from "../../ide/navigation/definitions.ts";
import { implementations } from "../../ide/navigation/hierarchy.ts";
import { isBinding, placeOfSite, references } from "../../ide/navigation/references.ts";
import { guesserFor } from "../guessing.ts";
import type { Feature } from "./feature.ts";

export const navigation: Feature = (session) => {
  const { connection, documents, workspace } = session;
  connection.onDefinition(
    session.sliced(function* (subject) {
      const { scope, offset } = subject;
      const site = scope.siteAt(offset);
      const named = definitions(site);
      const known = named.length > 0 ? named : operatorDefinitions(site, offset);
      if (known.length > 0 || !site.is("Identifier")) return documents.locations(known);
      const guesser = yield* guesserFor(session, subject);
      return documents.locations(definitions(guesser.scope.siteAt(offset), guesser));
    }),
  );
  connection.onDeclaration(
    session.quick(({ scope, offset }) => documents.locations(declarations(scope.siteAt(offset)))),
  );
  connection.onTypeDefinition(
    session.quick(({ scope, offset }) => documents.locations(typeDefinitions(scope.siteAt(offset)))),
  );
  connection.onImplementation(
    session.sliced(function* ({ scope, offset }) {
      return documents.locations(yield* implementations(workspace, scope.siteAt(offset)));
    }),
  );
  connection.onReferences(
    session.sliced(function* ({ scope, offset }, { context }) {
      const sites = yield* references(scope.siteAt(offset), workspace);
      const isDeclaration = (site: Site): boolean => isBinding(site) && !/^Imported/.test(site.parent?.node.kind ?? "");
      return documents.locations(
        sites.filter((site) => context?.includeDeclaration !== false || !isDeclaration(site)).map(placeOfSite),
      );
    }),
  );
  connection.onDocumentHighlight(
    session.sliced(function* ({ scope, view, offset }) {
      const sites = yield* references(scope.siteAt(offset), undefined);
      return sites
        .filter(({ node }) => view.contains(node.start))
        .map((site) => ({
          range: view.rangeOf(placeOfSite(site)),
          kind: isBinding(site) ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
        }));
    }),
  );
  return {
    definitionProvider: true,
    declarationProvider: true,
    typeDefinitionProvider: true,
    implementationProvider: true,
    referencesProvider: true,
    documentHighlightProvider: true,
  };
};
