const RECENT_LIMIT = 512;

type Reference<T> = { deref(): T | undefined };
type Entry = { entries: Map<string, Reference<object>>; key: string };

// Cloudflare's older runtimes have no weak references. Entries then stay for as long as the program runs.
const sweeper =
  typeof FinalizationRegistry === 'undefined'
    ? null
    : new FinalizationRegistry<Entry>(({ entries, key }) => {
        if (entries.get(key)?.deref() === undefined) entries.delete(key);
      });

/** One object for each key, for as long as anyone holds it. */
export class InternTable<T extends object> {
  private readonly entries = new Map<string, Reference<T>>();
  // Following a WeakRef is slow, so a bounded number of hot entries are also held directly.
  private readonly recent = new Map<string, T>();

  get(key: string): T | undefined {
    const hot = this.recent.get(key);
    if (hot !== undefined) return hot;
    const value = this.entries.get(key)?.deref();
    if (value !== undefined) this.keepRecent(standalone(key), value);
    return value;
  }

  add(key: string, value: T): T {
    const ownKey = standalone(key);
    this.entries.set(ownKey, sweeper === null ? { deref: () => value } : new WeakRef(value));
    sweeper?.register(value, { entries: this.entries, key: ownKey });
    this.keepRecent(ownKey, value);
    return value;
  }

  values(): T[] {
    return [...this.entries.values()].flatMap((reference) => reference.deref() ?? []);
  }

  private keepRecent(key: string, value: T): void {
    if (this.recent.size >= RECENT_LIMIT) this.recent.clear();
    this.recent.set(key, value);
  }
}

/**
 * An equal string that is no view of a larger one, so that a name does not keep its whole document's text alive.
 * Property keys are also unique in the engine, which makes comparing two of them a pointer test.
 */
export function standalone(text: string): string {
  const holder = Object.create(null) as Record<string, true>;
  holder[text] = true;
  return Object.keys(holder)[0];
}
