import react from "@vitejs/plugin-react";
import { defineConfig, type Plugin } from "vite";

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

export default defineConfig({
  base: "./",
  plugins: [react(), contentSecurityPolicy],
  define: { global: "globalThis" },
  worker: { format: "es" },
  // The policy lets a worker fetch its wasm from a file, but not from a data URL.
  build: { outDir: "dist/site", assetsInlineLimit: 0, chunkSizeWarningLimit: 1500 },
});
