// esbuild gives a file to the first plugin that loads it, and has no hook that runs after that. So
// ours lets the later plugins go first, and works on what they give.

export interface Loaded {
  contents?: string | Uint8Array;
  loader?: string;
}

export interface Request {
  path: string;
  namespace?: string;
  loader?: string;
  with?: { type?: string };
}

type Hook = (request: Request) => Loaded | null | undefined | Promise<Loaded | null | undefined>;

export interface Loading {
  onLoad(options: { filter: RegExp; namespace?: string }, hook: Hook): void;
}

export interface Plugin {
  setup(build: Loading): unknown;
}

interface Turn {
  readonly later: readonly Plugin[];
  amend(request: Request, loaded: Loaded): Loaded;
  register(build: Loading): void;
}

/** By each build's options, since one plugin object may serve several builds at once. */
const turns = new WeakMap<object, Turn>();
const wrapped = new WeakSet<Plugin>();

export const optionsOf = (build: object): object => {
  const { config, initialOptions } = build as { config?: object; initialOptions: object };
  return config ?? initialOptions;
};

function wrapSetup(plugin: Plugin): void {
  const setup = plugin.setup.bind(plugin);
  wrapped.add(plugin);
  plugin.setup = (build) => {
    const turn = turns.get(optionsOf(build));
    if (!turn?.later.includes(plugin)) return setup(build);
    const onLoad: Loading["onLoad"] = (options, hook) =>
      build.onLoad(options, async (request) => {
        const loaded = await hook(request);
        return loaded?.contents === undefined ? loaded : turn.amend(request, loaded);
      });
    const finish = (): void => void (plugin === turn.later.at(-1) && turn.register(build));
    const result = setup({ ...build, onLoad });
    return result instanceof Promise ? result.then(finish) : finish();
  };
}

/** Calls `register` once the `later` plugins have set themselves up. False if they cannot be waited for. */
export function afterOthers(build: Loading, turn: Turn): boolean {
  const isOpen = (plugin: Plugin): boolean =>
    typeof plugin.setup === "function" &&
    Object.getOwnPropertyDescriptor(plugin, "setup")?.writable !== false &&
    !Object.isFrozen(plugin);
  const canWait = turn.later.every(isOpen);
  if (!canWait || turn.later.length === 0) turn.register(build);
  else {
    turns.set(optionsOf(build), turn);
    turn.later.filter((each) => !wrapped.has(each)).forEach(wrapSetup);
  }
  return canWait;
}
