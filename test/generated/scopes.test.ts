// The variable that a name means, and what assigns to it, are compared with eslint-scope's.
import { analyze } from "eslint-scope";
import { parse } from "espree";
import fc from "fast-check";
import { expect, test } from "vitest";
import { moduleOf } from "../../src/tools/analysis/syntax/module.ts";
import { SEED } from "./draw.ts";

/** N is a name, P a pattern, E an expression and S a statement. */
const FORMS = {
  N: ["a", "b", "c"],
  P: ["N", "N", "{ k: N }", "[N, ...N]", "{ k: N = E }", "{ [E]: N }"],
  E: [
    ...["N", "N", "N++", "(N = E)", "([N] = E)", "(function N(P) { S })", "((P, N = E) => E)"],
    ...["((P) => { S S })", "({ [E](P) { S } })", "(class N { [E] = E; static { S } m(P) { S } })"],
  ],
  S: [
    ...[
      "E;",
      "var P = E;",
      "let P = E;",
      "{ S S }",
      "function N(P = E) { S S }",
      "class N extends E {}",
    ],
    ...[
      "for (P of E) { S }",
      "for (N in E) { S }",
      "for (const P of E) { S }",
      "for (var N = E; E; ) { S }",
    ],
    ...["try { S } catch (P) { S }", "switch (E) { case E: S S }"],
  ],
};

function programsFrom(seed, count) {
  const dice = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 10_007 });
  let thrown = 0;
  const filled = (text, depth) =>
    text.replace(/\b[NPES]\b/g, (kind) => {
      const forms = depth > 3 && kind !== "N" ? FORMS[kind].slice(0, 1) : FORMS[kind];
      return filled(forms[dice[thrown++ % dice.length] % forms.length], depth + 1);
    });
  const programs = [];
  while (programs.length < count) {
    const code = filled("S S S", 0);
    try {
      programs.push([
        code,
        parse(code, { ecmaVersion: "latest", sourceType: "module", range: true }),
      ]);
    } catch {
      // It declares a name twice.
    }
  }
  return programs;
}

test("each name has the declarations and the assignments that eslint-scope gives it", () => {
  for (const [code, tree] of programsFrom(SEED, Number(process.env.RUNS ?? 150))) {
    const module = moduleOf("m.mjs", code);
    const { scopes } = analyze(tree, {
      ecmaVersion: 2025,
      sourceType: "module",
      fallback: "iteration",
    });
    const starts = (names) => [...new Set(names.map(({ start }) => start))].sort();
    const variables = scopes.flatMap((scope) => scope.variables);
    for (const { identifier, resolved } of scopes.flatMap((scope) => scope.references)) {
      // A class has a second variable inside itself, and a function one for a parameter that its body declares again.
      const same = variables.filter(
        (each) => resolved && each.identifiers[0] === resolved.identifiers[0],
      );
      const writes = same.flatMap((each) => each.references).filter((each) => each.isWrite());
      const right = [...(resolved?.identifiers ?? []), ...writes.map((each) => each.identifier)];
      const node = module
        .namesLike(identifier.name)
        .find(({ start }) => start === identifier.start);
      expect(
        starts(module.bindingsOf(identifier.name, node)),
        `at ${identifier.start} of ${code}`,
      ).toEqual(starts(right));
    }
  }
});
