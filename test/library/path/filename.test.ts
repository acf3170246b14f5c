import fc from "fast-check";
import { expect, test } from "vitest";
import { isValidFilename, sanitizeFilename } from "../../../src/library/path/index.ts";

test.for(["a", ".bashrc", "a b.txt", "CONSOLE", "com10", "项目", "x".repeat(255)])(
  "%s is valid, and sanitizing keeps it",
  (name) => {
    expect({ isValid: isValidFilename(name), sanitized: sanitizeFilename(name) }).toEqual({
      isValid: true,
      sanitized: name,
    });
  },
);

test.for([
  "",
  ".",
  "..",
  "CON",
  "nul.tar.gz",
  "COM¹",
  "aux .txt",
  "a<b",
  "a/b",
  "a\\b",
  "a.",
  "a ",
  "a\n",
  "\ud800",
  "x".repeat(256),
  "é".repeat(128),
])("%j is not valid", (name) => {
  expect(isValidFilename(name)).toBe(false);
});

test.for([
  ["My File<1>.txt", { replace: " " }, "My_File_1_.txt"],
  ["a:b", { replacement: "" }, "ab"],
  ["CON.txt", {}, "_CON.txt"],
  ["..", {}, "_"],
  ["name. . ", {}, "name"],
  ["a long name.json", { maxLength: 8 }, "a l.json"],
  ["😀😀.js", { maxLength: 9 }, "😀.js"],
  ["a.long-suffix", { maxLength: 4 }, "a.lo"],
  ["Café 项.PDF", { ascii: true, lowercase: true }, "cafe _.pdf"],
  [`${"x".repeat(300)}.txt`, {}, `${"x".repeat(251)}.txt`],
])("%s with %j", ([name, options, expected]) => {
  expect(sanitizeFilename(name, options)).toBe(expected);
});

test.for([
  { replacement: "/" },
  { replacement: "é", ascii: true },
  { maxLength: 0 },
  { maxlength: 1 },
  { replace: / / },
])("%j is refused", (options) => {
  expect(() => sanitizeFilename("a", options)).toThrow(TypeError);
});

test("every result is valid, within its length, and unchanged by a second pass", () => {
  const piece = fc.oneof(
    fc.constantFrom(
      "con",
      "NUL",
      "com1",
      ".",
      " ",
      "_",
      "-",
      "İ",
      "Σ",
      "／",
      "é",
      "\ud83d",
      "\ude00",
      "x".repeat(130),
    ),
    fc.string({ unit: "binary", maxLength: 2 }),
  );
  const options = fc.record(
    {
      replacement: fc.constantFrom("", "-", ".", " ", "n", "__"),
      replace: fc.constantFrom(" ", ".", "aA", "_", "_-"),
      maxLength: fc.integer({ min: 1, max: 12 }),
      lowercase: fc.boolean(),
      ascii: fc.boolean(),
    },
    { requiredKeys: [] },
  );
  const holds = (name, options) => {
    fc.pre(!(options.replacement === "__" && options.replace?.includes("_")));
    const result = sanitizeFilename(name, options);
    expect(isValidFilename(result)).toBe(true);
    expect(Buffer.byteLength(result)).toBeLessThanOrEqual(options.maxLength ?? 255);
    expect(sanitizeFilename(result, options)).toBe(result);
  };
  fc.assert(fc.property(fc.string({ unit: piece, maxLength: 6 }), options, holds), {
    seed: 4,
    numRuns: Number(process.env.RUNS ?? 5000),
  });
});
