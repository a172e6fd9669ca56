// Compiles the AssemblyScript kernels to build/kernels.wasm.
import { mkdirSync, readdirSync, realpathSync, renameSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const script = fileURLToPath(import.meta.url);
const root = dirname(dirname(script));
const sources = join(root, "src/numerics/linalg/kernels/assembly");
const target = join(root, "build/kernels.wasm");
const OPTIONS = ["-O3", "--converge", "--noAssert", "--runtime", "stub", "--enable", "simd", "--importMemory"];

function isUpToDate() {
  const built = statSync(target, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const inputs = [script, ...readdirSync(sources).map((name) => join(sources, name))];
  return inputs.every((path) => statSync(path).mtimeMs < built);
}

/** Builds the kernels unless they are up to date, and returns the path of the wasm file. */
export async function buildKernels() {
  if (isUpToDate()) return target;
  const { default: asc } = await import("assemblyscript/asc");
  let binary;
  const { error } = await asc.main(["index.ts", "--baseDir", sources, "--outFile", "kernels.wasm", ...OPTIONS], {
    // That its last pass gained nothing is no news.
    stderr: { write: (text) => text.startsWith("Last converge") || process.stderr.write(text) },
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw new Error(`The kernels did not compile: ${error.message}`);
  // Test workers may build side by side, and none may read half a file.
  const draft = `${target}.${crypto.randomUUID()}`;
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(draft, binary);
  renameSync(draft, target);
  return target;
}

if (process.argv[1] && realpathSync(process.argv[1]) === script) await buildKernels();
