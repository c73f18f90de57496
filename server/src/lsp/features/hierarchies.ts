import type { CallHierarchyItem, CancellationToken, Range } from "vscode-languageserver";
import type { Site } from "../../ide/context/site.ts";
import {
  type CallGroup,
  callablesAt,
  classesAt,
  type HierarchyItem,
  incomingCalls,
  outgoingCalls,
  subtypes,
  supertypes,
} from "../../ide/navigation/hierarchy.ts";
import { immediately, type Task } from "../../ide/task.ts";
import { KINDS } from "../kinds.ts";
import type { Feature } from "./feature.ts";

export const hierarchies: Feature = (session) => {
  const { connection, documents, workspace } = session;

  /** A type hierarchy's items have the same shape. */
  function convert(items: readonly HierarchyItem[]): CallHierarchyItem[] {
    const viewOf = documents.viewFinder();
    return items.flatMap(({ name, kind, container, whole, nameSpan }) => {
      const view = viewOf(whole);
      if (!view) return [];
      return [
        {
          name,
          kind: KINDS[kind].symbol,
          detail: container,
          uri: view.uri,
          range: view.rangeOf(whole),
          selectionRange: view.rangeOf(nameSpan),
        },
      ];
    });
  }

  function convertCalls(groups: readonly CallGroup[] | null): { item: CallHierarchyItem; fromRanges: Range[] }[] {
    return (groups ?? []).flatMap((group) => {
      const fromRanges = documents.locations(group.calls).map(({ range }) => range);
      return convert([group.item]).map((item) => ({ item, fromRanges }));
    });
  }

  /** An item is found again by the place of its name. */
  function askAbout<Result>(
    item: CallHierarchyItem,
    token: CancellationToken,
    ask: (name: Site) => Task<Result>,
  ): Promise<Result | null> {
    const params = { textDocument: { uri: item.uri }, position: item.selectionRange.start };
    const isModule = item.kind === KINDS.module.symbol;
    return session.sliced(({ scope, offset }) => ask(isModule ? scope.root : scope.siteAt(offset)))(params, token);
  }

  const { callHierarchy, typeHierarchy } = connection.languages;
  callHierarchy.onPrepare(session.quick(({ scope, offset }) => convert(callablesAt(scope.siteAt(offset)))));
  callHierarchy.onIncomingCalls(async (params, token) => {
    const groups = await askAbout(params.item, token, (name) => incomingCalls(workspace, name));
    return convertCalls(groups).map(({ item, fromRanges }) => ({ from: item, fromRanges }));
  });
  callHierarchy.onOutgoingCalls(async (params, token) => {
    const groups = await askAbout(params.item, token, (name) => immediately(() => outgoingCalls(name)));
    return convertCalls(groups).map(({ item, fromRanges }) => ({ to: item, fromRanges }));
  });
  typeHierarchy.onPrepare(session.quick(({ scope, offset }) => convert(classesAt(scope.siteAt(offset)))));
  typeHierarchy.onSupertypes(async ({ item }, token) =>
    convert((await askAbout(item, token, (name) => immediately(() => supertypes(name)))) ?? []),
  );
  typeHierarchy.onSubtypes(async ({ item }, token) =>
    convert((await askAbout(item, token, (name) => subtypes(workspace, name))) ?? []),
  );
  return { callHierarchyProvider: true, typeHierarchyProvider: true };
};
