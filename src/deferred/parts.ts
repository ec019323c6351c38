// How the core reaches the parts in deferred.cts without importing them, which would put them in every bundle.
import type deferred from '../deferred.cjs';

type Loaders = typeof deferred;
type Parts = { [Name in keyof Loaders]: ReturnType<Loaders[Name]> };

let loaders: { [Name in keyof Parts]: () => Parts[Name] } | undefined;
const loaded: Partial<Parts> = {};

/** Ends a message that names what is missing, as in `XPath 3.1 is ${NOT_IN_CORE}`. */
export const NOT_IN_CORE = "not in 'dom4ts/core': import from 'dom4ts' instead";

export function provideParts(all: Loaders): void {
  loaders = all;
}

/** Whether the program has imported the main entry, and not only `dom4ts/core`. */
export function hasParts(): boolean {
  return loaders !== undefined;
}

/** The part, loaded now if need be; `undefined` in a program that imports only `dom4ts/core`. */
export function loadPart<Name extends keyof Parts>(name: Name): Parts[Name] | undefined {
  return (loaded[name] ??= loaders?.[name]());
}
