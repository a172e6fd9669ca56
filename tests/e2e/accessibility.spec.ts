import { PANEL_IDS } from "../../src/experiment/schema/view.ts";
import { audit } from "./audit.ts";
import { expect, linkTo, openLab, SAAD, slider, solved, test } from "./support.ts";

const button = (page, name) => page.getByRole("button", { name, exact: true });

async function auditOverlay(page, opener, inside) {
  await opener.click();
  await inside?.();
  await page.locator(".modal, .popover").waitFor();
  await audit(page, String(opener), ".modal, .popover");
  await page.keyboard.press("Escape");
  await expect(opener).toBeFocused();
}

for (const colorScheme of ["light", "dark"]) {
  test.describe(`axe finds nothing in the ${colorScheme} theme`, () => {
    test.use({ colorScheme });

    test("the lab with every panel, and its dialogs", async ({ page }) => {
      await openLab(page, { ...SAAD, view: { panels: PANEL_IDS } });
      await expect(page.locator("html")).toHaveAttribute("data-theme", colorScheme);
      for (const summary of await page.locator("summary").all()) await summary.click();
      // Each panel has a plot with a description, or says why it has none.
      const described = page.getByRole("img", { name: /\S.{30,}/ });
      await expect(described.or(page.locator(".panel .message"))).toHaveCount(PANEL_IDS.length);
      await audit(page, "the lab");
      for (const name of ["Open…", "Export", "Add to a lesson", "Options for Convergence"])
        await auditOverlay(page, button(page, name));
      await auditOverlay(page, button(page, "Share"), () => page.getByText("Embed in a web page").click());
      await auditOverlay(page, page.getByRole("button", { name: /Preconditioner$/ }));
      await page.getByRole("button", { name: /Equation$/ }).click();
      await button(page, "Worked examples…").click();
      await page.locator(".examples").waitFor();
      await audit(page, "the gallery", ".modal");
    });

    test("a presentation, an embedded lab and a phone", async ({ page }) => {
      await openLab(page, SAAD);
      await button(page, "Present").click();
      await button(page, "Leave").waitFor();
      await solved(page);
      await audit(page, "a presentation");
      for (const name of ["Controls", "QR code"]) await auditOverlay(page, button(page, name));
      await button(page, "Leave").click();
      await page.goto(linkTo(SAAD).replace("#", "?embed#"));
      await solved(page);
      await audit(page, "an embedded lab");
      await page.setViewportSize({ width: 390, height: 844 });
      await openLab(page, SAAD);
      await audit(page, "a phone");
      await auditOverlay(page, button(page, "Menu"));
    });

    test("the lessons and the methods", async ({ page }) => {
      const pages = {
        "#lessons": 'a[href^="#lesson="]',
        "#lesson=start-here&step=2": ".plot",
        "#lesson=solver-is-a-polynomial&step=2": ".katex",
        "#semester": ".weeks",
        "#methods": ".methods",
        "#methods=gmres": ".source",
      };
      for (const [address, sign] of Object.entries(pages)) {
        await page.goto(`./${address}`);
        await page.locator(sign).first().waitFor();
        await audit(page, address);
      }
    });
  });
}

test("the keyboard alone reaches every control, and shows where it is", async ({ page }) => {
  await openLab(page, SAAD);
  const reached = [];
  for (let i = 0; i < 70 && !reached.includes("Results"); i++) {
    await page.keyboard.press("Tab");
    reached.push(await page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent));
  }
  const wanted = [
    "Methods",
    "Export",
    "Present",
    "Share",
    "Play Degree",
    "Degree",
    "Interval end a",
    "Step",
    "Results",
  ];
  expect(reached.filter((name) => wanted.includes(name))).toEqual(wanted);
  await button(page, "Play Degree").focus();
  await expect(button(page, "Play Degree")).toHaveCSS("opacity", "1");
  await page.keyboard.press("Enter");
  await expect(slider(page, "Degree")).not.toHaveValue("4");
});
