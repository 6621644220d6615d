/** Enough for an input's full and preview forms under two or three tasks. */
const KEPT_FOR_AN_OWNER = 8;

/** What was derived from an input, for as long as the caller keeps that input. */
export class Memo {
  private readonly byOwner = new WeakMap<object, Map<string, unknown>>();

  async get<Value>(owner: object, tag: string, build: () => Value | Promise<Value>): Promise<Value> {
    const values = this.byOwner.get(owner) ?? new Map<string, unknown>();
    this.byOwner.set(owner, values);
    if (!values.has(tag)) {
      const value = await build();
      if (values.size === KEPT_FOR_AN_OWNER) values.delete([...values.keys()][0]);
      values.set(tag, value);
    }
    return values.get(tag) as Value;
  }
}
