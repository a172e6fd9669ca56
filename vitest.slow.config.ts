import { defineConfig } from "vitest/config";

// The papers' rows that take many seconds each.
export default defineConfig({ test: { include: ["tests/**/*.slow.ts"], testTimeout: 1_800_000 } });
