/** pytest gives a test or a fixture one argument for each of its parameters, from the fixture of that name. */

import { classDetailsOf } from "../../evaluator/classes/details.ts";
import { derivesFrom } from "../../evaluator/classes/hierarchy.ts";
import { defaultInstance } from "../../evaluator/classes/type-parameters.ts";
import { type Context, contextFor, headerContext } from "../../evaluator/context.ts";
import {
  childrenOf,
  classNodeOf,
  classOfMethod,
  functionNodeOf,
  keywordArgument,
  positionalArguments,
  unitOf,
} from "../../evaluator/definitions.ts";
import { awaitedType, generatorTypesOf } from "../../evaluator/expressions/generators.ts";
import { functionFactsOf, isGenerator } from "../../evaluator/functions/facts.ts";
import { returnTypeOf } from "../../evaluator/functions/returns.ts";
import { signatureOf } from "../../evaluator/functions/signature.ts";
import { memberNamesOf, moduleMember } from "../../evaluator/names/imports.ts";
import { definitionOf, meaningOf } from "../../evaluator/names/meaning.ts";
import type { Program } from "../../evaluator/program.ts";
import { definePairQuery, defineQuery, type QueryKey } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { guessed, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { eraseVariables } from "../../types/substitution.ts";
import type { Type } from "../../types/type.ts";
import { entryPoints, itemsOf, moduleNamed, PROJECT, textOf, valueAssignedTo } from "../common/definitions.ts";

type Fixtures = ReadonlyMap<string, Definition>;

const NO_FIXTURES: Fixtures = new Map();

export const TEST_MODULE = /(?:^|\.)test_[^.]*$|_test$/;

/** The modules of `_pytest` that define fixtures, with how their names start. It spares loading the others. */
const BUILT_IN_PLUGINS: Readonly<Record<string, readonly string[]>> = {
  cacheprovider: ["cache"],
  capture: ["capfd", "capsys", "capteesys"],
  doctest: ["doctest_"],
  fixtures: ["pytestconfig"],
  junitxml: ["record_"],
  legacypath: ["tmpdir", "testdir"],
  logging: ["caplog"],
  monkeypatch: ["monkeypatch"],
  pytester: ["pytester"],
  recwarn: ["recwarn"],
  subtests: ["subtests"],
  tmpdir: ["tmp_path"],
};

/** The annotations of `request`, `pytestconfig`, `tmpdir` and `caplog` reject their everyday uses. */
const LOOSELY_TYPED = /^_pytest\.(?:fixtures|legacypath|logging)$/;

function lastNameOf(decorator: ast.Expression): string {
  return lastName(decorator.kind === "Call" ? decorator.callee : decorator) ?? "";
}

/** The name under which a function is a fixture, if it is one. */
const fixtureNameOf = defineQuery<Program, Definition, string | undefined>(
  { name: "fixture-name", seed: undefined },
  (program, fn) => {
    const decorator = functionNodeOf(program, fn).decorators.find((node) => lastNameOf(node).endsWith("fixture"));
    return decorator && nameGivenBy(headerContext(program, fn), decorator, fn.name);
  },
);

/** The name of the fixture that a decorator makes, if it is pytest's. */
function nameGivenBy(ctx: Context, decorator: ast.Expression, ownName: string): string | undefined {
  const maker = definitionOf(ctx, decorator.kind === "Call" ? decorator.callee : decorator);
  if (!maker || !/^_?pytest/.test(maker.module.name)) return undefined;
  const name = decorator.kind === "Call" ? keywordArgument(decorator.args, "name") : undefined;
  return name ? textOf(name) : ownName;
}

/** The fixture that a module's symbol stands for: a function, or `mocker = pytest.fixture()(_mocker)`. */
function fixtureBehind(program: Program, symbol: Definition | undefined): [string, Definition] | undefined {
  const meaning = symbol && meaningOf(program, symbol);
  if (!meaning || meaning.isInStub) return undefined;
  if (meaning.kind === "function") {
    const name = fixtureNameOf(program, meaning);
    return name === undefined ? undefined : [name, meaning];
  }
  const value = meaning.kind === "variable" ? valueAssignedTo(program, meaning.module, meaning.name) : undefined;
  const wrapped = value?.kind === "Call" && lastNameOf(value.callee).endsWith("fixture") && value.args[0]?.value;
  if (!wrapped) return undefined;
  const ctx = contextFor(program, meaning.module);
  const [name, fn] = [nameGivenBy(ctx, value.callee, meaning.name), definitionOf(ctx, wrapped)];
  return name !== undefined && fn?.kind === "function" ? [name, fn] : undefined;
}

/** The fixtures that a class defines, or that a module defines or imports. */
const fixturesIn = defineQuery<Program, Definition, Fixtures>(
  { name: "fixtures", seed: NO_FIXTURES },
  (program, owner) => {
    const isOpen = owner.kind === "module" && !owner.name.startsWith("_pytest.");
    const fixtures = new Map(isOpen ? boundFixtures(program, owner) : []);
    for (const fn of childrenOf(program, owner, "function")) {
      const name = fn.isInStub ? undefined : fixtureNameOf(program, fn);
      if (name !== undefined) fixtures.set(name, fn);
    }
    return fixtures;
  },
);

/** Those that a module imports or assigns. */
function boundFixtures(program: Program, module: Definition): [string, Definition][] {
  const { symbols } = unitOf(program, module).scope;
  return [...memberNamesOf(program, module)].flatMap((name) => {
    const isBound = symbols.get(name)?.some(({ source }) => source.kind === "import-from" || source.kind === "value");
    const fixture = isBound === false ? undefined : fixtureBehind(program, moduleMember(program, module, name));
    return fixture ? [fixture] : [];
  });
}

function absoluteModule(program: Program, { file }: Definition, name: string): Definition | undefined {
  const found = program.resolverFor(file).resolve(file, 0, name);
  return found && program.moduleOf(found);
}

/** A module, each `conftest.py` above it, and then their `pytest_plugins`: where pytest looks, in order. */
const providersOf = defineQuery<Program, Definition, readonly Definition[]>(
  { name: "fixture-providers", seed: [] },
  (program, module) => {
    const conftests = program.resolverFor(module.file).modulesAbove(module.file, "conftest");
    return withTheirPlugins(program, [module, ...conftests.map((file) => program.moduleOf(file))]);
  },
);

function withTheirPlugins(program: Program, modules: readonly Definition[]): Definition[] {
  const providers = new Set(modules);
  for (const provider of providers) {
    for (const item of itemsOf(valueAssignedTo(program, provider, "pytest_plugins"))) {
      const plugin = item.kind === "String" && absoluteModule(program, provider, item.value);
      if (plugin) providers.add(plugin);
    }
  }
  return [...providers];
}

const installedPlugins = defineQuery<Program, QueryKey, readonly Definition[]>(
  { name: "installed-pytest-plugins", seed: [] },
  (program) => {
    const modules = entryPoints(program, "pytest11").flatMap((name) => moduleNamed(program, name) ?? []);
    // A stub leaves out the decorators.
    const sources = modules.map(({ file }) => program.resolverFor(file).sourceOf(file) ?? file);
    return withTheirPlugins(
      program,
      sources.map((file) => program.moduleOf(file)),
    );
  },
);

function classesOf(program: Program, fn: Definition): Definition[] {
  const classes: Definition[] = [];
  for (let owner = fn.parent; owner?.kind === "class"; owner = owner.parent)
    classes.push(
      ...classDetailsOf(program, owner).mro.flatMap(({ cls }) => (cls.kind === "class" && !cls.isInStub ? cls : [])),
    );
  return classes;
}

/** The classes and modules whose fixtures `fn` can request, nearest first. `name` narrows the built-in ones. */
function* scopesOf(program: Program, fn: Definition, name?: string): Generator<Definition> {
  yield* classesOf(program, fn);
  yield* providersOf(program, fn.module);
  for (const [plugin, starts] of Object.entries(BUILT_IN_PLUGINS)) {
    const isWanted = name === undefined || starts.some((start) => name.startsWith(start));
    const module = isWanted && absoluteModule(program, fn.module, `_pytest.${plugin}`);
    if (module) yield* plugin === "legacypath" ? childrenOf(program, module, "class") : [module];
  }
  // Last, so that a test which needs none of them does not load them.
  yield* installedPlugins(program, PROJECT);
}

/** Whether pytest calls this function, as a test or as a fixture. */
export function requestsFixtures(program: Program, fn: Definition): boolean {
  if (fn.kind !== "function" || fn.isInStub) return false;
  if (functionNodeOf(program, fn).decorators.length > 0 && fixtureNameOf(program, fn) !== undefined) return true;
  if (!fn.name.startsWith("test") || !TEST_MODULE.test(fn.module.name) || fn.parent?.kind === "function") return false;
  const cls = classOfMethod(fn);
  return !cls || !derivesFrom(program, cls, "unittest.case.TestCase");
}

/** The arguments that reach a function in other ways than from fixtures. */
interface OtherArguments {
  /** Those that `parametrize` gives. */
  readonly names: readonly string[];
  /** Something that we cannot read, such as `mock.patch` or `hypothesis.given`, may give more. */
  readonly isOpen: boolean;
}

const otherArgumentsOf = defineQuery<Program, Definition, OtherArguments>(
  { name: "other-arguments", seed: { names: [], isOpen: true } },
  (program, fn) => {
    const owners = [...classesOf(program, fn), fn.module];
    const marks = [
      ...functionNodeOf(program, fn).decorators,
      ...owners.flatMap((owner) => [
        ...(classNodeOf(program, owner)?.decorators ?? []),
        ...itemsOf(valueAssignedTo(program, owner, "pytestmark")),
      ]),
    ];
    const lists = marks.map(namesGivenBy);
    const hasHook = providersOf(program, fn.module).some((module) =>
      unitOf(program, module).scope.symbols.has("pytest_generate_tests"),
    );
    return { names: lists.flatMap((names) => names ?? []), isOpen: hasHook || lists.includes(undefined) };
  },
);

/** `undefined` if we cannot tell. */
function namesGivenBy(decorator: ast.Expression): readonly string[] | undefined {
  const name = lastNameOf(decorator);
  if (decorator.kind !== "Call" || name !== "parametrize") {
    const named = decorator.kind === "Call" ? decorator.callee : decorator;
    const isMark = named.kind === "Attribute" && lastNameOf(named.value) === "mark";
    return isMark || /fixture$|^(?:static|class)method$/.test(name) ? [] : undefined;
  }
  const names = namesIn(positionalArguments(decorator.args)[0] ?? keywordArgument(decorator.args, "argnames"));
  // An indirect value goes to the fixture, whose result the test still gets.
  const indirect = keywordArgument(decorator.args, "indirect");
  if (indirect?.kind === "Constant" && indirect.value === "True") return [];
  const forFixtures = namesIn(indirect) ?? [];
  return names?.filter((each) => !forFixtures.includes(each));
}

function namesIn(node: ast.Expression | undefined): string[] | undefined {
  const items = node && itemsOf(node);
  return items?.every((item) => item.kind === "String")
    ? items.flatMap(({ value }) => value.split(",").map((name) => name.trim()))
    : undefined;
}

const requestedFixture = definePairQuery<Program, Definition, string, Definition | undefined>(
  { name: "requested-fixture", seed: undefined },
  (program, fn, name) => {
    if (otherArgumentsOf(program, fn).names.includes(name)) return undefined;
    if (name === "request") {
      const module = absoluteModule(program, fn.module, "_pytest.fixtures");
      const symbol =
        module &&
        moduleMember(program, module, fixtureNameOf(program, fn) === undefined ? "FixtureRequest" : "SubRequest");
      return symbol && meaningOf(program, symbol);
    }
    // A fixture that asks for its own name gets the one that it overrides.
    let isBefore = fixtureNameOf(program, fn) === name;
    for (const scope of scopesOf(program, fn, name)) {
      const fixture = fixturesIn(program, scope).get(name);
      if (fixture && !isBefore) return fixture;
      isBefore &&= fixture !== fn;
    }
    return undefined;
  },
);

/** The function that gives a parameter its value; for `request`, its class. */
export function fixtureOfParameter(program: Program, fn: Definition, index: number): Definition | undefined {
  if (!requestsFixtures(program, fn)) return undefined;
  const written = functionNodeOf(program, fn).parameters[index];
  const isReceiver = index === 0 && classOfMethod(fn) && functionFactsOf(program, fn).binding !== "static";
  const isRequest =
    (written?.category === "standard" || written?.category === "keyword-only") && !written.defaultValue && !isReceiver;
  return isRequest ? requestedFixture(program, fn, written.name.text) : undefined;
}

/** A name that is parametrized may stand for a fixture that the test needs only through another. */
export function isRequestedBySomeFixture(program: Program, fn: Definition, name: string): boolean {
  const fixtures = [...scopesOf(program, fn, name)].flatMap((scope) => [...fixturesIn(program, scope)]);
  return fixtures.some(
    ([own, fixture]) =>
      own === name || functionNodeOf(program, fixture).parameters.some((each) => each.name.text === name),
  );
}

/** What a test or fixture can name as a parameter. */
export function availableFixtures(program: Program, fn: Definition): Fixtures {
  if (!requestsFixtures(program, fn)) return NO_FIXTURES;
  const names = new Set([...scopesOf(program, fn)].flatMap((scope) => [...fixturesIn(program, scope).keys()])).add(
    "request",
  );
  const fixtures = new Map<string, Definition>();
  for (const name of names) {
    const fixture = requestedFixture(program, fn, name);
    if (fixture) fixtures.set(name, fixture);
  }
  return fixtures;
}

/** What a fixture returns or yields. Only an annotation is a promise, so an inferred type is a guess. */
export function valueOfFixture(program: Program, fixture: Definition): Type {
  if (fixture.kind !== "function") return fixture.kind === "class" ? defaultInstance(program, fixture) : UNKNOWN;
  const signature = signatureOf(program, fixture);
  const { isAsync } = functionNodeOf(program, fixture);
  const result = returnTypeOf(program, signature);
  let given: Type | undefined = result;
  if (isGenerator(program, fixture)) given = generatorTypesOf(program, result, isAsync)?.yields;
  else if (isAsync) given = awaitedType(program, result);
  const value = eraseVariables(given && given.kind !== "never" ? given : UNKNOWN);
  return signature.returns.kind === "inferred-return" ? guessed(value) : value;
}

/** The type of an unannotated parameter that a fixture gives. */
export function fixtureParameterType(program: Program, fn: Definition, index: number): Type | undefined {
  const fixture = fixtureOfParameter(program, fn, index);
  if (!fixture) return undefined;
  const value = valueOfFixture(program, fixture);
  // A method of a mixin gets the fixtures of whichever class inherits it.
  const isCertain = !otherArgumentsOf(program, fn).isOpen && (classOfMethod(fn)?.name.startsWith("Test") ?? true);
  return isCertain && !LOOSELY_TYPED.test(fixture.module.name) ? value : guessed(value);
}
