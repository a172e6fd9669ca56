import { expect, test } from "./support.ts";

const LACKS = {
  "the JavaScript of 2023": () => delete Array.prototype.toSorted,
  "WebAssembly SIMD": () => (WebAssembly.validate = () => false),
  "module workers": () =>
    (window.Worker = class {
      terminate() {}
    }),
};

for (const [feature, takeAway] of Object.entries(LACKS)) {
  test(`a browser without ${feature} is told what it needs`, async ({ page, faults }) => {
    await page.addInitScript(takeAway);
    // An old browser cannot even parse the lab.
    if (feature.includes("JavaScript"))
      await page.route("**/assets/*.js", (route) => route.fulfill({ contentType: "text/javascript", body: "?" }));
    await page.goto("./");
    await expect(page.getByRole("alert")).toHaveText(new RegExp(`^Krylov Lab needs Chrome .* lacks ${feature}\\.$`));
    await expect(page.getByRole("main")).toHaveCount(0);
    if (feature.includes("JavaScript")) faults.length = 0;
  });
}
