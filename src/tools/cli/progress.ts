const QUIET_MS = 500;
const EVERY_MS = 100;

/** Runs `work`, which calls `advance` up to `total` times. If that takes long, a terminal shows how far it is. */
export async function withProgress<Result>(
  label: string,
  total: number,
  work: (advance: () => void) => Result | Promise<Result>,
): Promise<Result> {
  const { stderr } = process;
  let [done, shownAt, isShown] = [0, QUIET_MS - EVERY_MS, false];
  const advance = (): void => {
    done++;
    if (!stderr.isTTY || performance.now() - shownAt < EVERY_MS) return;
    [shownAt, isShown] = [performance.now(), true];
    stderr.write(`\r${label} ${done} of ${total}`);
  };
  try {
    return await work(advance);
  } finally {
    if (isShown) stderr.write(`\r${" ".repeat(`${label} ${total} of ${total}`.length)}\r`);
  }
}
