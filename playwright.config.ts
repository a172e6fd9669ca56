import { defineConfig } from "@playwright/test";
import { findBrowser } from "./scripts/browser.js";

// With LAB_TEST_PORT set, the tests use a lab that is already served there, if there is one.
const port = Number(process.env.LAB_TEST_PORT ?? 8378);

/**
 * The first three start pages and processes of their own for each new window, which costs as much as loading the lab.
 * This list replaces Playwright's, so the others repeat those of its entries that bear on these tests.
 */
const IDLE_FEATURES = [
  "WebUIOmniboxPopup",
  "WebUIOmniboxAimPopup",
  "SpareRendererForSitePerProcess",
  "AimEnabled",
  "AvoidUnnecessaryBeforeUnloadCheckSync",
  "DestroyProfileOnBrowserClose",
  "HttpsUpgrades",
  "LensOverlay",
  "MediaRouter",
  "NetworkTimeServiceQuerying",
  "OptimizationHints",
  "PaintHolding",
  "PreconnectToSearch",
  "SuppressFullscreenFromUnfocusedView",
  "ThirdPartyStoragePartitioning",
];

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
    launchOptions: { executablePath: findBrowser(), args: [`--disable-features=${IDLE_FEATURES.join()}`] },
  },
  webServer: {
    command: `node dist/cli/main.js --no-open --port ${port}`,
    port,
    reuseExistingServer: "LAB_TEST_PORT" in process.env,
  },
});
