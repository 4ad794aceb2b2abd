/** Finds repeated names. Those in a large table mostly count upwards, and then no set of them is needed. */
export class UniqueNames {
  private readonly earlier: readonly { readonly name: string }[];
  private set: Set<string> | undefined;

  /** The caller adds to `earlier` after each call of `isNew`. */
  constructor(earlier: UniqueNames['earlier']) {
    this.earlier = earlier;
  }

  isNew(name: string): boolean {
    if (!this.set) {
      const last = this.earlier.at(-1)?.name ?? '';
      if (name.length > last.length || (name.length === last.length && name > last)) return true;
      this.set = new Set(this.earlier.map((each) => each.name));
    }
    return this.set.size < this.set.add(name).size;
  }
}
