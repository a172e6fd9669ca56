import react from "@vitejs/plugin-react";
import { defineConfig, type Plugin } from "vite";
import { VitePWA } from "vite-plugin-pwa";
import { aboutsAsData, withoutAbout, withoutGeometry, withoutIdleModules, withoutTasks } from "./scripts/halves.js";
import { licences } from "./scripts/licences.js";

const POLICY = [
  "default-src 'self'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
].join("; ");

/** In the page itself, so that it holds on any static host. The development server needs inline scripts. */
const contentSecurityPolicy: Plugin = {
  name: "content-security-policy",
  apply: "build",
  transformIndexHtml: (html) =>
    html.replace(/<meta charset.*?>/, `$&\n    <meta http-equiv="Content-Security-Policy" content="${POLICY}" />`),
};

/** `npm pack` runs the build, and scripts read what it prints. */
const quiet: Plugin = { name: "quiet", config: () => ({ logLevel: "warn" }) };

/** Builds the service worker with the list of the site's files. The page registers it, after its first plots. */
const offline = VitePWA({
  strategies: "injectManifest",
  srcDir: "src/ui/classroom/offline",
  filename: "service-worker.ts",
  injectRegister: false,
  injectManifest: {
    globPatterns: ["**/*"],
    maximumFileSizeToCacheInBytes: 4e6,
    rollupFormat: "iife",
    buildPlugins: { vite: [quiet] },
  },
  includeManifestIcons: false,
  manifest: {
    name: "Krylov Lab",
    short_name: "Krylov Lab",
    theme_color: "#0072b2",
    icons: [{ src: "icon.svg", sizes: "any", type: "image/svg+xml" }],
  },
});

const notices = licences();

export default defineConfig({
  base: "./",
  plugins: [
    react(),
    withoutTasks(),
    withoutIdleModules(),
    withoutAbout(),
    aboutsAsData(),
    contentSecurityPolicy,
    notices.write,
    offline,
  ],
  define: { global: "globalThis" },
  worker: { format: "es", plugins: () => [withoutAbout(), withoutGeometry(), withoutIdleModules(), notices.collect] },
  // The policy lets a worker fetch its wasm from a file, but not from a data URL.
  build: { outDir: "dist/site", assetsInlineLimit: 0, chunkSizeWarningLimit: 2500 },
});
