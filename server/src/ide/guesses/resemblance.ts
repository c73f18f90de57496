/** Which classes a value of unknown type resembles: by the attributes used on it and on its namesakes, and by its name. */
import { classDetailsOf, isObject, knownClass } from "../../evaluator/surface/classes.ts";
import type { Context, Program } from "../../evaluator/surface/context.ts";
import { ownMemberNames } from "../../evaluator/surface/members.ts";
import { nodeOf, ownSymbol } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import type { FileScope } from "../context/site.ts";
import { definitionsOf } from "../names/entity.ts";
import { textOf } from "../text-edit.ts";
import { type ClassSketch, receiverBefore, stemOf } from "../usage/scan.ts";
import { type Counts, mostCounted } from "../usage/tally.ts";
import { plainName, type UsageIndex } from "../usage/usage-index.ts";

export interface Resemblance {
  readonly cls: Definition;
  /** Whether it has all that is used on the value itself, and there is enough to go by. */
  readonly isConvincing: boolean;
}

/** The classes that any program handles, the commonest first. */
const EVERYDAY_CLASSES = [
  ..."str dict list set bytes re.Match re.Pattern io.TextIOWrapper pathlib.Path tuple int float type".split(" "),
  ..."datetime.datetime collections.deque logging.Logger random.Random BaseException".split(" "),
];
const MAX_CANDIDATES = 60;
const MAX_NAMESAKE_ATTRIBUTES = 12;
const MAX_SCANNED_LENGTH = 20_000;
const MAX_SPELLING_LENGTH = 200;

/** In points, of which an attribute that only one class has is worth about five. */
const POINTS = { sameName: 5, sameLastWord: 3, sameFile: 1, everyday: 3, lacking: -4, convincing: 6 };

interface Candidate {
  readonly name: string;
  readonly points: number;
  has(member: string): boolean;
  resolve(): Definition | undefined;
}

interface Scored {
  readonly candidate: Candidate;
  readonly points: number;
  readonly isConvincing: boolean;
}

const everydayMembers = new WeakMap<Program, ReadonlyMap<Definition, ReadonlySet<string>>>();

export function everydayClasses(program: Program): ReadonlyMap<Definition, ReadonlySet<string>> {
  const membersOf = (cls: Definition): string[] =>
    classDetailsOf(program, cls).mro.flatMap((base) => (isObject(base) ? [] : [...ownMemberNames(program, base.cls)]));
  const known =
    everydayMembers.get(program) ??
    new Map(EVERYDAY_CLASSES.map((name) => knownClass(program, name)).map((cls) => [cls, new Set(membersOf(cls))]));
  everydayMembers.set(program, known);
  return known;
}

/** The code in which the same spelling is likely to be the same value: a variable's function, an attribute's class. */
function bodyAround({ owner }: Context, node: ast.Expression): Definition {
  return node.kind === "Attribute" && owner.parent?.kind === "class" ? owner.parent : owner;
}

/** A regular expression that finds an expression where it is written in the same way. A very long one is found nowhere. */
export function spellingPattern(text: string, node: ast.Span): string {
  if (node.end - node.start > MAX_SPELLING_LENGTH) return "(?!)";
  return String.raw`(?<![\w.])${textOf(text, node).replace(/[^\w\s]/g, "\\$&")}`;
}

/** The attributes that the code around an expression uses on the same expression. */
export function attributesUsedOn(
  scope: FileScope,
  ctx: Context,
  node: ast.Expression,
  body = bodyAround(ctx, node),
): Set<string> {
  const { start, end } = nodeOf(ctx.program, body);
  const reach = {
    start: Math.max(start, node.start - MAX_SCANNED_LENGTH),
    end: Math.min(end, node.end + MAX_SCANNED_LENGTH),
  };
  const uses = textOf(scope.text, reach).matchAll(
    new RegExp(String.raw`${spellingPattern(scope.text, node)}\.([^\W\d]\w*)`, "g"),
  );
  return new Set([...uses].flatMap(({ 1: name = "", index }) => (reach.start + index === node.start ? [] : name)));
}

function shares(counts: Counts, total: number): [string, number][] {
  const names = mostCounted(counts, MAX_NAMESAKE_ATTRIBUTES);
  const sum = names.reduce((all, name) => all + (counts.get(name) ?? 0), 1);
  return names.map((name) => [name, (total * (counts.get(name) ?? 0)) / sum]);
}

export class Resemblances {
  private readonly rankings = new Map<ast.Expression, Scored[]>();

  constructor(
    private readonly home: FileScope,
    private readonly usage: UsageIndex,
  ) {}

  /** Best first. With `member`, only the classes that have it. */
  *of(ctx: Context, node: ast.Expression, member?: string): Generator<Resemblance, void> {
    const ranking = (member === undefined && this.rankings.get(node)) || this.ranked(ctx, node, member);
    if (member === undefined) this.rankings.set(node, ranking);
    for (const { candidate, isConvincing } of ranking) {
      const cls = candidate.resolve();
      if (cls) yield { cls, isConvincing };
    }
  }

  private ranked(ctx: Context, node: ast.Expression, member: string | undefined): Scored[] {
    const { usage } = this;
    const scope = this.home.scopeOf(ctx.owner.module);
    const receiver = receiverBefore(scope.text, node.end);
    const own = attributesUsedOn(scope, ctx, node);
    const evidence = new Map([...own].map((name) => [name, 1]));
    for (const [name, weight] of [
      ...shares(usage.here.uses.on(receiver), 0.7),
      ...shares(usage.elsewhere.on(receiver), 0.7),
      ...shares(usage.elsewhere.onNamesLike(receiver), 0.4),
    ])
      evidence.set(name, (evidence.get(name) ?? 0) + weight);

    const everyday = this.everyday();
    const pointsForName = nameJudge(receiver);
    const weighed = [...evidence].map(([name, weight]) => {
      const owners = usage.classesWith(name).size + everyday.filter(({ has }) => has(name)).length;
      // An attribute that no class is known to have tells none of them apart.
      return { name, weight: owners === 0 ? 0 : weight, worth: Math.max(1, 5 - Math.log(owners || 1)), owners };
    });
    const sketches = member
      ? usage.classesWith(member)
      : this.suspects(
          receiver,
          weighed.sort((a, b) => b.weight * b.worth - a.weight * a.worth),
        );
    const candidates = [...everyday, ...[...sketches].map((sketch) => this.candidate(scope, sketch))];
    const scored = candidates.flatMap((candidate): Scored[] => {
      if (member !== undefined && !candidate.has(member)) return [];
      let earned = pointsForName(candidate.name);
      for (const { name, weight, worth } of weighed) earned += weight * (candidate.has(name) ? worth : POINTS.lacking);
      if (member === undefined && earned <= 0) return [];
      const points = earned + candidate.points;
      return [{ candidate, points, isConvincing: points >= POINTS.convincing && [...own].every(candidate.has) }];
    });
    return scored.sort((a, b) => b.points - a.points);
  }

  private suspects(receiver: string, evidence: readonly { name: string }[]): Set<ClassSketch> {
    const { usage } = this;
    const found = new Set([...usage.classesNamed(receiver), ...usage.classesNamed(stemOf(receiver))]);
    for (const { name } of evidence) {
      const owners = usage.classesWith(name);
      if (found.size + owners.size <= MAX_CANDIDATES) for (const sketch of owners) found.add(sketch);
    }
    return found;
  }

  private everyday(): Candidate[] {
    return [...everydayClasses(this.home.program)].map(([cls, members], index) => ({
      name: cls.name,
      points: POINTS.everyday / (1 + index / 4),
      has: (member) => members.has(member),
      resolve: () => cls,
    }));
  }

  private candidate({ program, module }: FileScope, sketch: ClassSketch): Candidate {
    const { members, foreignBases, size } = this.usage.inheritanceOf(sketch);
    const inherited =
      foreignBases.size === 0 ? [] : [...everydayClasses(program)].filter(([cls]) => foreignBases.has(cls.name));
    const importers = [...this.usage.sourcesOf(sketch.name).values()].reduce((sum, count) => sum + count, 0);
    return {
      name: sketch.name,
      points: (sketch.path === module.file.path ? POINTS.sameFile : 0) + Math.log1p(importers) / 3 - size / 20,
      has: (member) => members.has(member) || inherited.some(([, names]) => names.has(member)),
      resolve() {
        const symbol = ownSymbol(program, program.moduleOf(program.host.resolver.moduleAt(sketch.path)), sketch.name);
        return symbol && definitionsOf(program, symbol, "class").at(-1);
      },
    };
  }
}

function nameJudge(receiver: string): (className: string) => number {
  const [whole, stem] = [plainName(receiver), stemOf(receiver)];
  return (className) => {
    const name = plainName(className);
    if (name === whole) return POINTS.sameName;
    return stem.length > 2 && name.endsWith(stem) ? POINTS.sameLastWord : 0;
  };
}
