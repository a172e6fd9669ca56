import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.ts"],
    testTimeout: 120_000,
    maxWorkers: "100%",
    expect: { requireAssertions: true },
  },
});
