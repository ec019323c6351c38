/** Ends a message that names what is missing, as in `XPath 3.1 is ${NOT_IN_CORE}`. */
export const NOT_IN_CORE = "not in 'dom4ts/core': import from 'dom4ts' instead";

/**
 * A large module that loads on first use. Its user declares one of these in place of an import, which would put the
 * module in every bundle. The main entry says how to load each, from `lazy-loaders.cts`; `dom4ts/core` does not.
 */
export class LazyModule<Exports> {
  private load: (() => Exports) | undefined;
  private loaded: Exports | undefined;

  provide(load: () => Exports): void {
    this.load = load;
  }

  isProvided(): boolean {
    return this.load !== undefined;
  }

  /** The module, loaded now if need be; `undefined` in a program that imports only `dom4ts/core`. */
  get(): Exports | undefined {
    return (this.loaded ??= this.load?.());
  }
}
