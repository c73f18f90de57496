import { type Basis, NOTHING } from "./basis-graph.ts";
import { type CyclePolicy, SlotState } from "./cycles.ts";
import { type Database, Memo, type MemoKey, type Tracer } from "./database.ts";

/** A key holds its own memos, so they are collected with it. */
export interface QueryKey extends MemoKey {
  memos: MemoLink | undefined;
}

enum Holds {
  /** A memo, or a table of results. */
  Memo,
  /** The bare result, once it is known that it can never change. */
  Value,
  Traced,
}

interface MemoLink {
  readonly policy: object;
  entry: unknown;
  holds: Holds;
  next: MemoLink | undefined;
}

export interface QueryHost {
  readonly db: Database;
}

export interface QueryOptions<V> {
  readonly name: string;
  /** What the query gives to itself in the first round of a cycle. */
  readonly seed: V;
  /** The default compares plain objects, arrays, maps and sets by content, and everything else by identity. */
  equals?(a: V, b: V): boolean;
  widen?(previous: V, next: V, round: number): V;
}

export interface Query<H, K, V> {
  (host: H, key: K): V;
  /** Whether the value just read is final, rather than one round's value in a cycle. */
  isSettled(key: K): boolean;
}

export interface PairQuery<H, K, A, V> {
  (host: H, key: K, argument: A): V;
  isSettled(key: K, argument: A): boolean;
}

/** A result that can never change in this process, with what a tracer found it to rest on. */
class Traced {
  constructor(
    readonly value: unknown,
    /** What its own module rests on when it reads it. */
    private readonly own: Basis,
    /** The same for other modules. If it is `NOTHING`, it is worked out when the first reads it. */
    private sealed: Basis,
  ) {}

  read(tracer: Tracer, query: string, key: QueryKey, argument: unknown): unknown {
    const { ledger } = tracer;
    const isAtHome = key.module === ledger.home;
    if (!isAtHome && this.sealed === NOTHING) this.sealed = tracer.seal(query, key, argument, this.value, this.own);
    ledger.note(isAtHome ? this.own : this.sealed);
    return this.value;
  }
}

function traced({ db, name, value, basis, isInCycle, policy, key }: Memo<unknown>, argument: unknown): Traced {
  // A member of a cycle is not sealed: its value may change with the cycle's shape, though all that it read is equal.
  if (isInCycle || policy.equals === sameObject || key.module === undefined) return new Traced(value, basis, basis);
  const tracer = db.tracer as Tracer;
  if (!tracer.ledger.isVolatile(basis)) return new Traced(value, basis, NOTHING);
  const sealed = tracer.seal(name, key, argument, value, basis);
  return new Traced(value, sealed, sealed);
}

function unsealed(host: QueryHost, query: string, key: QueryKey, argument: unknown): Traced | undefined {
  const earlier = host.db.tracer?.unseal(host, query, key, argument);
  return earlier && new Traced(earlier.value, earlier.basis, earlier.basis);
}

type AnyQuery = (host: never, key: never, argument: never) => unknown;

/** A name that several queries share finds none. */
const queriesByName = new Map<string, AnyQuery | undefined>();

function register(name: string, query: AnyQuery): void {
  queriesByName.set(name, queriesByName.has(name) ? undefined : query);
}

/** Asks a query that an earlier process named. */
export function askByName(name: string, host: QueryHost, key: QueryKey, argument: unknown): void {
  queriesByName.get(name)?.(host as never, key as never, argument as never);
}

export function defineQuery<H extends QueryHost, K extends QueryKey, V>(
  options: QueryOptions<V>,
  compute: (host: H, key: K) => V,
): Query<H, K, V> {
  const { name } = options;
  const policy = policyOf(options);
  const create = (host: H, key: K): MemoLink => {
    const holder = holderOf(host, key);
    const known = holder === key ? undefined : find(holder, policy);
    if (known) return known;
    const earlier = unsealed(host, name, key, undefined);
    if (earlier) return attach(holder, policy, earlier, Holds.Traced);
    return attach(holder, policy, new Memo(host.db, name, key, true, policy, () => compute(host, key)));
  };
  const query = (host: H, key: K): V => {
    // This is `find`, spelt out where most of a run's calls are.
    let link = key.memos;
    while (link !== undefined && link.policy !== policy) link = link.next;
    link ??= create(host, key);
    if (link.holds === Holds.Value) return link.entry as V;
    if (link.holds === Holds.Memo) {
      const memo = link.entry as Memo<V>;
      const value = memo.db.read(memo);
      if (!memo.isConstant) return value;
      if (link.entry === memo) {
        link.holds = memo.basis === NOTHING ? Holds.Value : Holds.Traced;
        link.entry = memo.basis === NOTHING ? value : traced(memo, undefined);
      }
      if (memo.basis === NOTHING) return value;
    }
    return (link.entry as Traced).read(host.db.tracer as Tracer, name, key, undefined) as V;
  };
  query.isSettled = (key: K): boolean => {
    const link = find(key, policy);
    return link !== undefined && (link.holds !== Holds.Memo || (link.entry as Memo<V>).state === SlotState.Done);
  };
  register(name, query);
  return query;
}

/** Stands in a table for a constant result of `undefined`. */
const ABSENT = Symbol("absent");

/** A query with a second key, such as a name, that is compared by identity. */
export function definePairQuery<H extends QueryHost, K extends QueryKey, A, V>(
  options: QueryOptions<V>,
  compute: (host: H, key: K, argument: A) => V,
): PairQuery<H, K, A, V> {
  type Table = Map<A, Memo<V> | Traced | V | typeof ABSENT>;
  const { name } = options;
  const policy = policyOf(options);
  const tableOf = (host: H, key: K): Table => {
    const holder = holderOf(host, key);
    return (find(holder, policy) ?? attach(holder, policy, new Map())).entry as Table;
  };
  const create = (host: H, key: K, argument: A, table: Table): Memo<V> | Traced => {
    const entry =
      unsealed(host, name, key, argument) ??
      new Memo(host.db, name, key, false, policy, () => compute(host, key, argument));
    table.set(argument, entry);
    return entry;
  };
  const query = (host: H, key: K, argument: A): V => {
    const link = find(key, policy);
    const table = link ? (link.entry as Table) : tableOf(host, key);
    const entry = table.get(argument) ?? create(host, key, argument, table);
    if (entry === ABSENT) return undefined as V;
    if (entry instanceof Traced) return entry.read(host.db.tracer as Tracer, name, key, argument) as V;
    if (!(entry instanceof Memo)) return entry;
    const value = entry.db.read(entry);
    if (!entry.isConstant) return value;
    if (entry.basis === NOTHING) {
      table.set(argument, value ?? ABSENT);
      return value;
    }
    const result = traced(entry, argument);
    table.set(argument, result);
    return result.read(host.db.tracer as Tracer, name, key, argument) as V;
  };
  query.isSettled = (key: K, argument: A): boolean => {
    const entry = (find(key, policy)?.entry as Table | undefined)?.get(argument);
    return entry instanceof Memo ? entry.state === SlotState.Done : entry !== undefined;
  };
  register(name, query);
  return query;
}

const standIns = new WeakMap<Database, Map<QueryKey, QueryKey>>();

function holderOf({ db }: QueryHost, key: QueryKey): QueryKey {
  if (key.id >= 0) return key;
  const holders = standIns.get(db) ?? new Map<QueryKey, QueryKey>();
  const holder = holders.get(key) ?? { id: 0, memos: undefined };
  standIns.set(db, holders.set(key, holder));
  return holder;
}

function find(key: QueryKey, policy: object): MemoLink | undefined {
  let link = key.memos;
  while (link !== undefined && link.policy !== policy) link = link.next;
  return link;
}

/** At the end, since what is asked first of a key is asked most. */
function attach(key: QueryKey, policy: object, entry: unknown, holds: Holds = Holds.Memo): MemoLink {
  const link = { policy, entry, holds, next: undefined };
  let last = key.memos;
  while (last?.next) last = last.next;
  if (last) last.next = link;
  else key.memos = link;
  return link;
}

function policyOf<V>(options: QueryOptions<V>): CyclePolicy<V> {
  return { seed: options.seed, equals: options.equals ?? sameContent, widen: options.widen ?? ((_, next) => next) };
}

export function sameObject(a: unknown, b: unknown): boolean {
  return a === b;
}

export function sameContent(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (Array.isArray(a)) {
    return Array.isArray(b) && a.length === b.length && a.every((item, i) => sameContent(item, b[i]));
  }
  if (a instanceof Map) return b instanceof Map && sameContent([...a], [...b]);
  if (a instanceof Set) return b instanceof Set && sameContent([...a], [...b]);
  // A key is interned, and a node's place in the text is part of its meaning.
  if (Object.getPrototypeOf(a) !== Object.prototype || "memos" in a || "start" in a) return false;
  return sameContent(Object.entries(a), Object.entries(b));
}
