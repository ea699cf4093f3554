// Seeded rivers whose centerline and widths are known, for the tests, the samples and the benchmark.
export * from "./confluence.ts";
export * from "./distort.ts";
export * from "./kinds.ts";
export * from "./outline.ts";
export * from "./place.ts";
export * from "./random.ts";
export * from "./river.ts";
export * from "./text.ts";
