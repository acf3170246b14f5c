export const DEFAULT_MARKERS: readonly string[] = /* @__PURE__ */ Object.freeze([
  ".project-root",
  ".git",
]);
