import { defineConfig } from "@playwright/test";
import { findBrowser } from "./scripts/browser.js";

// With LAB_TEST_PORT set, the tests use a lab that is already served there, if there is one.
const port = Number(process.env.LAB_TEST_PORT ?? 8378);

export default defineConfig({
  testDir: "tests/e2e",
  testMatch: "*.spec.ts",
  timeout: 90_000,
  expect: { timeout: 20_000 },
  workers: 2,
  fullyParallel: true,
  forbidOnly: true,
  use: {
    baseURL: `http://127.0.0.1:${port}/`,
    viewport: { width: 1280, height: 720 },
    serviceWorkers: "block",
    launchOptions: { executablePath: findBrowser() },
  },
  webServer: {
    command: `node dist/cli/main.js --no-open --port ${port}`,
    port,
    reuseExistingServer: "LAB_TEST_PORT" in process.env,
  },
});
