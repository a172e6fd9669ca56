// A method's file holds both what the page reads and what a worker runs. These plugins give each bundle its own half.
import { parseSync, runnerImport, Visitor } from "vite";

const METHODS = /\/src\/numerics\/(problems|orderings|preconditioners|solvers)\/.*\.ts$/;

/** Puts `stub` in the place of each node that a visitor passes to `cut`. What only those nodes used is then shaken out. */
function without(name, stub, visitorOf) {
  function handler(code, id) {
    const nodes = [];
    new Visitor(visitorOf((node) => nodes.push(node))).visit(parseSync(id, code).program);
    let [kept, at] = ["", 0];
    for (const { start, end } of nodes) {
      if (start < at) continue;
      // The lines keep their numbers, for source maps.
      kept += code.slice(at, start) + stub + code.slice(start, end).replaceAll(/[^\n]/g, "");
      at = end;
    }
    return { code: kept + code.slice(at), map: null };
  }
  return { name, apply: "build", enforce: "pre", transform: { filter: { id: METHODS }, handler } };
}

/** For the page, which runs none of a method's generators. */
export function withoutTasks() {
  return without("without-tasks", '{ throw new Error("Only a worker can run a method."); }', (cut) => {
    const visit = ({ generator, body }) => generator && cut(body);
    return { FunctionDeclaration: visit, FunctionExpression: visit };
  });
}

/** Only the Methods page shows `about`, and it has `aboutsAsData`. */
export function withoutAbout() {
  return without("without-about", "undefined", (cut) => ({
    Property: ({ key, value, shorthand }) => key.name === "about" && !shorthand && cut(value),
  }));
}

/** Evaluates the module that collects each `about`, so that they are fetched with the Methods page and not before. */
export function aboutsAsData() {
  async function handler(id) {
    const { module } = await runnerImport(id, { logLevel: "warn" });
    return `export default ${JSON.stringify(module.default)};`;
  }
  return {
    name: "abouts-as-data",
    apply: "build",
    load: { filter: { id: /\/src\/ui\/methods\/abouts\.ts$/ }, handler },
  };
}

/** The interpreter would fetch a further wasm module for triangulations, if its host asked for that. The lab never does. */
export function withoutGeometry() {
  return {
    name: "without-geometry",
    enforce: "pre",
    resolveId: { filter: { id: /^qhull-wasm$/ }, handler: () => "\0geometry" },
    load: { filter: { id: /^\0geometry$/ }, handler: () => "export const loadQhull = undefined;" },
  };
}

/** No numerical module does anything on being loaded, so one whose exports a bundle does not use can go as a whole. */
export function withoutIdleModules() {
  return {
    name: "without-idle-modules",
    apply: "build",
    transform: {
      filter: { id: /\/src\/(numerics|matrix-files|experiment\/(?!schema))/ },
      handler: () => ({ moduleSideEffects: false }),
    },
  };
}
