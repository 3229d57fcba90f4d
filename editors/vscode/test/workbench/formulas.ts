// The formulas that several topics share.

export const SATISFIABLE = "p cnf 2 1\n1 2 0\n";

export const CONFLICT = "c 1 pump\nc 2 valve\np cnf 3 4\n1 0\n-1 2 0\n-2 3 0\n-3 0";

/** Four wards in a ring take two shifts, and neighbours differ. Its clauses do not slide. */
export const RING =
  "c 1 north\nc 5 east\nc 9 south\nc 13 west\np cnf 13 8\nc Neighbours differ.\n" +
  "1 5 0\n-1 -5 0\n5 9 0\n-5 -9 0\n9 13 0\n-9 -13 0\nc Wishes.\n1 0\n-13 0\n";

/** Makes a generator's output. Its rules on lines 6 and 9 conflict if Bob is away. */
export function roster(generator: string, isBobAway: boolean): string {
  return (
    "c 1 ann_early\nc 5 ann_late\nc 9 bob_late\nc expect unsat assuming ann_early, ann_late\np cnf 9 4\n" +
    `c rest rule (${generator}:6)\n-1 -5 0\n` +
    `c cover (${generator}:9)\n5 9 0\n1 0\n${isBobAway ? "-9" : "9"} 0\n`
  );
}

export const GENERATOR = Array.from({ length: 12 }, (_, line) => `print("step ${String(line + 1)}")\n`).join(
  "",
);
