/** A control's two-way tie to the state. */
export interface Binding<Value> {
  watch(show: (value: Value) => void): void;
  set(value: Value): void;
}

interface Watcher {
  readonly check: () => void;
  /** The watchers made while this one last reacted. */
  children: Watcher[];
}

/** Arrays count as the same if their items are, so that a selector can return several values. */
function same(a: unknown, b: unknown): boolean {
  if (!Array.isArray(a) || !Array.isArray(b)) return Object.is(a, b);
  return a.length === b.length && a.every((item, index) => same(item, b[index]));
}

/** One immutable state. Components watch the part that they show. */
export class Store<State extends object> {
  private readonly root: Watcher = { check: () => undefined, children: [] };
  private parent = this.root;
  private notifying = false;
  private changed = false;

  constructor(private current: State) {}

  get state(): State {
    return this.current;
  }

  update(change: Partial<State>): void {
    this.current = { ...this.current, ...change };
    this.changed = true;
    if (this.notifying) return;
    this.notifying = true;
    try {
      while (this.changed) {
        this.changed = false;
        this.notify(this.root);
      }
    } finally {
      this.notifying = false;
    }
  }

  /** Reacts now and on each change. Watchers that a reaction makes last until it runs again. */
  watch<const Value>(select: (state: State) => Value, react: (value: Value) => void): void {
    let seen = select(this.current);
    const run = (): void => {
      const outer = this.parent;
      watcher.children = [];
      this.parent = watcher;
      try {
        react(seen);
      } finally {
        this.parent = outer;
      }
    };
    const check = (): void => {
      const value = select(this.current);
      if (same(value, seen)) return;
      seen = value;
      run();
    };
    const watcher: Watcher = { check, children: [] };
    this.parent.children.push(watcher);
    run();
  }

  bind<Value>(select: (state: State) => Value, set: (value: Value) => void): Binding<Value> {
    return { watch: (show) => this.watch(select, show), set };
  }

  private notify(watcher: Watcher): void {
    watcher.check();
    for (const child of watcher.children) this.notify(child);
  }
}

/** A selector that computes again only when its inputs change. */
export function derive<State, const Inputs extends readonly unknown[], Value>(
  inputsOf: (state: State) => Inputs,
  compute: (...inputs: Inputs) => Value,
): (state: State) => Value {
  let last: { state: State; inputs: Inputs; value: Value } | undefined;
  return (state) => {
    if (last?.state === state) return last.value;
    const inputs = inputsOf(state);
    last = { state, inputs, value: last && same(inputs, last.inputs) ? last.value : compute(...inputs) };
    return last.value;
  };
}
