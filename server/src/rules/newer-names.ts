/** What Python 3.10 added to the standard library. The bundled stubs no longer tell it from what 3.9 had. */
import { testsTypeChecking } from "../binder/static-conditions.ts";
import { type Context, report, silent } from "../evaluator/surface/context.ts";
import { infer } from "../evaluator/surface/expressions.ts";
import { isNodeReachable } from "../evaluator/surface/flow.ts";
import { findMember } from "../evaluator/surface/members.ts";
import { definitionOf, dottedName, importedModule } from "../evaluator/surface/names.ts";
import type * as ast from "../syntax/ast.ts";
import { lastName } from "../syntax/last-name.ts";
import { forEachChild } from "../syntax/walk.ts";

/** By module or class, from a comparison of CPython 3.9 and 3.10. `f(key)` is a new keyword of `f`. */
const ADDED: Readonly<Record<string, string>> = {
  abc: "update_abstractmethods",
  ast: "Match MatchAs MatchClass MatchMapping MatchOr MatchSequence MatchSingleton MatchStar MatchValue match_case pattern",
  base64: "b32hexdecode b32hexencode",
  bisect: "bisect(key) bisect_left(key) bisect_right(key) insort(key) insort_left(key) insort_right(key)",
  builtins: "EncodingWarning aiter anext zip(strict)",
  "builtins.int": "bit_count",
  codecs: "unregister",
  "collections.Counter": "total",
  contextlib: "AsyncContextDecorator aclosing",
  dataclasses:
    "KW_ONLY dataclass(kw_only) dataclass(match_args) dataclass(slots) field(kw_only) make_dataclass(kw_only) make_dataclass(match_args) make_dataclass(slots)",
  fileinput: "FileInput(encoding) FileInput(errors) input(encoding) input(errors)",
  glob: "glob(dir_fd) glob(root_dir) iglob(dir_fd) iglob(root_dir)",
  "importlib.metadata":
    "EntryPoints PackageMetadata SelectableGroups packages_distributions entry_points(group) entry_points(name)",
  inspect: "get_annotations signature(eval_str) signature(globals) signature(locals)",
  io: "text_encoding",
  itertools: "pairwise",
  locale: "localize",
  logging: "Formatter(defaults)",
  os: "EFD_CLOEXEC EFD_NONBLOCK EFD_SEMAPHORE eventfd eventfd_read eventfd_write splice",
  "os.path": "realpath(strict)",
  "pathlib.Path": "hardlink_to chmod(follow_symlinks) stat(follow_symlinks) write_text(newline)",
  platform: "freedesktop_os_release",
  pprint: "PrettyPrinter(underscore_numbers) pformat(underscore_numbers) pprint(underscore_numbers)",
  ssl: "VERIFY_ALLOW_PROXY_CERTS VERIFY_X509_PARTIAL_CHAIN get_server_certificate(timeout)",
  statistics: "LinearRegression correlation covariance linear_regression harmonic_mean(weights)",
  subprocess: "Popen(pipesize) run(pipesize)",
  sys: "orig_argv stdlib_module_names",
  sysconfig: "get_default_scheme get_preferred_scheme",
  tempfile: "TemporaryDirectory(ignore_cleanup_errors)",
  threading: "getprofile gettrace",
  traceback: "TracebackException(compact)",
  types: "EllipsisType NoneType NotImplementedType UnionType",
  typing: "Concatenate ParamSpec ParamSpecArgs ParamSpecKwargs TypeAlias TypeGuard is_typeddict",
  "unittest.case.TestCase": "assertNoLogs",
};

const HOMES = new Map<string, string[]>();
for (const [home, names] of Object.entries(ADDED)) {
  for (const name of names.split(" ")) HOMES.set(name, [...(HOMES.get(name) ?? []), home]);
}

export function checkNewerNames(ctx: Context, body: readonly ast.Statement[]): void {
  if (ctx.program.host.options.target.version >= 310 || ctx.owner.isInStub) return;
  for (const statement of body) visit(ctx, statement);
}

function visit(outer: Context, node: ast.Node): void {
  const scope = outer.unit.innerScopes.get(node);
  const ctx = scope ? { ...outer, scope } : outer;
  if (!isNodeReachable(ctx, node)) return;
  checkNode(ctx, node);
  const parts = partsThatMustWork(node);
  if (!parts) forEachChild(node, (child) => visit(ctx, child));
  for (const part of parts ?? []) visit(ctx, part);
}

/** Annotations may never run, and `try` is how code asks whether something is there. Undefined stands for all parts. */
function partsThatMustWork(node: ast.Node): readonly ast.Node[] | undefined {
  switch (node.kind) {
    case "FunctionDef":
    case "ClassDef":
      return node.decorators;
    case "AnnotatedAssign":
      return node.value ? [node.value] : [];
    case "Try":
      return [...(node.handlers.length > 0 ? node.handlers : node.body), ...node.finalBody];
    case "If":
      return node.branches.some(({ test }) => testsTypeChecking(test) || asksForAttribute(test)) ? [] : undefined;
    default:
      return undefined;
  }
}

function checkNode(ctx: Context, node: ast.Node): void {
  switch (node.kind) {
    case "ImportFrom":
      checkImport(ctx, node);
      break;
    case "Name":
    case "Attribute":
      if (isFromHome(ctx, node, HOMES.get(lastName(node) ?? ""))) {
        const [rule, at] =
          node.kind === "Name" ? (["undefined-name", node] as const) : (["unknown-attribute", node.name] as const);
        report(ctx, rule, at, needsNewer(`"${lastName(node)}"`));
      }
      break;
    case "Call":
      for (const { name } of node.args) {
        if (name && isFromHome(ctx, node.callee, HOMES.get(`${lastName(node.callee)}(${name.text})`)))
          report(ctx, "call-arguments", name, needsNewer(`The argument "${name.text}" of "${lastName(node.callee)}"`));
      }
  }
}

function asksForAttribute(test: ast.Expression): boolean {
  return test.kind === "Unary"
    ? asksForAttribute(test.operand)
    : test.kind === "Call" && lastName(test.callee) === "hasattr";
}

function needsNewer(subject: string): string {
  return `${subject} needs Python 3.10 or newer`;
}

function checkImport(ctx: Context, { level, path, names }: ast.ImportFrom): void {
  for (const { name } of names) {
    if (level > 0 || !HOMES.get(name.text)?.includes(dottedName(path))) continue;
    if (importedModule(ctx.program, ctx.owner, level, path)?.file.origin === "stdlib")
      report(ctx, "unknown-import-name", name, needsNewer(`"${dottedName(path)}.${name.text}"`));
  }
}

/** Whether a name or an attribute stands for what one of these modules or classes has. */
function isFromHome(ctx: Context, node: ast.Expression, homes: readonly string[] | undefined): boolean {
  if (!homes) return false;
  if (node.kind !== "Attribute") {
    const definition = definitionOf(ctx, node);
    const home = definition?.file.origin === "stdlib" ? definition.module.name.replace(/^_/, "") : "";
    // An imported name is reported where it is imported.
    return homes.includes(home) && (home === "builtins" || !HOMES.has(lastName(node) ?? ""));
  }
  const receiver = infer(silent(ctx), node.value);
  if (receiver.kind === "module")
    return receiver.module.file.origin === "stdlib" && homes.includes(receiver.module.name);
  const base = receiver.kind === "literal" ? receiver.base : receiver;
  const member = base.kind === "instance" ? findMember(ctx.program, base.cls, node.name.text) : undefined;
  return homes.includes(member?.owner.fullName ?? "");
}
